; The twin of psi-range: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const a Real)
(define-fun t1 () Real (ite (<= a 0.0) 0.0 (ite (>= a 1.0) 1.0 a)))
(assert (<= 0.0 (* (* t1 t1) (- 3.0 (+ t1 t1))) 1.0))
(check-sat)
