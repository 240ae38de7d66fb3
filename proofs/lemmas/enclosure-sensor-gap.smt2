; The rate of s less a multiple of g.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const g Real)
(declare-const s Real)
(declare-const one_over_tau_s Real)
(declare-const lambda Real)
(declare-const S_G Real)
(declare-const G_b Real)
(declare-const X Real)
(declare-const D Real)
(assert (not (= (- (* (- g s) one_over_tau_s) (* lambda (+ (- (* S_G (- G_b g)) (* X g)) D))) (- (- (* lambda (- (+ (* S_G (- g G_b)) (* X g)) D)) (* (* (- lambda 1.0) one_over_tau_s) g)) (* (- s (* lambda g)) one_over_tau_s)))))
(check-sat)
