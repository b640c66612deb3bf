package kernel

import "math/bits"

// A Ratio is a fraction m/d prepared so that applying it takes no division. The
// zero Ratio fails with [ErrDivideByZero].
type Ratio struct {
	m, d uint64
	// m/d ≤ whole + (hi·2⁶⁴ + lo)/2¹²⁸ < m/d + 2⁻¹²⁸
	whole, hi, lo uint64
}

// NewRatio prepares m/d. It fails only with [ErrDivideByZero].
func NewRatio(m, d uint64) (Ratio, error) {
	if d == 0 {
		return Ratio{}, ErrDivideByZero
	}
	hi, rem := bits.Div64(m%d, 0, d)
	// Adding d−1 rounds up. It cannot carry, as rem·2⁶⁴ + d−1 < d·2⁶⁴.
	lo, _ := bits.Div64(rem, d-1, d)
	return Ratio{m: m, d: d, whole: m / d, hi: hi, lo: lo}, nil
}

// Mul returns x·m/d, rounded by r: the same result as [MulDiv].
func (p Ratio) Mul(x uint64, r Rounding) (uint64, error) {
	over, q := bits.Mul64(x, p.whole)
	q, carry := bits.Add64(q, mulFraction(x, p.hi, p.lo), 0)
	if over|carry != 0 || p.d == 0 || r > HalfEven {
		return 0, refusal(p.d, r)
	}
	return r.finish(q, r.carry(q, x*p.m-q*p.d, p.d, 0))
}

// mulFraction returns ⌊x·f⌋ for a Ratio's fraction f. That is also the floor of
// the true product: f is high by under 2⁻¹²⁸, so x·f is high by under 2⁻⁶⁴,
// while a multiple of 1/d lies at least 1/d > 2⁻⁶⁴ below the next integer.
func mulFraction(x, hi, lo uint64) uint64 {
	q, mid := bits.Mul64(x, hi)
	low, _ := bits.Mul64(x, lo)
	_, carry := bits.Add64(mid, low, 0)
	return q + carry
}

// A RatioInt is a signed [Ratio]. The zero RatioInt fails with
// [ErrDivideByZero].
type RatioInt struct {
	abs  Ratio
	sign int64 // negative if the ratio is
}

// NewRatioInt prepares m/d. It fails only with [ErrDivideByZero].
func NewRatioInt(m, d int64) (RatioInt, error) {
	abs, err := NewRatio(magnitude(m), magnitude(d))
	if err != nil {
		return RatioInt{}, err
	}
	return RatioInt{abs: abs, sign: m ^ d}, nil
}

// Mul returns x·m/d, rounded by r: the same result as [MulDivInt].
func (p RatioInt) Mul(x int64, r Rounding) (int64, error) {
	sign, abs := uint64((x^p.sign)>>63), magnitude(x)
	over, q := bits.Mul64(abs, p.abs.whole)
	q, carry := bits.Add64(q, mulFraction(abs, p.abs.hi, p.abs.lo), 0)
	if over|carry != 0 || p.abs.d == 0 || r > HalfEven {
		return 0, refusal(p.abs.d, r)
	}
	return r.finishInt(q, r.carry(q, abs*p.abs.m-q*p.abs.d, p.abs.d, sign), sign)
}
