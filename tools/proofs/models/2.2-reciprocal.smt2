; wordDivisor.nearly, with (B + v)·d = B² − k and q·B + f = hi·(B + v) + lo.
{{template "reals" "d k hi lo f"}}
(define-fun B () Real {{pow2 64}})
(assert (and (<= (/ B 2) d (- B 1)) (<= 1 k d) (<= 0 hi (- d 1)) (<= 0 lo (- B 1)) (<= 0 f (- B 1))))
(define-fun v () Real (- (/ (- (* B B) k) d) B))
(define-fun q () Real (/ (- (+ (* hi (+ B v)) lo) f) B))
(define-fun r () Real (/ (+ (* hi k) (* lo (- B d)) (* d (- f B))) B))

(define-fun claim () Bool (and
  (= r (- (+ (* hi B) lo) (* (+ q 1) d)))
  (>= r (- d))
  (> r (- f B))
  (or (< r (- B d)) (< r f))))
