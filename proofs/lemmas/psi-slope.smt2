; The slope of Psi lies between 0 and L = 3/2, which it reaches at 1/2.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const a Real)
(define-fun t1 () Real (ite (<= a 0.0) 0.0 (ite (>= a 1.0) 1.0 a)))
(assert (not (and (<= 0.0 (* (* 6.0 t1) (- 1.0 t1)) 1.5) (= (* (* 6.0 0.5) (- 1.0 0.5)) 1.5))))
(check-sat)
