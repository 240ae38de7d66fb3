; Between two values of E_X, the chord through bounds on W is a bound on W. The first hypothesis is
; demand-affine.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const b Real)
(declare-const a Real)
(declare-const W Real)
(declare-const E_X Real)
(declare-const W_a Real)
(declare-const W_b Real)
(declare-const bound_a Real)
(declare-const bound_b Real)
(assert (= (* (- b a) W) (+ (* (- b E_X) W_a) (* (- E_X a) W_b))))
(assert (< a b))
(assert (<= a E_X b))
(assert (>= W_a bound_a))
(assert (>= W_b bound_b))
(assert (not (>= W (+ bound_a (/ (* (- bound_b bound_a) (- E_X a)) (- b a))))))
(check-sat)
