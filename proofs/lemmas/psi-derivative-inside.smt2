; The slope that the conditions use is the derivative of Psi: the tangent at a misses Psi(b) by at most 3*(b -
; a)^2. The three parts cover all a and b.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const b Real) (assert (<= 0.0 b 1.0))
(declare-const a Real) (assert (<= 0.0 a 1.0))
(assert (not (<= (- (* (* 3.0 (- b a)) (- b a))) (- (- (* (* b b) (- 3.0 (+ b b))) (* (* a a) (- 3.0 (+ a a)))) (* (* (* 6.0 a) (- 1.0 a)) (- b a))) (* (* 3.0 (- b a)) (- b a)))))
(check-sat)
