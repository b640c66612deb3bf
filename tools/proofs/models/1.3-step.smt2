{{template "directions"}}

(define-fun lack () Int (by way 0 (- d r) (- d r) 0))
(define-fun counted () Int (by way r r r 0))
(define-fun tie () Int (by way 0 1 0 0))

(define-fun claim () Bool (= goesUp (< lack (+ counted tie))))
