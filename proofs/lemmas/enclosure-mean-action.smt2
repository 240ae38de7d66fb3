; g times exp(Delta) obeys the plant under the mean of X, with a wider disturbance.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const exp_Delta Real)
(declare-const S_G Real)
(declare-const G_b Real)
(declare-const g Real)
(declare-const X Real)
(declare-const D Real)
(declare-const X_mean Real)
(assert (not (= (* exp_Delta (+ (+ (- (* S_G (- G_b g)) (* X g)) D) (* (- X X_mean) g))) (+ (- (* S_G (- G_b (* g exp_Delta))) (* X_mean (* g exp_Delta))) (+ D (* (- exp_Delta 1.0) (+ (* S_G G_b) D)))))))
(check-sat)
