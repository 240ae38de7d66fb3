; The next I minus the observer's next I, in terms of the present errors.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const II Real)
(declare-const I_hat Real)
(declare-const d_I Real)
(declare-const I_b Real)
(declare-const IW Real)
(declare-const d_over_V Real)
(declare-const obs_ii Real)
(declare-const obs_iw Real)
(declare-const w_hat Real)
(assert (not (= (- (- (+ (* II (+ (+ I_hat d_I) I_b)) (* IW d_over_V)) I_b) (+ (* obs_ii I_hat) (* obs_iw w_hat))) (+ (+ (+ (+ (* obs_ii d_I) (* (- II obs_ii) (+ (+ I_hat d_I) I_b))) (* (- obs_ii 1.0) I_b)) (* (- IW obs_iw) d_over_V)) (* obs_iw (- d_over_V w_hat))))))
(check-sat)
