; t is what the plan's ratio lacks, and cut is what the one floor drops.
{{template "reals" "a t cut"}}
(assert (<= (- {{pow2 63}}) a (- {{pow2 64}} 1)))
(assert (<= 0 t {{pow2 -52}}))
(assert (and (<= 0 cut) (< cut 1)))
(define-fun excess () Real (- {{.RatioLift}} (* a t) cut))

(define-fun claim () Bool (and
  (<= 0 excess) (< excess {{pow2 .RatioSlackBits}})
  (< (+ (* {{pow2 .FractionBits}} (+ {{template "mostLeft"}} 1)) excess) {{pow2 52}})
  ; The plan's first division does not overflow.
  (<= {{pow2 .FractionBits}} {{.SmallDivisor}})))
