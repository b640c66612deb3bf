(declare-datatype Mode ((trunc) (floor) (ceil) (away) (halfUp) (halfDown) (halfEven)))
(declare-const mode Mode)
(define-fun isHalf () Bool (or (= mode halfUp) (= mode halfDown) (= mode halfEven)))

; x is the quotient less an even integer, which changes no rounding, and is less than 1 from the
; boundary b. outwards is the quotient's sign. If that is zero, x is whole, and either will do.
{{template "reals" "whole x outwards digit"}}
(assert (and (or (= whole 0) (= whole 1)) (= (abs outwards) 1)))
(define-fun b () Real (- whole (ite isHalf 0.5 0.0)))
(assert (< (abs (- x b)) 1))
(define-fun signed ((y Real)) Real (ite (> outwards 0) y (- y)))

; decide, with the offsets of limb.rules.
(define-fun eighths () Real
  (ite (= mode trunc) (signed (- 3.0)) (ite (= mode away) (signed 3.0)
  (ite (= mode floor) (- 3.0) (ite (= mode ceil) 3.0
  (ite (= mode halfUp) (signed 1.0) (ite (= mode halfDown) (signed (- 1.0)) 0.0)))))))
(define-fun standIn () Real (+ b (ite (< x b) (- 0.25) (ite (> x b) 0.25 0.0)) (/ eighths 8)))
(define-fun isEven () Bool (or (= digit 0) (= (abs digit) 2)))
(assert (or isEven (= (abs digit) 1)))
(assert (<= (abs (- digit standIn)) 0.5))
(assert (=> (= (abs (- digit standIn)) 0.5) isEven))

; What each mode means. gain is how far the result is from the quotient, away from zero.
(define-fun gain () Real (signed (- digit x)))
(define-fun claim () Bool (and
  (< (abs gain) 1)
  (=> isHalf (<= (abs gain) 0.5))
  (=> (= mode trunc) (<= gain 0)) (=> (= mode away) (>= gain 0))
  (=> (= mode floor) (<= digit x)) (=> (= mode ceil) (>= digit x))
  (=> (= mode halfUp) (> gain (- 0.5))) (=> (= mode halfDown) (< gain 0.5))
  (=> (and (= mode halfEven) (= (abs gain) 0.5)) isEven)))
