; (R + bias)/d is y, with the fraction r/d. M is the inverse, rounded up by excess.
{{template "reals" "d D r y excess"}}
(define-fun unit () Real {{pow2 .FractionBits}})
(define-fun limb () Real {{pow2 52}})
(assert (<= 1 d {{.SmallDivisor}}))
(assert (<= (+ unit 1) D (* 2 unit)))
(assert (or (= r 0) (<= 1 r (- d 1))))
(assert (<= 0 y (+ {{template "mostLeft"}} 1)))
(assert (and (<= 0 excess) (< excess 1)))
(define-fun S () Real (* y D))
(define-fun M () Real (+ (/ (* limb unit) D) excess))

; What S·M/2⁵² has above the floor of y.
(define-fun fraction () Real (+ (/ (* unit r) d) (- (/ (* S M) limb) (* unit y))))

(define-fun claim () Bool (and
  (< S limb) (< M limb)
  (<= 0 fraction) (< fraction unit)
  (= (= r 0) (< fraction 1))))
