; The twin of psi-derivative-inside: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const b Real) (assert (<= 0.0 b 1.0))
(declare-const a Real) (assert (<= 0.0 a 1.0))
(assert (<= (- (* (* 3.0 (- b a)) (- b a))) (- (- (* (* b b) (- 3.0 (+ b b))) (* (* a a) (- 3.0 (+ a a)))) (* (* (* 6.0 a) (- 1.0 a)) (- b a))) (* (* 3.0 (- b a)) (- b a))))
(check-sat)
