{{template "steps" .}}

; An estimate of s steps meets a factor of k more. By induction, steps add up.
{{template "reals" "s k a b"}}
(assert (and (>= s 0) (>= k 1) (<= (+ s k) mostSteps)))
(assert (and (<= (abs a) (after s)) (<= (abs b) (after k))))

(define-fun claim () Bool (and
  (<= (abs (- (* (+ 1 a) (+ 1 b)) 1)) (after (+ s k)))
  ; What the models of §7.2 and §7.3 assume.
  (<= (after (+ s k)) (* (+ s k 0.5) step))
  ; Any of N's factors over any of D's is 0, or within 2^±FloatBits. Its error is below a bit, so
  ; it is a normal float.
  (< (after mostSteps) 0.5)
  (<= (+ {{.FloatBits}} 1) 1022)))
