; From the e_X that the law computes at any state, the conditions build that state's X.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const rho_X Real)
(declare-const X_ref Real)
(declare-const X Real)
(declare-const d_X Real)
(assert (> rho_X 0.0))
(assert (not (= (+ (- X_ref (* (/ (- X_ref (- X d_X)) rho_X) rho_X)) d_X) X)))
(check-sat)
