{{template "sizes" .}}

; Mul takes factors of x and y bits. A column has at most a term for each limb of the shorter.
(declare-const x Int) (declare-const y Int)
(assert (and (<= 0 x y) (<= (+ x y) mostBits)))

(define-fun claim () Bool (and
  (<= (limbsFor x) {{.MostTerms}})
  (<= (limbsFor (+ x y)) mostLimbs)))
