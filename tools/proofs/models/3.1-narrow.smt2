; Magnitudes. P is the exact product of p and the inverse, each of which is within 2⁻⁵³ of itself
; from what it stands for. x is the true quotient.
{{template "reals" "P q e1 e2"}}
(define-fun most () Real {{pow2 .NarrowBits}})
(assert (and (>= P 0) (<= (abs e1) {{pow2 -53}}) (<= (abs e2) {{pow2 -53}})))
(define-fun x () Real (* P (+ 1 e1) (+ 1 e2)))

; What the guard knows. Beyond −2⁵¹ the sum is in the next binade, and rounds to halves.
(assert (<= (abs (- q P)) 0.5))
(assert (or (<= q (- most 1)) (and (= q most) (<= P (+ most 0.25)))))

(define-fun mostLost () Real (* most most {{pow2 -53}}))
(define-fun claim () Bool (and
  (< (abs (- q x)) 1)
  ; p − q·d is exact, and so is the sum of e and an addend, in quarters.
  (<= (+ {{pow2 .NarrowDivisorBits}} mostLost) {{pow2 53}})
  (<= (+ (/ {{pow2 .NarrowDivisorBits}} 2) mostLost) {{pow2 51}})))
