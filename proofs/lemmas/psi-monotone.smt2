; Psi never falls.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const a Real)
(declare-const b Real)
(define-fun t1 () Real (ite (<= a 0.0) 0.0 (ite (>= a 1.0) 1.0 a)))
(define-fun t2 () Real (ite (<= b 0.0) 0.0 (ite (>= b 1.0) 1.0 b)))
(assert (<= a b))
(assert (not (<= (* (* t1 t1) (- 3.0 (+ t1 t1))) (* (* t2 t2) (- 3.0 (+ t2 t2))))))
(check-sat)
