; y is R/d, and D is |d|/2^k. Three floors drop the cuts. That of a negative R may drop a whole 1.
{{template "reals" "y D cutT cutM cut"}}
(define-fun unit () Real {{pow2 .FractionBits}})
(define-fun limb () Real {{pow2 52}})
(assert (<= {{pow2 11}} y {{template "mostLeft"}}))
(assert (and (< unit D) (<= D (* 2 unit))))
(assert (and (<= 0 cutT 1) (<= 0 cutM) (< cutM 1) (<= 0 cut) (< cut 1)))
(define-fun T () Real (- (* y D) cutT))
(define-fun M () Real (- (/ (* limb unit) D) cutM))
(define-fun excess () Real (- (+ (- (/ (* T M) limb) cut) {{.DivisorLift}}) (* unit y)))

(define-fun claim () Bool (and
  (<= 0 T) (< T limb) (< M limb)
  (<= 0 excess) (< excess {{pow2 .DivisorSlackBits}})))
