; The equations are linear, so they hold of integrals too, and give the integral of X from the changes in X
; and I.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const P2 Real)
(declare-const n Real)
(declare-const change_X Real)
(declare-const integral_I Real)
(declare-const integral_X Real)
(declare-const change_I Real)
(declare-const integral_w Real)
(assert (> P2 0.0))
(assert (> n 0.0))
(assert (= change_X (- integral_I (* P2 integral_X))))
(assert (= change_I (- (/ integral_w 1.0) (* n integral_I))))
(assert (not (= integral_X (/ (- (/ (- integral_w change_I) n) change_X) P2))))
(check-sat)
