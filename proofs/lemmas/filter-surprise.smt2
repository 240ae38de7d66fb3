; The rate of glucose, once it has moved by m within a sample, less the rate that the filter takes for the
; whole sample.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const S_G Real)
(declare-const G_b Real)
(declare-const g Real)
(declare-const m Real)
(declare-const A Real)
(declare-const D Real)
(declare-const model_S_G Real)
(declare-const model_G_b Real)
(declare-const X_hat Real)
(assert (not (= (- (+ (- (* S_G (- G_b (+ g m))) (* A (+ g m))) D) (- (* model_S_G (- model_G_b g)) (* X_hat g))) (+ (- (- (+ (* (- S_G model_S_G) (- G_b g)) (* model_S_G (- G_b model_G_b))) (* (- A X_hat) g)) (* (+ S_G A) m)) D))))
(check-sat)
