; At the state that the conditions build from e_I, the law computes that e_I. Its I_ref is theirs by
; coordinates-x.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const rho_I Real)
(declare-const I_ref_of_law Real)
(declare-const I_ref Real)
(declare-const e_I Real)
(declare-const d_I Real)
(assert (> rho_I 0.0))
(assert (= I_ref_of_law I_ref))
(assert (not (= (/ (- I_ref_of_law (- (+ (- I_ref (* e_I rho_I)) d_I) d_I)) rho_I) e_I)))
(check-sat)
