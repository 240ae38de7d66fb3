; A reading in a slab puts glucose within the sensor's error of that slab.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const y_0 Real)
(declare-const y Real)
(declare-const y_1 Real)
(declare-const epsilon Real)
(declare-const g Real)
(assert (<= y_0 y y_1))
(assert (<= (- epsilon) (- y g) epsilon))
(assert (not (<= (- y_0 epsilon) g (+ y_1 epsilon))))
(check-sat)
