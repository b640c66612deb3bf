package fixed

import (
	"math/bits"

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

// A divider holds those terms for one power of ten.
type divider struct {
	d          uint64
	reciprocal wide.Uint128 // m for w = 128; its high word is m for w = 64
	shift      uint8        // s, from 2 to 58
	unshift    uint8        // 64 − s
	topLimit   uint64       // 2^(s−2): t < 2^(w−2) if n's word above w bits is below this
	bias       [8][2]uint64 // by mode, for a positive and a negative result
	tieBit     [8]uint64    // by mode: 1 if a tie goes to the even side
}

// dividers holds the divider of 10^k at index k − 1.
var dividers = func() (all [18]divider) {
	for i := range all {
		d := powers[i+1].W0
		s := bits.Len64(d) - 2
		high, rem := bits.Div64(1<<s, 0, d)
		low, _ := bits.Div64(rem, 0, d)
		p := divider{d: d, reciprocal: wide.Uint128{Lo: low, Hi: high}, shift: uint8(s), unshift: uint8(64 - s), topLimit: 1 << (s - 2)}
		for r := range kernel.HalfEven + 1 {
			p.bias[r] = [2]uint64{d - 1 - r.Limit(0, d, false), d - 1 - r.Limit(0, d, true)}
			p.tieBit[r] = r.Limit(0, d, false) - r.Limit(1, d, false)
		}
		all[i] = p
	}
	return all
}()

// hasDivider reports whether dividers covers 10^k and the mode r.
func hasDivider(k int, r kernel.Rounding) bool {
	return uint(k-1) < uint(len(dividers)) && r <= kernel.HalfEven
}

// The steps below are each small enough for the compiler to inline.

// biasedProduct returns n for 64-bit factors. negative is 1 if their product is.
func (p *divider) biasedProduct(x, y int64, negative uint64, r kernel.Rounding) (hi, lo uint64) {
	return mulAdd(uint64(max(x, -x)), uint64(max(y, -y)), p.bias[r][negative])
}

// shifted returns the low word of hi:lo >> s.
func (p *divider) shifted(hi, lo uint64) uint64 { return hi<<(p.unshift&63) | lo>>(p.shift&63) }

// estimate returns q for w = 64, given hi < topLimit.
func (p *divider) estimate(hi, lo uint64) uint64 {
	q, _ := bits.Mul64(p.shifted(hi, lo), p.reciprocal.Hi)
	return q
}

// lastUnit returns the 0 or 1 that q lacks, from the low words of q and n.
func (p *divider) lastUnit(q, n uint64, r kernel.Rounding) uint64 {
	_, up := bits.Sub64(p.d-1, n-q*p.d+q&p.tieBit[r], 0)
	return up
}

// refuses reports whether r is Exact and the division was not, from the low words of
// the result and of n. The bias of Exact is d − 1.
func (p *divider) refuses(q, n uint64, r kernel.Rounding) bool {
	return r == kernel.Exact && n-q*p.d != p.d-1
}

// MulInt64 returns x·y, rounded by r to the scale Z. The operands may have any scales,
// and only Z has to be named: MulInt64[E6](price, size, r).
func MulInt64[Z, X, Y Places](x Int64[X], y Int64[Y], r kernel.Rounding) (Int64[Z], error) {
	k := places[X]() + places[Y]() - places[Z]()
	if hasDivider(k, r) {
		p, negative := &dividers[k-1], uint64(x.units^y.units)>>63
		hi, lo := p.biasedProduct(x.units, y.units, negative, r)
		if hi < p.topLimit {
			q := p.estimate(hi, lo)
			q += p.lastUnit(q, lo, r)
			if p.refuses(q, lo, r) {
				return Int64[Z]{}, kernel.ErrInexact
			}
			return Int64[Z]{units: int64(q ^ -negative + negative)}, nil
		}
	}
	if k == 0 && r <= kernel.HalfEven {
		units, err := kernel.MulInt(x.units, y.units)
		return Int64[Z]{units: units}, err
	}
	units, err := mulAny(x.units, y.units, k, r)
	return Int64[Z]{units: units}, err
}

// mulInt128 returns x·y/10^k.
func mulInt128(x, y wide.Int128, k int, r kernel.Rounding) (wide.Int128, error) {
	if !hasDivider(k, r) {
		return mulAny(x, y, k, r)
	}
	p, negative := &dividers[k-1], uint64(x.Hi^y.Hi)>>63
	a, b := x.Magnitude(), y.Magnitude()
	carry, n0 := mulAdd(a.Lo, b.Lo, p.bias[r][negative])
	n2, n1 := crossTerms(a, b, carry)
	n3, n2 := mulAdd(a.Hi, b.Hi, n2)
	if n3 != 0 || n2 >= p.topLimit {
		return mulAny(x, y, k, r)
	}

	t := wide.Uint128{Lo: p.shifted(n1, n0), Hi: p.shifted(n2, n1)}
	carry, _ = bits.Mul64(t.Lo, p.reciprocal.Lo)
	carry, _ = crossTerms(t, p.reciprocal, carry)
	hi, lo := mulAdd(t.Hi, p.reciprocal.Hi, carry)
	lo, carry = bits.Add64(lo, p.lastUnit(lo, n0, r), 0)
	hi, _ = bits.Add64(hi, 0, carry)
	if p.refuses(lo, n0, r) {
		return wide.Int128{}, kernel.ErrInexact
	}
	lo, carry = bits.Add64(lo^-negative, negative, 0)
	hi, _ = bits.Add64(hi^-negative, 0, carry)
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

// mulUint256 returns x·y/10^k. Most amounts in 256 bits would fit 127.
func mulUint256(x, y wide.Uint256, k int, r kernel.Rounding) (wide.Uint256, error) {
	if fitInt128(x, y) {
		z, err := mulInt128(lowHalf(x), lowHalf(y), k, r)
		if err == nil {
			return wide.Uint256{W0: z.Lo, W1: uint64(z.Hi)}, nil
		}
	}
	return mulAny(x, y, k, r)
}

func fitInt128(x, y wide.Uint256) bool { return x.W3|x.W2|y.W3|y.W2|(x.W1|y.W1)>>63 == 0 }

func lowHalf(x wide.Uint256) wide.Int128 { return wide.Int128{Lo: x.W0, Hi: int64(x.W1)} }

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
