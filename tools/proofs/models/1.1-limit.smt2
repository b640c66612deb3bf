{{template "directions"}}

(define-fun limit () Int (by way 0 (div (- d 1) 2) (div d 2) (- d 1)))

(define-fun claim () Bool (= goesUp (> r limit)))
