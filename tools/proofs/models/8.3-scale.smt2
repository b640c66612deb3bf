{{template "sizes" .}}

; A number that is not zero is between 1 and 2^bits, and so is each of its terms.
(declare-const bits Int)
(assert (<= 0 bits mostBits))
(define-fun lowest () Int (- (shift bits)))
(define-fun highest () Int (- (* radixBits (limbsFor bits)) (shift bits)))

; Scaled down, they are normal floats, and so are their reciprocals.
(define-fun claim () Bool (and
  (isNormal lowest) (isNormal (- lowest))
  (isNormal highest) (isNormal (- highest))))
