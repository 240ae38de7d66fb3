; The next W, in terms of the present W, for any shear.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const obs_xx Real)
(declare-const W Real)
(declare-const sigma Real)
(declare-const I_hat Real)
(declare-const obs_xi Real)
(declare-const obs_xw Real)
(declare-const w_hat Real)
(declare-const obs_ii Real)
(declare-const obs_iw Real)
(assert (not (= (- (+ (+ (* obs_xx (+ W (* sigma I_hat))) (* obs_xi I_hat)) (* obs_xw w_hat)) (* sigma (+ (* obs_ii I_hat) (* obs_iw w_hat)))) (+ (+ (* obs_xx W) (* (- (+ (* obs_xx sigma) obs_xi) (* sigma obs_ii)) I_hat)) (* (- obs_xw (* sigma obs_iw)) w_hat)))))
(check-sat)
