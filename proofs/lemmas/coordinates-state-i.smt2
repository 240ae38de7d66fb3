; From the e_X and e_I that the law computes at any state, the conditions build that state's I.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const rho_X Real)
(declare-const rho_I Real)
(declare-const I_ref Real)
(declare-const I Real)
(declare-const d_I Real)
(assert (> rho_X 0.0))
(assert (> rho_I 0.0))
(assert (not (= (+ (- I_ref (* (/ (- I_ref (- I d_I)) rho_I) rho_I)) d_I) I)))
(check-sat)
