; x·m/d has the fraction r/d. F is above m/d by excess/2¹²⁸.
{{template "reals" "d r x excess"}}
(define-fun word () Real {{pow2 64}})
(define-fun half () Real {{pow2 63}})
(assert (<= 1 d {{.RatioDivisor}}))
(assert (or (= r 0) (<= 1 r (- d 1))))
(assert (or (= (* 2 r) d) (>= (abs (- (* 2 r) d)) 1)))
(assert (and (<= 0 excess) (< excess 1)))
(assert (or (<= 0 x (- word 1)) (<= (- half) x (- 1))))

; The error in units of 2⁻⁶⁴. A negative x is read as x + 2⁶⁴, and 2⁶⁴ times m/d rounded down is
; taken off.
(define-fun shortfall () Real (ite (= excess 0) 0 (- 1 excess)))
(define-fun error () Real (ite (>= x 0) (/ (* x excess) word) (+ (/ (* (+ x word) excess) word) shortfall)))
; The fraction word is the floor of this.
(define-fun f () Real (+ (/ (* word r) d) error))

(define-fun claim () Bool (and
  (<= 0 error) (< error 1) (< f word)
  (= (= r 0) (< f 1))
  (= (< (* 2 r) d) (< f half))
  (= (> (* 2 r) d) (>= f (+ half 1)))))
