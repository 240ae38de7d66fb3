; The twin of enclosure-taylor: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const exp_minus_xi Real)
(declare-const zeta Real)
(assert (> exp_minus_xi 0.0))
(assert (<= (* exp_minus_xi exp_minus_xi) 3.0))
(assert (<= 0.0 (/ (* (* zeta zeta) exp_minus_xi) 6.0) (/ (* zeta zeta) 3.0)))
(check-sat)
