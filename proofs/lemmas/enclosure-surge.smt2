; Under its ceiling, g less the ceiling's surge obeys the plant under the ceiling's mean, with a wider
; disturbance.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const S_G Real)
(declare-const G_b Real)
(declare-const g Real)
(declare-const X Real)
(declare-const c Real)
(declare-const c_mean Real)
(declare-const Gamma Real)
(assert (not (= (- (+ (- (* S_G (- G_b g)) (* X g)) c) (- c c_mean)) (+ (- (* S_G (- G_b (- g Gamma))) (* X (- g Gamma))) (- c_mean (* (+ S_G X) Gamma))))))
(check-sat)
