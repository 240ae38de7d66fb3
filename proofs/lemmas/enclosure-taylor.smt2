; A Taylor remainder whose exponential factor has a square of at most 3 lies between 0 and a third of zeta
; squared.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const exp_minus_xi Real)
(declare-const zeta Real)
(assert (> exp_minus_xi 0.0))
(assert (<= (* exp_minus_xi exp_minus_xi) 3.0))
(assert (not (<= 0.0 (/ (* (* zeta zeta) exp_minus_xi) 6.0) (/ (* zeta zeta) 3.0))))
(check-sat)
