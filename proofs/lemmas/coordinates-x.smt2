; At the state that the conditions build from e_X, the law computes that e_X.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const rho_X Real)
(declare-const X_ref Real)
(declare-const e_X Real)
(declare-const d_X Real)
(assert (> rho_X 0.0))
(assert (not (= (/ (- X_ref (- (+ (- X_ref (* e_X rho_X)) d_X) d_X)) rho_X) e_X)))
(check-sat)
