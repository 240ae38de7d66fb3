; Joseph's form with the filter's own gain, for GG, for GX and for XI. GI is like GX, and XX and II are like
; XI.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const k_G Real)
(declare-const GG_plus_R Real)
(declare-const k_X Real)
(declare-const XI Real)
(declare-const k_I Real)
(assert (not (and (and (= (+ (* (* (- 1.0 k_G) (- 1.0 k_G)) (* k_G GG_plus_R)) (* (* k_G k_G) (* (- 1.0 k_G) GG_plus_R))) (* (* (- 1.0 k_G) GG_plus_R) (- 1.0 (- 1.0 k_G)))) (= (+ (* (- 1.0 k_G) (- (* k_X GG_plus_R) (* k_X (* k_G GG_plus_R)))) (* (* k_G k_X) (* (- 1.0 k_G) GG_plus_R))) (* (- 1.0 k_G) (* k_X GG_plus_R)))) (= (+ (- (- XI (* k_X (* k_I GG_plus_R))) (* k_I (* k_X GG_plus_R))) (* (* k_X k_I) GG_plus_R)) (- XI (* k_X (* k_I GG_plus_R)))))))
(check-sat)
