{{template "doubt" .}}
(assert decided)

(define-fun claim () Bool (and
  ; The value lies strictly between the two boundaries around z.
  (< (abs (- (+ V offset) z)) 0.5)
  ; So the integer z is at most this power of two, and the center (1.5·2⁵²) converts it.
  (< (+ T 1) {{pow2 .SurelyDoubtful}})
  (< {{.SurelyDoubtful}} 51)))
