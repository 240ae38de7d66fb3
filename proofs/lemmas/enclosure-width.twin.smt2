; The twin of enclosure-width: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const rho_1 Real)
(declare-const rho_2 Real)
(declare-const gap Real)
(assert (> rho_1 0.0))
(assert (<= rho_1 rho_2))
(assert (<= (ite (<= (/ gap rho_2) 0.0) 0.0 (ite (>= (/ gap rho_2) 1.0) 1.0 (/ gap rho_2))) (ite (<= (/ gap rho_1) 0.0) 0.0 (ite (>= (/ gap rho_1) 1.0) 1.0 (/ gap rho_1)))))
(check-sat)
