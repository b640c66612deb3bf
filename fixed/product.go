package fixed

import (
	"math/bits"

	"github.com/widemath/widemath/internal/inline"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A product of decimals is x·y/10^k in units. For k from 1 to 18, this file divides and
// rounds with a stored reciprocal and one comparison.
//
// Rounding. Add to the magnitude the bias d − 1 − limit, where d = 10^k and the limit is
// that of kernel.Rounding.Limit for an even quotient, and call the sum n. The rounded
// quotient is then ⌊n/d⌋, but for a half-even tie above an odd number. A tie leaves the
// remainder d − 1, so counting the quotient's low bit into the remainder settles it.
//
// Division, at a width w of 64 or 128 bits. Choose s so that ¼ < 2ˢ/d ≤ ½, and let
// t = ⌊n/2ˢ⌋ and m = ⌊2^(w+s)/d⌋. Then t·m/2ʷ falls short of n/d by under ½ for the floor
// in t, and for t < 2^(w−2) by under ¼ for the floor in m. So its floor q is ⌊n/d⌋ or one
// less, and n − q·d is below 1¾·d, which one word holds. At a tie the fraction of n/d is
// at least 0.9, so q is not the lesser one. In every case the result is q + 1 if the
// remainder, with that low bit, reaches d, and q if not.

// A divider holds those terms for one power of ten and one mode.
type divider struct {
	d          uint64
	reciprocal wide.Uint128 // m for w = 128; its high word is m for w = 64
	topLimit   uint64       // 2^(s−2): t < 2^(w−2) if n's word above w bits is below this
	bias       uint64       // for a positive result
	biasFlip   uint64       // the bits in which that for a negative result differs
	tieBit     uint64       // 1 if a tie goes to the even side
	last       uint64       // d − 1
}

// dividers holds the dividers of 10^k at index k − 1, by mode.
var dividers = func() (all [18][kernel.HalfEven + 1]divider) {
	for i := range all {
		d, s := powers[i+1].W0, shiftFor(i+1)
		high, rem := bits.Div64(1<<s, 0, d)
		low, _ := bits.Div64(rem, 0, d)
		for r := range kernel.HalfEven + 1 {
			bias, negativeBias := d-1-r.Limit(0, d, false), d-1-r.Limit(0, d, true)
			all[i][r] = divider{
				d:          d,
				reciprocal: wide.Uint128{Lo: low, Hi: high},
				topLimit:   1 << (s - 2),
				bias:       bias,
				biasFlip:   bias ^ negativeBias,
				tieBit:     r.Limit(0, d, false) - r.Limit(1, d, false),
				last:       d - 1,
			}
		}
	}
	return all
}()

// hasDivider reports whether dividers covers 10^k and the mode r.
func hasDivider(k int, r kernel.Rounding) bool {
	return uint(k-1) < uint(len(dividers)) && r <= kernel.HalfEven
}

// shiftFor returns s = ⌊k·log₂10⌋ − 1. It is a formula and not a field so that a constant
// k gives a constant shift. For k ≤ 18, k·1701/512 overstates k·log₂10 by under 0.007, and
// the fraction of that is at most 0.97.
func shiftFor(k int) uint { return uint(k*1701>>9 - 1) }

// shiftRight returns the low word of hi:lo >> s, for s < 64. hi moves in two steps so that
// the compiler does not pick x86's double shift, which is slow with a variable count.
func shiftRight(hi, lo uint64, s uint) uint64 { return hi<<1<<(^s&63) | lo>>(s&63) }

// biasFor returns the bias of a result whose sign is all ones or 0.
func (p *divider) biasFor(sign int64) uint64 { return p.bias ^ p.biasFlip&uint64(sign) }

// lastUnit returns the 0 or 1 that q lacks, from the low words of q and n.
func (p *divider) lastUnit(q, n uint64) uint64 {
	_, up := bits.Sub64(p.last, n-q*p.d+q&p.tieBit, 0)
	return up
}

// inexact reports whether the division left a remainder, from the low words of the result
// and of n. It is for the mode Exact, whose bias is d − 1.
func (p *divider) inexact(q, n uint64) bool { return n-q*p.d != p.last }

// mulInt64 returns x·y/10^k.
func mulInt64(x, y int64, k int, r kernel.Rounding) (int64, error) {
	return inline.Innermost(func() (int64, error) {
		if hasDivider(k, r) {
			p, sign := &dividers[k-1][r], (x^y)>>63
			hi, lo := mulAdd(uint64(max(x, -x)), uint64(max(y, -y)), p.biasFor(sign))
			if hi < p.topLimit {
				q, _ := bits.Mul64(shiftRight(hi, lo, shiftFor(k)), p.reciprocal.Hi)
				q += p.lastUnit(q, lo)
				if r == kernel.Exact && p.inexact(q, lo) {
					return 0, kernel.ErrInexact
				}
				return int64(q) ^ sign - sign, nil
			}
		}
		if k == 0 && r <= kernel.HalfEven {
			return kernel.MulInt(x, y)
		}
		return mulAny(x, y, k, r)
	})
}

// mulInt128 returns x·y/10^k.
func mulInt128(x, y wide.Int128, k int, r kernel.Rounding) (wide.Int128, error) {
	return inline.Nested(func() (wide.Int128, error) {
		// Below 18 digits most amounts and their products fit one word. At 18 too few do,
		// and the test would be mispredicted.
		if k < 18 && (x.Hi^int64(x.Lo)>>63)|(y.Hi^int64(y.Lo)>>63) == 0 {
			z, err := mulInt64(int64(x.Lo), int64(y.Lo), k, r)
			if err == nil {
				return wide.Int128From64(z), nil
			}
		}
		return mulTwoWords(x, y, k, r)
	})
}

// mulTwoWords is mulInt128 for w = 128.
func mulTwoWords(x, y wide.Int128, k int, r kernel.Rounding) (wide.Int128, error) {
	if !hasDivider(k, r) {
		return mulAny(x, y, k, r)
	}
	p, sign := &dividers[k-1][r], (x.Hi^y.Hi)>>63
	a, b := x.Magnitude(), y.Magnitude()
	carry, n0 := mulAdd(a.Lo, b.Lo, p.biasFor(sign))
	n2, n1 := crossTerms(a, b, carry)
	n3, n2 := mulAdd(a.Hi, b.Hi, n2)
	if n3 != 0 || n2 >= p.topLimit {
		return mulAny(x, y, k, r)
	}

	t := wide.Uint128{Lo: shiftRight(n1, n0, shiftFor(k)), Hi: shiftRight(n2, n1, shiftFor(k))}
	carry, _ = bits.Mul64(t.Lo, p.reciprocal.Lo)
	carry, _ = crossTerms(t, p.reciprocal, carry)
	hi, lo := mulAdd(t.Hi, p.reciprocal.Hi, carry)
	lo, carry = bits.Add64(lo, p.lastUnit(lo, n0), 0)
	hi, _ = bits.Add64(hi, 0, carry)
	if r == kernel.Exact && p.inexact(lo, n0) {
		return wide.Int128{}, kernel.ErrInexact
	}
	lo, borrow := bits.Sub64(lo^uint64(sign), uint64(sign), 0)
	hi, _ = bits.Sub64(hi^uint64(sign), uint64(sign), borrow)
	return wide.Int128{Lo: lo, Hi: int64(hi)}, nil
}

// mulAdd returns a·b + c.
func mulAdd(a, b, c uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(a, b)
	lo, carry := bits.Add64(lo, c, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	return
}

// crossTerms returns a.Hi·b.Lo + a.Lo·b.Hi + c. For high words of at most 2⁶³ that is
// at most 2⁶⁴·(2⁶⁴ − 1) + c, so it fits.
func crossTerms(a, b wide.Uint128, c uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(a.Hi, b.Lo)
	lo, c = bits.Add64(lo, c, 0)
	hi, _ = bits.Add64(hi, 0, c)
	otherHi, otherLo := bits.Mul64(a.Lo, b.Hi)
	lo, c = bits.Add64(lo, otherLo, 0)
	hi, _ = bits.Add64(hi, otherHi, c)
	return
}

// mulUnits returns x·y/10^k for any type. Most amounts in 256 bits would fit an Int128.
func mulUnits[T Integer](x, y T, k int, r kernel.Rounding) (T, error) {
	if size[T]() == 32 {
		a, b := as[wide.Uint256](x), as[wide.Uint256](y)
		if a.W3|a.W2|b.W3|b.W2|(a.W1|b.W1)>>63 == 0 {
			z, err := mulInt128(wide.Int128{Lo: a.W0, Hi: int64(a.W1)}, wide.Int128{Lo: b.W0, Hi: int64(b.W1)}, k, r)
			if err == nil {
				return as[T](wide.Uint256{W0: z.Lo, W1: uint64(z.Hi)}), nil
			}
		}
	}
	return mulAny(x, y, k, r)
}

// mulAny returns x·y/10^k for any operands, any k and any r.
func mulAny[T Integer](x, y T, k int, r kernel.Rounding) (T, error) {
	if err := r.Check(); err != nil {
		return *new(T), err
	}
	switch {
	case k > 0 && holdsPower[T](k):
		return mulDiv(x, y, *power[T](k), r)
	case holdsPower[T](-k): // x·y is no larger than the result
		z, err := mul(x, y)
		if err != nil || k == 0 {
			return z, err
		}
		return mul(z, *power[T](-k))
	}
	a, aNegative := split(x)
	b, bNegative := split(y)
	z, err := round[T](quotient(a, b, powers[max(k, 0)]).shift(max(-k, 0)), aNegative != bNegative, 0, r)
	return z.units, err
}
