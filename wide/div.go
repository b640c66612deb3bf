package wide

import (
	"math/bits"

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
	if y.IsZero() {
		return Uint128{}, Uint128{}, kernel.ErrDivideByZero
	}
	q, rem, _ = div128(x.widen(), y)
	return q, rem, nil
}

// QuoRem returns the quotient x/y and its remainder, or [kernel.ErrDivideByZero].
func (x Uint256) QuoRem(y Uint256) (q, rem Uint256, err error) {
	n := uint512{lo: x}
	if !n.divide(y) {
		return Uint256{}, Uint256{}, kernel.ErrDivideByZero
	}
	return n.lo, n.hi, nil
}

// mulDiv divides x·y by d. It fails if d is zero or the quotient does not fit.
func (x Uint128) mulDiv(y, d Uint128) (q, rem Uint128, ok bool) { return div128(x.MulWide(y), d) }

func (x Uint256) mulDiv(y, d Uint256) (q, rem Uint256, ok bool) {
	if x.W2|x.W3|y.W2|y.W3|d.W2|d.W3 == 0 {
		return divShort(Uint128{}, x.low().MulWide(y.low()), d.low())
	}
	n := uint512{x, y}
	n.multiply()
	ok = n.divide(d)
	return n.lo, n.hi, ok
}

// div128 is bits.Div64 at twice the width, and fails where that would panic.
func div128(n Uint256, d Uint128) (q, rem Uint128, ok bool) {
	if d.Hi == 0 {
		if n.W3 != 0 || n.W2 >= d.Lo {
			return
		}
		if n.W2 != 0 || n.W1 >= d.Lo {
			q.Hi, n.W1 = bits.Div64(n.W2, n.W1, d.Lo)
		}
		q.Lo, rem.Lo = bits.Div64(n.W1, n.W0, d.Lo)
		return q, rem, true
	}
	if !n.high().less(d) {
		return
	}
	s := uint(bits.LeadingZeros64(d.Hi))
	d = Uint128{d.Lo << (s & 63), shifted(d.Hi, d.Lo, s)}
	v := reciprocal(d)
	rem = Uint128{shifted(n.W2, n.W1, s), shifted(n.W3, n.W2, s)}
	next, last := shifted(n.W1, n.W0, s), n.W0<<(s&63)
	if rem.Hi == 0 && rem.Lo < d.Hi {
		rem = Uint128{next, rem.Lo}
	} else {
		q.Hi, rem = divStep(rem, next, d, v)
	}
	q.Lo, rem = divStep(rem, last, d, v)
	return q, Uint128{unshifted(rem.Hi, rem.Lo, s), rem.Hi >> (s & 63)}, true
}

// reciprocal returns ⌊(2¹⁹² − 1)/d⌋ − 2⁶⁴, for d ≥ 2¹²⁷.
//
// The reciprocal of the top word alone is that or up to four more. With it,
// 2¹⁹² − 1 − (2⁶⁴ + v)·d is (rem − d.Lo)·2⁶⁴ + 2⁶⁴ − 1 − v·d.Lo, whose high part
// is kept here while v is lowered until it is no longer negative.
func reciprocal(d Uint128) uint64 {
	v, rem := bits.Div64(^d.Hi, 1<<64-1, d.Hi)
	rem, borrow := bits.Sub64(rem, d.Lo, 0)
	rem, carry := bits.Add64(rem, d.Hi&-borrow, 0)
	again := borrow &^ carry
	v, rem = v-borrow-again, rem+d.Hi&-again

	hi, lo := bits.Mul64(v, d.Lo)
	rem, borrow = bits.Sub64(rem, hi, 0)
	_, carry = Uint128{^lo, rem}.add(d)
	return v - borrow - borrow&^carry
}

