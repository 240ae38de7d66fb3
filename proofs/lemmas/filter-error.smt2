; The filter's error in glucose after an update, and after a prediction.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const g Real)
(declare-const g_hat Real)
(declare-const k_G Real)
(declare-const y Real)
(declare-const g_next Real)
(declare-const T Real)
(declare-const model_S_G Real)
(declare-const model_G_b Real)
(declare-const X_hat Real)
(assert (not (and (= (- g (+ g_hat (* k_G (- y g_hat)))) (- (* (- 1.0 k_G) (- g g_hat)) (* k_G (- y g)))) (= (- g_next (+ g_hat (* T (- (* model_S_G (- model_G_b g_hat)) (* X_hat g_hat))))) (+ (- g_next (+ g (* T (- (* model_S_G (- model_G_b g)) (* X_hat g))))) (* (- 1.0 (* T (+ model_S_G X_hat))) (- g g_hat)))))))
(check-sat)
