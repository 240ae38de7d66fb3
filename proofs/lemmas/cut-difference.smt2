; The difference between two runs decays at the first one's rate, and is fed by the difference in action.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const S_G Real)
(declare-const G_b Real)
(declare-const gamma Real)
(declare-const A Real)
(declare-const D Real)
(declare-const gamma_c Real)
(declare-const A_c Real)
(assert (not (= (- (+ (- (* S_G (- G_b gamma)) (* A gamma)) D) (+ (- (* S_G (- G_b gamma_c)) (* A_c gamma_c)) D)) (- (* (- A_c A) gamma_c) (* (+ S_G A) (- gamma gamma_c))))))
(check-sat)
