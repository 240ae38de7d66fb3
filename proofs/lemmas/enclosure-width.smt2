; A wider funnel never raises the clamped argument of Psi, so by psi-monotone the law falls with both widths.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const rho_1 Real)
(declare-const rho_2 Real)
(declare-const gap Real)
(assert (> rho_1 0.0))
(assert (<= rho_1 rho_2))
(assert (not (<= (ite (<= (/ gap rho_2) 0.0) 0.0 (ite (>= (/ gap rho_2) 1.0) 1.0 (/ gap rho_2))) (ite (<= (/ gap rho_1) 0.0) 0.0 (ite (>= (/ gap rho_1) 1.0) 1.0 (/ gap rho_1))))))
(check-sat)
