package widemath

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/tuning"
)

// Ways to divide without the divider, which the scalar routines of both widths share. The
// reciprocals are those of Möller and Granlund, "Improved division by invariant integers"
// (2011).

// A wordDivisor divides two words by one: algorithm 4 of the paper (docs/methods.md §2.2).
type wordDivisor struct {
	shift uint64 // the divisor's leading zeros
	d     uint64 // the divisor, shifted left by that
	v     uint64 // ⌊(2¹²⁸ − 1)/d⌋ − 2⁶⁴
}

func (p *wordDivisor) prepare(d uint64) {
	p.shift = uint64(bits.LeadingZeros64(d))
	p.d = d << (p.shift & 63)
	p.v = wordReciprocal(p.d)
}

// wordReciprocal returns ⌊(2¹²⁸ − 1)/d⌋ − 2⁶⁴, for d ≥ 2⁶³.
func wordReciprocal(d uint64) (v uint64) {
	if tuning.Host.SlowDivider {
		v, _ = estimateDiv64(^d, math.MaxUint64, d)
	} else {
		v, _ = bits.Div64(^d, math.MaxUint64, d)
	}
	return v
}

// nearly returns a quotient of hi:lo by p.d, for hi < p.d, and a remainder below 2·p.d that
// [wordDivisor.finish] reduces. (Together they would be too long to inline.)
//
// The remainder of the candidate q + 1 is at least −d, above f − 2⁶⁴, and below max(2⁶⁴ − d, f)
// (§2.2). So a negative one is above f modulo 2⁶⁴, and rem > f catches it. Any other that
// this catches is below 2⁶⁴ − d, so d is added to it without wrapping.
func (p *wordDivisor) nearly(hi, lo uint64) (q, rem uint64) {
	q, f := bits.Mul64(hi, p.v)
	f, carry := bits.Add64(f, lo, 0)
	q, _ = bits.Add64(q, hi+1, carry)
	rem = lo - q*p.d
	_, over := bits.Sub64(f, rem, 0)
	return q - over, rem + p.d&-over
}

// finish makes the last correction, which is seldom needed.
func (p *wordDivisor) finish(q, rem uint64) (uint64, uint64) {
	if rem >= p.d {
		return q + 1, rem - p.d
	}
	return q, rem
}

// A pairDivisor divides three words by two: algorithms 5 and 6 of the paper (§2.4).
type pairDivisor struct {
	shift  uint64 // the leading zeros of the divisor's high word
	hi, lo uint64 // the divisor, shifted left by that
	v      uint64 // ⌊(2¹⁹² − 1)/hi:lo⌋ − 2⁶⁴
}

// prepare needs hi > 0. It starts from the high word's reciprocal, and takes 1 off for each
// time that (2⁶⁴ + v)·hi:lo passes 2¹⁹². t is the middle word of that product, and the top
// one is all ones. There is no branch, as each outcome is a coin toss.
func (p *pairDivisor) prepare(hi, lo uint64) {
	p.shift = uint64(bits.LeadingZeros64(hi))
	hi, lo = shiftedIn(hi, lo, p.shift), lo<<(p.shift&63)
	v := wordReciprocal(hi)

	t, once := bits.Add64(hi*v, lo, 0)
	t, below := bits.Sub64(t, hi&-once, 0)
	twice := once &^ below
	t -= hi & -twice
	v -= once + twice

	carried, low := bits.Mul64(v, lo)
	t, once = bits.Add64(t, carried, 0)
	_, below = bits.Sub64(low, lo, 0)
	_, below = bits.Sub64(t, hi, below)
	p.hi, p.lo, p.v = hi, lo, v-once-once&^below
}

// divide returns the quotient and remainder of n2:n1:n0, where n2:n1 is below the divisor.
// The candidate's remainder is negative only if its high word is at least f. Any other with such
// a high word takes the divisor without wrapping, so what is left is below twice the divisor (§2.4).
func (p *pairDivisor) divide(n2, n1, n0 uint64) (q, remHi, remLo uint64) {
	q, f := bits.Mul64(n2, p.v)
	f, carry := bits.Add64(f, n1, 0)
	q, _ = bits.Add64(q, n2, carry)

	// The remainder of the candidate q + 1, modulo 2¹²⁸.
	remHi, remLo = minusProduct(n1-q*p.hi, n0, q, p.lo)
	remLo, borrow := bits.Sub64(remLo, p.lo, 0)
	remHi, _ = bits.Sub64(remHi, p.hi, borrow)

	_, fits := bits.Sub64(remHi, f, 0)
	q += fits
	remLo, carry = bits.Add64(remLo, p.lo&(fits-1), 0)
	remHi, _ = bits.Add64(remHi, p.hi&(fits-1), carry)

	if remHi > p.hi || remHi == p.hi && remLo >= p.lo {
		remLo, borrow = bits.Sub64(remLo, p.lo, 0)
		return q + 1, remHi - p.hi - borrow, remLo
	}
	return q, remHi, remLo
}

// shiftedIn returns the high word of hi:lo shifted left by under 64 bits.
func shiftedIn(hi, lo, shift uint64) uint64 { return hi<<(shift&63) | lo>>1>>(^shift&63) }

// estimateDiv64 is bits.Div64 without an integer division, for hi < d (§2.3).
//
// inverse is lowered by 2⁻⁴⁹, more than six roundings of 2⁻⁵² can raise an estimate. So each
// estimate is low: by under 2⁻⁴⁸ of the quotient, and by what the conversions cut off. For the
// first that is under 5 more, so it leaves a remainder below 2¹⁷·d. The second is then short
// by at most one. (Words are split because only signed conversions are free of branches.)
func estimateDiv64(hi, lo, d uint64) (q, rem uint64) {
	inverse := bounds.LoweredOne / toFloat(d)
	half := float64(int64(hi>>1))*0x1p64 + float64(int64(hi&1<<62|lo>>2))*2
	q = uint64(int64(half*inverse)) << 1
	hi, lo = minusProduct(hi, lo, q, d)

	rest := float64(int64(hi<<32|lo>>32))*0x1p32 + float64(int64(uint32(lo)))
	step := uint64(int64(rest*inverse)) + 1
	tooHigh, lo := minusProduct(hi, lo, step, d) // all ones or 0
	return q + step + tooHigh, lo + d&tooHigh
}

// toFloat converts x with one rounding and no branch.
func toFloat(x uint64) float64 { return float64(int64(x>>32))*0x1p32 + float64(int64(uint32(x))) }

// minusProduct returns hi:lo − q·d, modulo 2¹²⁸.
func minusProduct(hi, lo, q, d uint64) (uint64, uint64) {
	pHi, pLo := bits.Mul64(q, d)
	lo, borrow := bits.Sub64(lo, pLo, 0)
	hi, _ = bits.Sub64(hi, pHi, borrow)
	return hi, lo
}
