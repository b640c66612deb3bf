; The estimate is too high by excess units, and has this fraction above its floor.
{{template "reals" "unit slack excess fraction"}}
(assert (or
  (and (= unit {{pow2 .FractionBits}}) (= slack {{pow2 .RatioSlackBits}}))
  (and (= unit {{pow2 .FractionBits}}) (= slack {{pow2 .DivisorSlackBits}}))
  (and (= unit {{pow2 .EachFractionBits}}) (= slack {{pow2 .EachSlackBits}}))))
(assert (and (<= 0 excess) (< excess slack) (<= 0 fraction (- unit 1))))

; R/d + lead, less that floor.
(define-fun above () Real (/ (- fraction excess) unit))

(define-fun claim () Bool (ite (>= fraction slack)
  (< 0 above 1)
  (< (+ (* (abs above) {{pow2 64}}) 1) {{pow2 63}})))
