package kernel

import "math/bits"

// DivWide returns (hi·2⁶⁴ + lo)/d, rounded by r.
func DivWide(hi, lo, d uint64, r Rounding) (uint64, error) {
	if hi >= d || r > HalfEven {
		return 0, refusal(d, r)
	}
	q, rem := bits.Div64(hi, lo, d)
	if r == Trunc || r == Floor {
		return q, nil // keeps the rule off the latency of the commonest modes
	}
	return r.finish(q, r.carry(q, rem, d, 0))
}

// MulDiv returns a·b/d, rounded by r. The product is kept at 128 bits, so only
// the result can overflow.
func MulDiv(a, b, d uint64, r Rounding) (uint64, error) {
	// This is DivWide written out, because a second call would show in the latency.
	hi, lo := bits.Mul64(a, b)
	if hi >= d || r > HalfEven {
		return 0, refusal(d, r)
	}
	q, rem := bits.Div64(hi, lo, d)
	if r == Trunc || r == Floor {
		return q, nil
	}
	return r.finish(q, r.carry(q, rem, d, 0))
}

// MulDivRem returns q and rem such that a·b = q·d + rem and rem < d. It fails
// with [ErrDivideByZero], or [ErrOverflow] if q needs more than 64 bits.
func MulDivRem(a, b, d uint64) (q, rem uint64, err error) {
	hi, lo := bits.Mul64(a, b)
	if hi >= d {
		return 0, 0, refusal(d, Trunc)
	}
	q, rem = bits.Div64(hi, lo, d)
	return q, rem, nil
}

// MulDivInt returns a·b/d, rounded by r. The product is kept at 128 bits, so
// only the result can overflow.
func MulDivInt(a, b, d int64, r Rounding) (int64, error) {
	sign, div := uint64((a^b^d)>>63), magnitude(d)
	hi, lo := bits.Mul64(magnitude(a), magnitude(b))
	if hi >= div || r > HalfEven {
		return 0, refusal(div, r)
	}
	q, rem := bits.Div64(hi, lo, div)
	return r.finishInt(q, r.carry(q, rem, div, sign), sign)
}

// RoundToMultiple rounds x to a multiple of step, such as a tick or lot size.
// [HalfEven] sends a tie to the even multiple. A zero step is [ErrDivideByZero].
func RoundToMultiple(x, step uint64, r Rounding) (uint64, error) {
	q, err := DivWide(0, x, step, r)
	if err != nil {
		return 0, err
	}
	return Mul(q, step)
}

// RoundToMultipleInt is [RoundToMultiple] for signed values. The sign of step
// makes no difference, since step and −step have the same multiples.
func RoundToMultipleInt(x, step int64, r Rounding) (int64, error) {
	sign, div := uint64(x>>63), magnitude(step)
	if div == 0 || r > HalfEven {
		return 0, refusal(div, r)
	}
	q, rem := magnitude(x)/div, magnitude(x)%div
	// Stepping up needs rem > 0, so q·div < 2⁶³ and the sum stays below 2⁶⁴.
	return r.finishInt(q*div, r.carry(q, rem, div, sign)*div, sign)
}