// divStep divides top·2⁶⁴ + next by d, for top < d, d ≥ 2¹²⁷ and v = reciprocal(d).
//
// This is algorithm 5 of Möller and Granlund, "Improved division by invariant
// integers" (2011). By their theorem 3, the remainder of the candidate q+1 lies in
// [c − 2¹²⁸, c) for c = max(2¹²⁸ − d, f·2⁶⁴). So a high word of f or more catches
// every negative one, and what is left after adding d back is below 2d.
func divStep(top Uint128, next uint64, d Uint128, v uint64) (q uint64, rem Uint128) {
	q, f := bits.Mul64(top.Hi, v)
	f, carry := bits.Add64(f, top.Lo, 0)
	q, _ = bits.Add64(q, top.Hi, carry)
	hi, lo := bits.Mul64(q, d.Lo)
	rem, _ = Uint128{next, top.Lo}.sub(d)
	rem, _ = rem.sub(Uint128{lo, hi + q*d.Hi})
	_, keep := bits.Sub64(rem.Hi, f, 0)
	rem, _ = rem.add(Uint128{d.Lo & (keep - 1), d.Hi & (keep - 1)})
	if q += keep; rem.Hi >= d.Hi && !rem.less(d) {
		return q + 1, rem.WrappingSub(d)
	}
	return q, rem
}

// divShort divides top·2²⁵⁶ + n by a d of up to two words.
func divShort(top Uint128, n Uint256, d Uint128) (q, rem Uint256, ok bool) {
	var upper Uint128
	r := n.high()
	if !top.IsZero() || !r.less(d) {
		if upper, r, ok = div128(join(top, r), d); !ok {
			return
		}
	}
	lower, r, _ := div128(join(r, n.low()), d)
	return join(upper, lower), r.widen(), true
}

// divide leaves the quotient of n by d in n.lo and the remainder in n.hi. It fails
// if d is zero or the quotient does not fit.
func (n *uint512) divide(d Uint256) (ok bool) {
	if !n.hi.less(d) {
		return false
	}
	if d.W2|d.W3 == 0 {
		n.lo, n.hi, _ = divShort(n.hi.low(), n.lo, d.low())
		return true
	}
	short := d.W3 == 0
	if short { // scale both by a word
		d = Uint256{0, d.W0, d.W1, d.W2}
		n.hi, n.lo = Uint256{n.lo.W3, n.hi.W0, n.hi.W1, n.hi.W2}, Uint256{0, n.lo.W0, n.lo.W1, n.lo.W2}
	}
	s := uint(bits.LeadingZeros64(d.W3))
	div := divisor{shift: uint64(s)}
	div.d = Uint256{d.W0 << (s & 63), shifted(d.W1, d.W0, s), shifted(d.W2, d.W1, s), shifted(d.W3, d.W2, s)}
	div.v = reciprocal(div.d.high())
	n.divideLong(&div)
	if short {
		n.hi = Uint256{n.hi.W1, n.hi.W2, n.hi.W3, 0}
	}
	return true
}

// A divisor has four words, and is ready for long division.
type divisor struct {
	d     Uint256 // shifted until its top bit is set
	shift uint64  // by this much, which is below 64
	v     uint64  // the reciprocal of its two high words
}

// divideLongGeneric is Knuth's algorithm D, under the terms of divide.
//
// A digit is estimated from three words by two. That is never low, as the dropped
// words of d only shrink the quotient, and high by under 2⁶⁴·2⁻¹²⁷ before the
// floor, so by at most one after it. If the top words equal those of d, the same
// bound puts the true digit at 2⁶⁴ − 1.
func divideLongGeneric(n *uint512, div *divisor) {
	d, s := div.d, uint(div.shift)
	lo := n.lo.WrappingLsh(s)
	rem := n.hi.WrappingLsh(s)
	rem.W0 = shifted(n.hi.W0, n.lo.W3, s)
	digits := [4]uint64{lo.W0, lo.W1, lo.W2, lo.W3}
	for i := 3; i >= 0; i-- {
		var q uint64
		top, next := rem.high(), Uint256{digits[i], rem.W0, rem.W1, rem.W2}
		switch {
		case top.Hi == 0 && top.Lo < d.W3:
			rem = next
		case top == d.high():
			q, rem = 1<<64-1, next.WrappingAdd(d).WrappingSub(Uint256{0, d.W0, d.W1, d.W2})
		default:
			q, top = divStep(top, next.W2, d.high(), div.v)
			p2, p1, p0 := d.low().times(q)
			var borrow uint64
			if rem, borrow = join(top, next.low()).sub(Uint256{p0, p1, p2, 0}); borrow != 0 {
				q, rem = q-1, rem.WrappingAdd(d)
			}
		}
		digits[i] = q
	}
	n.lo, n.hi = Uint256{digits[0], digits[1], digits[2], digits[3]}, rem.Rsh(s)
}
