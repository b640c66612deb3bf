; The sum of the lower or the upper halves of n words of one parity does not wrap.
{{template "reals" "n halves"}}
(assert (<= 0 n {{.Chunk}}))
(assert (<= 0 halves (* n (- {{pow2 32}} 1))))

(define-fun claim () Bool (< halves {{pow2 64}}))
