; A cut behind and the highest glucose of a piece bound the action's error from below.
; The last assertion denies this, so unsat proves it and sat refutes it.
(set-logic QF_NRA)
(declare-const kappa Real)
(declare-const g Real)
(declare-const g_hi Real)
(declare-const d_A Real)
(declare-const c Real)
(assert (> kappa 0.0))
(assert (<= g g_hi))
(assert (>= (+ g (* kappa d_A)) c))
(assert (not (>= d_A (/ (- c g_hi) kappa))))
(check-sat)
