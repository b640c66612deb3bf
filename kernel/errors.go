package kernel

import "errors"

// The errors of arithmetic, to be matched with [errors.Is]. Where several apply,
// the first in this list is returned.
var (
	// ErrSyntax reports text that is not a number.
	ErrSyntax = errors.New("not a number")
	// ErrDomain reports an argument that the operation is not defined for, such
	// as the root of a negative, an unknown mode or a scale past the limit.
	ErrDomain = errors.New("argument out of domain")
	// ErrDivideByZero reports a zero divisor, whatever the numerator.
	ErrDivideByZero = errors.New("division by zero")
	// ErrOverflow reports that the rounded result does not fit its type. For
	// [Exact], the truncated result is the one judged.
	ErrOverflow = errors.New("result overflows its type")
	// ErrInexact reports that [Exact] would have to round.
	ErrInexact = errors.New("result is not exact")
)

// refusal names the reason why a division by d could not start: the mode, the
// divisor, or else a quotient of more than 64 bits.
func refusal(d uint64, r Rounding) error {
	switch {
	case r > HalfEven:
		return errMode
	case d == 0:
		return ErrDivideByZero
	}
	return ErrOverflow
}
