; sum is a remainder and its addend: of the narrow method, or of a small divisor (§3.4).
{{template "reals" "d sum e1 e2"}}
(assert (>= d 1))
(assert (or
  (and (<= d {{pow2 .NarrowDivisorBits}}) (<= (abs sum) (* 1.5 d)))
  (and (<= d {{.SmallDivisorAVX2}}) (<= (abs sum) (* (+ {{template "coarseError"}} 0.5) d)))))
(assert (and (<= (abs e1) {{pow2 -104}}) (<= (abs e2) {{pow2 -53}})))

; The sum is exact, and its quotient moves by less than 1/4d.
(define-fun claim () Bool (and
  (< (abs sum) {{pow2 51}})
  (< (abs (- (* sum (+ 1 e1) (+ 1 e2)) sum)) 0.25)))
