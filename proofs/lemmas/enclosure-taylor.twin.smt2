; The twin of enclosure-taylor: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const exp_minus_xi Real)
(assert (> exp_minus_xi 0.0))
(assert (<= (* exp_minus_xi exp_minus_xi) 2.72))
(assert (<= (/ exp_minus_xi 24.0) (/ 1.0 14.0)))
(check-sat)
