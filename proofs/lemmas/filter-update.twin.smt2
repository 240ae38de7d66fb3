; The twin of filter-update: sat shows that its hypotheses can be met.
(set-logic QF_NRA)
(declare-const k_G Real)
(declare-const GG_plus_R Real)
(declare-const k_X Real)
(declare-const XI Real)
(declare-const k_I Real)
(assert (and (and (= (+ (* (* (- 1.0 k_G) (- 1.0 k_G)) (* k_G GG_plus_R)) (* (* k_G k_G) (* (- 1.0 k_G) GG_plus_R))) (* (* (- 1.0 k_G) GG_plus_R) (- 1.0 (- 1.0 k_G)))) (= (+ (* (- 1.0 k_G) (- (* k_X GG_plus_R) (* k_X (* k_G GG_plus_R)))) (* (* k_G k_X) (* (- 1.0 k_G) GG_plus_R))) (* (- 1.0 k_G) (* k_X GG_plus_R)))) (= (+ (- (- XI (* k_X (* k_I GG_plus_R))) (* k_I (* k_X GG_plus_R))) (* (* k_X k_I) GG_plus_R)) (- XI (* k_X (* k_I GG_plus_R))))))
(check-sat)
