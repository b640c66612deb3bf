; sumColumns, in any rounding mode. Everything is in units of B, so floats from 2⁵² to 2⁵³ are 1 apart,
; and an integer is exact if it is below exact.
(define-fun B () Real {{pow2 .RadixBits}})
(define-fun exact () Real (/ {{pow2 53}} B))
(define-fun splitter () Real (* 1.5 {{pow2 52}}))

; A product's terms are each of two limbs. A remainder has one, of a doubled digit and a limb.
{{template "reals" "terms mostTerm"}}
(assert (or (and (= terms {{.MostTerms}}) (= mostTerm (/ B 4))) (and (= terms 1) (= mostTerm B))))
(define-fun mostAddends () Real 2.0)
(define-fun mostCarry () Real (/ (+ (* {{.MostTerms}} (+ (/ B 4) 1)) exact 1) B))

; After k terms, high has moved by at most k·(mostTerm + 1), and low holds the carry, the addends
; and k rests. The next term rounds high to either neighbour.
{{template "reals" "k high low term next carried"}}
(define-fun holds ((count Real) (h Real) (l Real)) Bool (and
  (<= (abs (- h splitter)) (* count (+ mostTerm 1)))
  (<= (abs l) (+ mostCarry mostAddends count))))
(assert (and (<= 0 k (- terms 1)) (holds k high low) (<= (abs term) mostTerm)))
(assert (< (abs (- next (+ high term))) 1))
(define-fun rest () Real (+ term (- high next)))
(define-fun sum () Real (+ low rest))

; If the column ends there, carried is the integer nearest to its sum.
(assert (<= (abs (- sum carried)) 0.5))

(define-fun claim () Bool (and
  (holds (+ k 1) next sum)
  (< {{pow2 52}} (+ high term) {{pow2 53}})
  (< (abs rest) 1)
  (< (abs sum) exact)
  (<= (abs (/ (+ carried (- next splitter)) B)) mostCarry)))
