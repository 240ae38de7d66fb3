; X_ref lies between 0 and kappa1, and I_ref between 0 and kappa2.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const kappa1 Real)
(declare-const kappa2 Real)
(declare-const ramp_width Real)
(declare-const u_max Real)
(declare-const s Real)
(declare-const e_X Real)
(define-fun t1 () Real (ite (<= s 0.0) 0.0 (ite (>= s 1.0) 1.0 s)))
(define-fun t2 () Real (ite (<= e_X 0.0) 0.0 (ite (>= e_X 1.0) 1.0 e_X)))
(assert (and (> kappa1 0.0) (> kappa2 0.0) (> ramp_width 0.0) (> u_max 0.0)))
(assert (not (and (<= 0.0 (* kappa1 (* (* t1 t1) (- 3.0 (+ t1 t1)))) kappa1) (<= 0.0 (* kappa2 (* (* t2 t2) (- 3.0 (+ t2 t2)))) kappa2))))
(check-sat)
