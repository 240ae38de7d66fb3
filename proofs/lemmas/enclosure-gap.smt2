; The patient's inflow minus the observer's, with the command in it once.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const V Real)
(declare-const u Real)
(declare-const pump_error Real)
(declare-const n Real)
(declare-const I_b Real)
(declare-const obs_1_over_V Real)
(declare-const obs_n_I_b Real)
(assert (> V 0.0))
(assert (not (= (- (- (/ (+ u pump_error) V) (* n I_b)) (- (* u obs_1_over_V) obs_n_I_b)) (- (+ (+ (* u (- (/ 1.0 V) obs_1_over_V)) (/ pump_error V)) obs_n_I_b) (* n I_b)))))
(check-sat)
