; In any rounding mode, and in units of Bᵏ, where top is limb k, the highest that is not zero. Each
; term is exact, so only the sums are rounded.
(define-fun B () Real {{pow2 .RadixBits}})
(define-fun step () Real {{pow2 -52}})
(define-fun tail () Real (+ 0.5 (/ 2 B)))
(define-fun rounds ((exact Real) (rounded Real)) Bool (<= (abs (- rounded exact)) (* step (abs exact))))

; The limbs below limb k come to lower (§8.1), and their float is sum. By induction, that errs by
; at most drift.
(define-fun drift () Real (* step (+ tail (/ 2 B))))
{{template "reals" "lower sum limb nextSum top whole"}}
(assert (and (< (abs lower) tail) (<= (abs (- sum lower)) drift)))
(assert (and (<= (abs limb) (/ B 2)) (rounds (+ limb sum) nextSum)))
(assert (and (>= (abs top) 1) (rounds (+ top sum) whole)))

(define-fun claim () Bool (and
  (<= (/ (abs (- nextSum (+ limb lower))) B) drift)
  ; As "approximationError" in shared.tmpl.
  (< (abs (- whole (+ top lower))) (* (+ 2 {{pow2 -10}}) step (abs (+ top lower))))))
