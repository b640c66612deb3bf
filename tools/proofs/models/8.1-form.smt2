(define-fun B () Real {{pow2 .RadixBits}})
(define-fun tail () Real (+ 0.5 (/ 2 B)))

; In units of Bᵏ, lower is what the limbs below limb k come to. By induction it is less than tail.
; value is a number that k limbs are to hold, and top is a limb that is not zero.
{{template "reals" "lower limb value top"}}
(assert (and (< (abs lower) tail) (<= (abs limb) (/ B 2))))
(assert (< (abs value) (/ 1 {{pow2 .SpareBits}})))
(assert (>= (abs top) 1))

; A field of two's complement, and the bit below it. borrowed is the field's own top bit.
(declare-const field Int) (declare-const bit Int)
(assert (and (<= 0 field) (< field B) (<= 0 bit 1)))
(define-fun borrowed () Real (ite (>= field (/ B 2)) 1.0 0.0))

(define-fun claim () Bool (and
  (< (abs (/ (+ limb lower) B)) tail)
  ; The highest limb that is not zero gives the sign, and nearly half its weight.
  (= (> (+ top lower) 0) (> top 0))
  (> (abs (+ top lower)) (- 1 tail))
  ; So k limbs that agree with the value modulo Bᵏ are the value, and it has no higher limb.
  (< (abs (- value lower)) 1)
  (< (abs value) (- 1 tail))
  (<= (abs (+ (- field (* borrowed B)) bit)) (/ B 2))))
