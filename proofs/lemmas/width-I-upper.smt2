; I-upper holds for every rho_X if it holds at both ends. The first hypothesis is width-between.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const I_ref_rate_q Real)
(declare-const I_ref_rate Real)
(declare-const I_ref_rate_p Real)
(declare-const rho_I_rate Real)
(declare-const I_rate Real)
(declare-const d_I_rate Real)
(assert (or (<= I_ref_rate_q I_ref_rate I_ref_rate_p) (<= I_ref_rate_p I_ref_rate I_ref_rate_q)))
(assert (> (- rho_I_rate (+ (- I_ref_rate_q I_rate) d_I_rate)) 0.0))
(assert (> (- rho_I_rate (+ (- I_ref_rate_p I_rate) d_I_rate)) 0.0))
(assert (not (> (- rho_I_rate (+ (- I_ref_rate I_rate) d_I_rate)) 0.0)))
(check-sat)
