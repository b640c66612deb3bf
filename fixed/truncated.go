package fixed

import (
	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A truncated is a magnitude on its way to being rounded, or the error that ended
// it. Whatever does not fit an operand's own type is worked out in this form.
type truncated struct {
	abs  wide.Uint256
	tail tail.Tail
	err  error
}

var (
	one = wide.Uint256From64(1)

	tooLarge = truncated{err: kernel.ErrOverflow}
	tiny     = truncated{tail: tail.Low} // above 0 and below ½
)

// quotient returns a·b/d.
func quotient(a, b, d wide.Uint256) truncated {
	q, rem, err := a.MulDivRem(b, d)
	if rem.IsZero() {
		return truncated{abs: q, err: err}
	}
	return truncated{abs: q, tail: tail.Beside(rem.Cmp(d.WrappingSub(rem)))}
}

// root returns √(a·b), for b < 2²⁵⁴. The remainder is then below 2²⁵⁶.
func root(a, b wide.Uint256) truncated {
	s, err := a.MulSqrt(b, kernel.Floor)
	rem := a.WrappingMul(b).WrappingSub(s.WrappingMul(s))
	if rem.IsZero() {
		return truncated{abs: s, err: err}
	}
	return truncated{abs: s, tail: tail.Beside(2*rem.Cmp(s) - 1)} // as if s + ½ were subtracted
}

// shift returns v·10^k. For k > 0, v must be exact.
func (v truncated) shift(k int) truncated {
	switch {
	case v.err != nil || k == 0 || v.abs.IsZero() && v.tail == tail.None:
		return v
	case k >= len(powers):
		return tooLarge
	case k > 0:
		v.abs, v.err = v.abs.Mul(powers[k])
		return v
	case -k >= len(powers): // 2²⁵⁶ is less than half of 10⁷⁸
		return tiny
	}
	less := quotient(v.abs, one, powers[-k])
	less.tail = less.tail.Then(v.tail)
	return less
}

// round gives v its sign and its last unit.
func round[T Integer](v truncated, negative bool, s Scale, r kernel.Rounding) (Decimal[T], error) {
	up := v.tail.Up(r, v.abs.W0, negative)
	if v.err == nil && r != kernel.Exact {
		v.abs, v.err = v.abs.Add(wide.Uint256From64(up))
	}
	units, fits := join[T](v.abs, negative)
	switch {
	case v.err != nil:
		return Decimal[T]{}, v.err
	case !fits:
		return Decimal[T]{}, kernel.ErrOverflow
	case r == kernel.Exact && up != 0:
		return Decimal[T]{}, kernel.ErrInexact
	}
	return Decimal[T]{units, s}, nil
}
