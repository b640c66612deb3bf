{{template "steps" .}}

; A radicand is its estimate times 1 + a, so its root is the estimate's exact root times r. TimesRoot
; rounds that root, and then a product, which leaves the value at 1 + b times the result.
{{template "reals" "a r e1 e2 b"}}
(assert (and (<= (abs a) 0.5) (> r 0) (= (* r r) (+ 1 a))))
(assert (and (<= (abs e1) step) (<= (abs e2) step)))
(assert (= (* (+ 1 b) (+ 1 e1) (+ 1 e2)) 1))

; So it counts as two factors of the product's model: one of the radicand's steps, and one of these.
(define-fun claim () Bool (and
  (<= (abs (- r 1)) (abs a))
  (<= (abs b) (after {{.StepsRoot}}))))
