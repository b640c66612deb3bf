package kernel

import "math/bits"

// A Ratio is a fraction m/d prepared so that applying it takes no division. The
// zero Ratio fails with [ErrDivideByZero].
type Ratio struct {
	// m/d ≤ whole + (hi·2⁶⁴ + lo)/2¹²⁸ < m/d + 2⁻¹²⁸. Four words travel in registers.
	d, whole, hi, lo uint64
}

// NewRatio prepares m/d. It fails only with [ErrDivideByZero].
func NewRatio(m, d uint64) (Ratio, error) {
	if d == 0 {
		return Ratio{}, ErrDivideByZero
	}
	hi, rem := bits.Div64(m%d, 0, d)
	// Adding d−1 rounds up. It cannot carry, as rem·2⁶⁴ + d−1 < d·2⁶⁴.
	lo, _ := bits.Div64(rem, d-1, d)
	return Ratio{d: d, whole: m / d, hi: hi, lo: lo}, nil
}

// Mul returns x·m/d, rounded by r: the same result as [MulDiv].
func (p Ratio) Mul(x uint64, r Rounding) (uint64, error) {
	part, hi, lo := mulFraction(x, p.hi, p.lo)
	over, q := bits.Mul64(x, p.whole)
	q, carry := bits.Add64(q, part, 0)
	if over|carry != 0 || p.d == 0 || r > HalfEven {
		return 0, refusal(p.d, r)
	}
	if r == Trunc || r == Floor {
		return q, nil
	}
	rem, _, _ := mulFraction(p.d, hi, lo)
	return r.finish(q, r.carry(q, rem, p.d, 0))
}

// mulFraction returns x times a fraction of two words, as an integer and a fraction.
//
// A Ratio's fraction is high by under 2⁻¹²⁸, so its product with x is high by under
// 2⁻⁶⁴ < 1/d. The true product is a multiple of 1/d, so the integer is its floor. For the
// same reason, d times what is left has the remainder as its floor.
func mulFraction(x, hi, lo uint64) (whole, fHi, fLo uint64) {
	whole, fHi = bits.Mul64(x, hi)
	low, fLo := bits.Mul64(x, lo)
	fHi, carry := bits.Add64(fHi, low, 0)
	whole, _ = bits.Add64(whole, 0, carry)
	return
}

// A RatioInt is a signed [Ratio]. The zero RatioInt fails with
// [ErrDivideByZero].
type RatioInt struct {
	// The Ratio of the magnitudes, with the sign in the low bit of lo. Rounding lo up to
	// an even number doubles its error, which a magnitude of at most 2⁶³ makes up for.
	d, whole, hi, lo uint64
}

// NewRatioInt prepares m/d. It fails only with [ErrDivideByZero].
func NewRatioInt(m, d int64) (RatioInt, error) {
	p, err := NewRatio(magnitude(m), magnitude(d))
	if err != nil {
		return RatioInt{}, err
	}
	// For d ≤ 2⁶³, lo is at most 2⁶⁴ − 2.
	return RatioInt{p.d, p.whole, p.hi, (p.lo+1)&^1 | uint64(m^d)>>63}, nil
}

// Mul returns x·m/d, rounded by r: the same result as [MulDivInt].
func (p RatioInt) Mul(x int64, r Rounding) (int64, error) {
	sign, abs := uint64(x>>63)^-(p.lo&1), magnitude(x)
	part, hi, lo := mulFraction(abs, p.hi, p.lo&^1)
	over, q := bits.Mul64(abs, p.whole)
	q, carry := bits.Add64(q, part, 0)
	if over|carry != 0 || p.d == 0 || r > HalfEven {
		return 0, refusal(p.d, r)
	}
	rem, _, _ := mulFraction(p.d, hi, lo)
	return r.finishInt(q, r.carry(q, rem, p.d, sign), sign)
}
