; The twin of psi-slope: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const a Real)
(define-fun t1 () Real (ite (<= a 0.0) 0.0 (ite (>= a 1.0) 1.0 a)))
(assert (and (<= 0.0 (* (* 6.0 t1) (- 1.0 t1)) 1.5) (= (* (* 6.0 0.5) (- 1.0 0.5)) 1.5)))
(check-sat)
