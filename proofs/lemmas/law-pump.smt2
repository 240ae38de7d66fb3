; The command lies between 0 and the pump limit, whatever the law reads and estimates. The hypothesis on Psi
; is psi-range.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const u_max Real)
(declare-const Psi_e_I Real)
(assert (> u_max 0.0))
(assert (<= 0.0 Psi_e_I 1.0))
(assert (not (<= 0.0 (* u_max Psi_e_I) u_max)))
(check-sat)
