; root is √x for an integer x ≥ 1, and t is its estimate. u is the largest integer that passes the
; test, in one of three directions.
{{template "reals" "root t u half gap lead zero tZero shifted"}}
(define-fun x () Real (* root root))
(assert (and (>= root 1) (>= u half) (<= (abs (- t root)) 0.125)))
(assert (or
  (and (= half 0) (= gap 0) (= lead 0))
  (and (= half 0) (= gap 1) (= lead 0))
  (and (= half 1) (= gap 1) (= lead {{.RootLead}}))))
(assert (<= (* u (- u half)) (- x gap)))
(assert (>= (* (+ u 1) (- (+ u 1) half)) (+ (- x gap) 1)))

; What stands for √0, and its estimate. And the root that sqrtGeneric takes (§5.2).
(assert (and (>= zero 0) (= (* zero zero) {{.RootOfZero}}) (<= (abs (- tZero zero)) {{pow2 -9}})))
(assert (and (>= shifted 0) (= (* shifted shifted) (+ x {{.RootOfZero}}))))

(define-fun claim () Bool (and
  ; u + up is the root, rounded.
  (ite (= half 1) (< (- u 0.5) root (+ u 0.5))
    (ite (= gap 1) (and (< u root) (<= root (+ u 1))) (and (<= u root) (< root (+ u 1)))))
  ; The candidate is u or u + 1, and for x = 0 it is half.
  (< (- u 0.5) (+ t lead) (+ u 1.5))
  (< (- half 0.5) (+ tZero lead) (+ half 0.5))
  (<= (+ (- shifted root) {{pow2 -18}}) 0.125)))
