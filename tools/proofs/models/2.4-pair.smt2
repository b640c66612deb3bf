; pairDivisor.divide, with (B + v)·d = B³ − k and q·B + f = n2·(B + v) + n1.
{{template "reals" "d k n2 n1 n0 f"}}
(define-fun B () Real {{pow2 64}})
(define-fun BB () Real (* B B))
(assert (and (<= (/ BB 2) d (- BB 1)) (<= 1 k d)))
(assert (and (<= 0 n2 (- B 1)) (<= 0 n1 (- B 1)) (<= 0 n0 (- B 1)) (<= 0 f (- B 1))))
(assert (<= (+ (* n2 B) n1) (- d 1)))
; An integer above B² − B has v = 0.
(assert (or (<= d (- BB B)) (and (>= d (+ (- BB B) 1)) (= k (* B (- BB d))) (= f n1))))
(define-fun v () Real (- (/ (- (* B BB) k) d) B))
(define-fun q () Real (/ (- (+ (* n2 (+ B v)) n1) f) B))
(define-fun r () Real (/ (+ (* n2 k) (* n1 (- BB d)) (* n0 B) (* d (- f B))) B))

(define-fun claim () Bool (and
  (= r (- (+ (* n2 BB) (* n1 B) n0) (* (+ q 1) d)))
  (>= r (- d))
  (> r (- (* f B) BB))
  (or (< r (- BB d)) (< r (* f B)))))
