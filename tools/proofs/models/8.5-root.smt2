; twice is 2·√(N/D), m is its square truncated, and h is the truncated root of m. As m and h are
; integers, m is at least 1 below the next square.
{{template "reals" "twice m h"}}
(define-fun square () Real (* twice twice))
(assert (and (>= twice 0) (<= m square) (< square (+ m 1))))
(assert (and (>= h 0) (<= (* h h) m) (<= (+ m 1) (* (+ h 1) (+ h 1)))))

(define-fun claim () Bool (and
  (<= h twice) (< twice (+ h 1))
  (= (= twice h) (and (= m square) (= (* h h) m)))))
