{{template "sizes" .}}

; Quotient's numerator has n bits and its divisor d. Their scaled ratio is below 2^measured.
(declare-const n Int) (declare-const d Int) (declare-const measured Int) (declare-const j Int)
(assert (and (<= 0 n mostBits) (<= 1 d mostBits) (<= 0 measured)))
(define-fun length () Int (smaller (larger (+ measured (- (shift n) (shift d))) 1) (+ n 1)))
(define-fun digits () Int (+ (div length radixBits) 1))
(assert (<= (larger measured length) {{.QuotientBits}}))
(assert (<= (+ d (* radixBits (- digits 1)) 1) mostBits))

; The digit at the place j is estimated from a remainder of so many bits, with this scale.
(assert (and (<= 0 j) (< j digits)))
(define-fun rest () Int (ite (= j (- digits 1)) n (+ d (* radixBits (+ j 1)))))
(define-fun scale () Int (- (shift rest) (shift d) (* radixBits j)))

(define-fun claim () Bool (and
  (<= rest mostBits)
  (isNormal scale)
  (<= scale radixBits)
  ; The product before scaling is finite: it was measured, or the digit is below B.
  (ite (= j (- digits 1)) (isNormal (- measured 1)) (isNormal (- radixBits scale)))
  ; The first digit's estimate is at most B/2, and the result has a limb for each digit.
  (< length (* radixBits digits))
  (<= digits (limbsFor (+ length 1)))))
