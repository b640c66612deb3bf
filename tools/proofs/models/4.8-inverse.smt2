; y is N/d. M is below 2²⁰⁸/d by cut, and the columns that are left out hold dropped.
{{template "reals" "d y cut dropped"}}
(assert (<= 1 d (- {{pow2 .PairDivisorBits}} 1)))
(assert (and (<= 0 y) (< y {{pow2 104}})))
(assert (and (< 0 cut) (<= cut 1)))
(assert (<= 0 dropped (* 6 {{pow2 -52}})))
(define-fun M () Real (- (/ {{pow2 208}} d) cut))
(define-fun estimate () Real (+ (- (/ (* y d M) {{pow2 208}}) dropped) (- 1 {{pow2 -52}})))

(define-fun claim () Bool (and
  (< y estimate (+ y 1))
  ; Two limbs hold an operand, and a remainder with its sign.
  (<= {{pow2 .PairBits}} {{pow2 104}})
  (<= d {{pow2 103}})))
