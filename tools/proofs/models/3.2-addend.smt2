{{template "directions"}}

; Four times r + slope·d + nudge. Ties are where that is an odd multiple of 2d.
(define-fun quarters () Int (+ (* 4 r) (by way (- (* 2 d) 2) 1 (- 1) (- 2 (* 2 d)))))

(define-fun claim () Bool (ite goesUp
  (< (* 2 d) quarters (* 6 d))
  (< (* (- 2) d) quarters (* 2 d))))
