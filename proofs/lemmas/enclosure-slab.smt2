; A reading puts what the sensor sees within the absolute error of its slab, or makes the reading a multiple
; of it within the relative one.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const y_0 Real)
(declare-const y Real)
(declare-const y_1 Real)
(declare-const r Real)
(declare-const epsilon Real)
(declare-const s Real)
(define-fun t1 () Real (ite (>= epsilon (* r (ite (>= s (- s)) s (- s)))) epsilon (* r (ite (>= s (- s)) s (- s)))))
(assert (<= y_0 y y_1))
(assert (>= r 0.0))
(assert (< r 1.0))
(assert (<= (- t1) (- y s) t1))
(assert (not (or (or (<= (- y_0 epsilon) s (+ y_1 epsilon)) (<= (* s (- 1.0 r)) y (* s (+ 1.0 r)))) (<= (* s (+ 1.0 r)) y (* s (- 1.0 r))))))
(check-sat)
