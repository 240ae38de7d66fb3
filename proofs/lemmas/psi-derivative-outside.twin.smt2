; The twin of psi-derivative-outside: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const a Real)
(declare-const b Real)
(define-fun t1 () Real (ite (<= b 0.0) 0.0 (ite (>= b 1.0) 1.0 b)))
(define-fun t2 () Real (ite (<= a 0.0) 0.0 (ite (>= a 1.0) 1.0 a)))
(assert (or (<= a 0.0) (>= a 1.0)))
(assert (<= (- (* (* 3.0 (- b a)) (- b a))) (- (- (* (* t1 t1) (- 3.0 (+ t1 t1))) (* (* t2 t2) (- 3.0 (+ t2 t2)))) (* (* (* 6.0 t2) (- 1.0 t2)) (- b a))) (* (* 3.0 (- b a)) (- b a))))
(check-sat)
