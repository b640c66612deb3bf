package wide

import (
	"math/bits"

	"github.com/widemath/widemath/internal/tail"
)

// mulDivGeneric is mulDiv with the remainder reduced to its tail.
func mulDivGeneric(x, y, d Uint256) (Uint256, tail.Tail, bool) {
	q, rem, ok := x.mulDiv(y, d)
	return q, rem.over(d), ok
}

// A uint512 is a whole product. Assembly sees it as eight words.
type uint512 struct{ lo, hi Uint256 }

// divide leaves the quotient of n by d in n.lo and the remainder in n.hi. It fails
// if d is zero or the quotient does not fit.
func (n *uint512) divide(d Uint256) (ok bool) {
	if !n.hi.Less(d) {
		return false
	}
	if d.W2|d.W3 == 0 {
		q, rem := divShort(n.hi.low(), n.lo, d.low())
		n.lo, n.hi = q, rem.widen()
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
	divideLong(n, &div)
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
	if q += keep; rem.Hi >= d.Hi && !rem.Less(d) {
		return q + 1, rem.WrappingSub(d)
	}
	return q, rem
}
