package fixed

import (
	"math/bits"

	"github.com/widemath/widemath/internal/inline"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The functions here return x·y/10^k, each for one width. divider.go explains the method and
// its letters. A case that mulAny would handle as well is there to spare calls.

// mulInt64 returns x·y/10^k.
func mulInt64(x, y int64, k int, r kernel.Rounding) (int64, error) {
	return inline.Innermost(func() (int64, error) {
		if hasDivider(k, r) {
			p, sign := &dividers[k-1][r], (x^y)>>63
			hi, lo := mulAdd(uint64(max(x, -x)), uint64(max(y, -y)), p.biasFor(sign, r))
			if hi < p.topLimit {
				q, _ := bits.Mul64(shiftRight(hi, lo, shiftFor(k)), p.reciprocal.Hi)
				q += p.lastUnit(q, lo, r)
				if r == kernel.Exact && p.inexact(q, lo) {
					return 0, kernel.ErrInexact
				}
				return int64(q) ^ sign - sign, nil
			}
			return kernel.MulDivInt(x, y, int64(p.d), r)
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
	if k > len(dividers) && holdsPower[wide.Int128](k) {
		return x.MulDiv(y, *power[wide.Int128](k), r)
	}
	if !hasDivider(k, r) {
		return mulAny(x, y, k, r)
	}
	p, sign := &dividers[k-1][r], (x.Hi^y.Hi)>>63
	a, b := x.Magnitude(), y.Magnitude()
	carry, n0 := mulAdd(a.Lo, b.Lo, p.biasFor(sign, r))
	n2, n1 := crossTerms(a, b, carry)
	n3, n2 := mulAdd(a.Hi, b.Hi, n2)
	if n3 != 0 || n2 >= p.topLimit {
		return x.MulDiv(y, *power[wide.Int128](k), r)
	}

	t := wide.Uint128{Lo: shiftRight(n1, n0, shiftFor(k)), Hi: shiftRight(n2, n1, shiftFor(k))}
	carry, _ = bits.Mul64(t.Lo, p.reciprocal.Lo)
	carry, _ = crossTerms(t, p.reciprocal, carry)
	hi, lo := mulAdd(t.Hi, p.reciprocal.Hi, carry)
	lo, carry = bits.Add64(lo, p.lastUnit(lo, n0, r), 0)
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

// mulFourWords returns x·y/10^k for a 256-bit T. Most such amounts are positive, and would
// fit an Int128.
func mulFourWords[T Integer](x, y T, k int, r kernel.Rounding) (T, error) {
	a, b := as[wide.Uint256](x), as[wide.Uint256](y)
	if k <= len(dividers) && a.W3|a.W2|b.W3|b.W2|(a.W1|b.W1)>>63 == 0 {
		z, err := mulInt128(wide.Int128{Lo: a.W0, Hi: int64(a.W1)}, wide.Int128{Lo: b.W0, Hi: int64(b.W1)}, k, r)
		if err == nil {
			return as[T](wide.Uint256{W0: z.Lo, W1: uint64(z.Hi)}), nil
		}
	}
	if holdsPower[T](k) {
		return mulDiv(x, y, *power[T](k), r)
	}
	return mulAny(x, y, k, r)
}

// mulUnits returns x·y/10^k by the quickest way for T.
func mulUnits[T Integer](x, y T, k int, r kernel.Rounding) (T, error) {
	return inline.Checked(func() (T, error) {
		switch {
		case size[T]() == 8 && is[int64, T]():
			return back[T](mulInt64(as[int64](x), as[int64](y), k, r))
		case size[T]() == 16 && is[wide.Int128, T]():
			return back[T](mulInt128(as[wide.Int128](x), as[wide.Int128](y), k, r))
		case size[T]() == 32:
			return mulFourWords(x, y, k, r)
		case holdsPower[T](k):
			return mulDiv(x, y, *power[T](k), r)
		}
		return mulAny(x, y, k, r)
	})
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
	return mulWidened[T](x, y, k, r)
}
