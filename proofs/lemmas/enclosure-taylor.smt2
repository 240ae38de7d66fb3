; A Taylor remainder whose exponential factor has a square of at most 2.72 is at most a fourteenth of zeta
; cubed.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const exp_minus_xi Real)
(assert (> exp_minus_xi 0.0))
(assert (<= (* exp_minus_xi exp_minus_xi) 2.72))
(assert (not (<= (/ exp_minus_xi 24.0) (/ 1.0 14.0))))
(check-sat)
