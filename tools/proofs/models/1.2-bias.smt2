{{template "directions"}}

; The negative of that magnitude has this remainder above its floor.
(define-fun negated () Int (ite (= r 0) 0 (- d r)))
(define-fun mirror () Direction
  (ite (= way up) down (ite (= way tiesUp) tiesDown (ite (= way tiesDown) tiesUp up))))

(define-fun claim () Bool (and
  (<= 0 (bias way) (- d 1))
  (= (bias way) (by way (- d 1) (div d 2) (div (- d 1) 2) 0))
  (= goesUp (>= (+ r (bias way)) d))
  (= goesUp (and (> r 0) (< (+ negated (bias mirror)) d)))
  ; A tie is an even divisor and no remainder after the bias.
  (= (= (* 2 r) d) (and (= (mod d 2) 0) (= (+ r (bias tiesUp)) d)))))
