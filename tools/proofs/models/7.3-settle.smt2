{{template "doubt" .}}
(assert (and (not decided) (<= s {{.SettleSteps}}) (< T {{pow2 .EstimateBits}})))

; The boundary that is nearest to u, which is a multiple of ½. twice is what settle truncates.
(define-fun boundary () Real (- (ite (< u z) (- z 0.5) (+ z 0.5)) offset))
(define-fun e () Real (* tolerance (+ T 1)))
(declare-const twice Real)
(assert (rounds (+ (* 2 T) 0.5) twice))

; 2N − kD is D times this. D and N = V·D are below 2^SettleBits, so D ≤ 2^SettleBits/max(V, 1).
(define-fun gap () Real (abs (* 2 (- V boundary))))

(define-fun claim () Bool (and
  (< e 0.1)
  (<= (abs (- T boundary)) (* 2 e))
  ; k is twice that boundary, and no other multiple of ½ is as near to the value.
  (<= 0 (- twice (* 2 boundary))) (< (- twice (* 2 boundary)) 1)
  (< gap 1)
  (<= gap (* 6 e))
  (< (* 6 e {{pow2 .SettleBits}}) (* {{pow2 127}} (greater V 1)))))
