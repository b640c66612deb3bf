{{template "directions"}}

; left is n − c·d, and twiceOff is 2d·(n/d + lead − c). The candidate is within less than 1.
(declare-const left Int)
(define-fun twiceOff () Int (+ (* 2 left) (halvesOfD way)))
(assert (< (abs twiceOff) (* 2 d)))
(define-fun biased () Int (+ left (bias way)))

(define-fun claim () Bool (and
  (<= (- d) biased (- d 1))
  (<= (- twiceOff 2) (* 2 biased) twiceOff)
  ; §4.4: above the candidate by any amount, the biased remainder is not negative.
  (=> (> twiceOff 0) (>= biased 0))))
