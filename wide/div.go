package wide

import (
	"math/bits"

	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
)

// refusal names the reason why a division gave no quotient.
func refusal(r kernel.Rounding, byZero bool) error {
	if err := r.Check(); err != nil {
		return err
	}
	if byZero {
		return kernel.ErrDivideByZero
	}
	return kernel.ErrOverflow
}

// QuoRem returns the quotient x/y and its remainder, or [kernel.ErrDivideByZero].
func (x Uint128) QuoRem(y Uint128) (q, rem Uint128, err error) {
	q, rem, shift, ok := div128(x.widen(), y)
	if !ok {
		return Uint128{}, Uint128{}, kernel.ErrDivideByZero
	}
	return q, rem.unshift(shift), nil
}

// QuoRem returns the quotient x/y and its remainder, or [kernel.ErrDivideByZero].
func (x Uint256) QuoRem(y Uint256) (q, rem Uint256, err error) {
	var n uint512
	if n.lo = x; !n.divide(y) {
		return Uint256{}, Uint256{}, kernel.ErrDivideByZero
	}
	return n.lo, n.hi, nil
}

// mulDiv divides x·y by d. It fails if d is zero or the quotient does not fit.
func (x Uint128) mulDiv(y, d Uint128) (q, rem Uint128, ok bool) {
	q, rem, shift, ok := div128(x.MulWide(y), d)
	return q, rem.unshift(shift), ok
}

func (x Uint256) mulDiv(y, d Uint256) (q, rem Uint256, ok bool) {
	var n uint512
	n.hi, n.lo = x.MulWide(y)
	ok = n.divide(d)
	return n.lo, n.hi, ok
}

// mulDivWord divides x·y by a d that is not zero. It is the commonest case, as in
// rescaling a product of decimals.
func mulDivWord(x, y Uint128, d uint64) (q Uint256, t tail.Tail) {
	a2, a1, a0 := x.times(y.Lo)
	b2, b1, b0 := x.times(y.Hi)
	n, _ := Uint256{a0, a1, a2, 0}.add(Uint256{0, b0, b1, b2})
	if n.W3 != 0 || n.W2 >= d {
		if n.W3 >= d {
			q.W3, n.W3 = n.W3/d, n.W3%d
		}
		q.W2, n.W2 = bits.Div64(n.W3, n.W2, d)
	}
	if n.W2 != 0 || n.W1 >= d {
		q.W1, n.W1 = bits.Div64(n.W2, n.W1, d)
	}
	q.W0, n.W0 = bits.Div64(n.W1, n.W0, d)
	return q, tail.Of(n.W0, d)
}

// div128 is bits.Div64 at twice the width, and fails where that would panic. The
// remainder comes shifted left, as most callers do not need it.
//
// A divisor of two words takes two digits of Knuth's algorithm D. A digit guessed
// from its top word is at most two too high (his theorem B). The first add-back is
// a coin toss and has no branch; the second is needed about once in a hundred.
func div128(n Uint256, d Uint128) (q, rem Uint128, shift uint, ok bool) {
	if d.Hi == 0 {
		if n.W3 != 0 || n.W2 >= d.Lo {
			return
		}
		if n.W2 != 0 || n.W1 >= d.Lo {
			q.Hi, n.W1 = bits.Div64(n.W2, n.W1, d.Lo)
		}
		q.Lo, rem.Lo = bits.Div64(n.W1, n.W0, d.Lo)
		return q, rem, 0, true
	}
	if n.W3 >= d.Hi && !n.high().Less(d) {
		return
	}
	shift = uint(bits.LeadingZeros64(d.Hi|1)) & 63
	scale := uint64(1) << shift // multiplying takes fewer steps than shifting does
	carried, d0 := bits.Mul64(d.Lo, scale)
	d = Uint128{d0, d.Hi*scale | carried}
	carried, u2 := bits.Mul64(n.W2, scale)
	rem.Hi = n.W3*scale | carried
	carried, u1 := bits.Mul64(n.W1, scale)
	rem.Lo = u2 | carried
	carried, u0 := bits.Mul64(n.W0, scale)
	u1 |= carried

	// The two digits are written out: a loop over them is a fifth slower.
	var negative uint64
	if rem.Hi == 0 && rem.Lo < d.Hi {
		rem = Uint128{u1, rem.Lo}
	} else {
		if rem.Hi < d.Hi {
			q.Hi, rem, negative = guess(rem, u1, d)
		} else {
			q.Hi, rem, negative = guessTop(rem, u1, d)
		}
		if q.Hi, rem, negative = addBack(q.Hi, rem, negative, d); negative != 0 {
			q.Hi, rem = q.Hi-1, rem.WrappingAdd(d)
		}
	}
	if rem.Hi < d.Hi {
		q.Lo, rem, negative = guess(rem, u0, d)
	} else {
		q.Lo, rem, negative = guessTop(rem, u0, d)
	}
	if q.Lo, rem, negative = addBack(q.Lo, rem, negative, d); negative != 0 {
		q.Lo, rem = q.Lo-1, rem.WrappingAdd(d)
	}
	return q, rem, shift, true
}

// guess returns a digit of top:next/d and its remainder, with all ones if that is negative.
func guess(top Uint128, next uint64, d Uint128) (q uint64, rem Uint128, negative uint64) {
	q, rem.Hi = bits.Div64(top.Hi, top.Lo, d.Hi)
	hi, lo := bits.Mul64(q, d.Lo)
	rem.Lo, negative = bits.Sub64(next, lo, 0)
	rem.Hi, negative = bits.Sub64(rem.Hi, hi, negative)
	return q, rem, -negative
}

// guessTop is guess for equal top words. top:next − d·2⁶⁴ is negative and fits the
// two low words, and d is added back once.
func guessTop(top Uint128, next uint64, d Uint128) (q uint64, rem Uint128, negative uint64) {
	rem, carry := Uint128{next, top.Lo - d.Lo}.add(d)
	return 1<<64 - 1, rem, carry - 1
}

func addBack(q uint64, rem Uint128, negative uint64, d Uint128) (uint64, Uint128, uint64) {
	rem, carry := rem.add(Uint128{d.Lo & negative, d.Hi & negative})
	still, _ := bits.Add64(negative, 0, carry)
	return q + negative, rem, still
}

// divShort divides top·2²⁵⁶ + n by d > top.
func divShort(top Uint128, n Uint256, d Uint128) (q Uint256, rem Uint128) {
	var upper Uint128
	var shift uint
	if rem = n.high(); !top.IsZero() || !rem.Less(d) {
		upper, rem, shift, _ = div128(join(top, rem), d)
		rem = rem.unshift(shift)
	}
	lower, rem, shift, _ := div128(join(rem, n.low()), d)
	return join(upper, lower), rem.unshift(shift)
}
