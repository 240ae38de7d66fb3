; The twin of psi-smooth: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const a Real)
(declare-const b Real)
(define-fun t1 () Real (ite (<= b 0.0) 0.0 (ite (>= b 1.0) 1.0 b)))
(define-fun t2 () Real (ite (<= a 0.0) 0.0 (ite (>= a 1.0) 1.0 a)))
(assert (<= a b))
(assert (<= (* 6.0 (- a b)) (- (* (* 6.0 t1) (- 1.0 t1)) (* (* 6.0 t2) (- 1.0 t2))) (* 6.0 (- b a))))
(check-sat)
