package kernel

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/internal/bounds"
)

// Isqrt returns ⌊√x⌋.
func Isqrt(x uint64) uint64 {
	// With k = ⌊√x⌋, the root of x|1 lies in [k, k+1]. In any rounding mode of the thread,
	// four roundings move it by under 2⁻¹⁸. So adding ¼ and truncating gives k or k+1, and
	// x − s² is small enough for its sign to decide (docs/methods.md §5.2). (Signed conversions
	// have no branch.)
	s := int64(math.Sqrt(float64(int64(x>>1))*2+1) + 0.25)
	return uint64(s + (int64(x)-s*s)>>63)
}

// Sqrt returns √x, rounded by r.
func Sqrt(x uint64, r Rounding) (uint64, error) {
	if r > HalfEven {
		return 0, errMode
	}
	// √x > s + ½ exactly when x − s² > s, so a root rounds like a quotient with
	// that remainder and the divisor 2s+1. There are no ties.
	s := Isqrt(x)
	return r.finish(s, r.carry(s, x-s*s, 2*s+1, 0))
}

// SqrtWide returns √(hi·2⁶⁴ + lo), rounded by r. Rounding up can overflow.
func SqrtWide(hi, lo uint64, r Rounding) (uint64, error) {
	if hi == 0 || r > HalfEven {
		return Sqrt(lo, r)
	}
	// Let t ≥ 2³² be the true root. With the constants lowered by 2⁻⁴⁸, 2g is below t
	// by 2⁻⁴⁹ ± 2⁻⁵⁰ of it, in any rounding mode. So 0 < t − s < t·2⁻⁴⁸ + 2, and the remainder
	// is below 2⁸² (docs/methods.md §5.4).
	const lowered = bounds.LoweredSquare
	g := math.Sqrt(float64(int64(hi>>1))*(lowered*0x1p63) + float64(int64(hi&1<<62|lo>>2))*lowered)
	s := uint64(int64(g)) << 1
	remHi, remLo := minusSquare(hi, lo, s)

	// t − s = rem/(t+s). Dividing by 4g instead errs by under 2⁻²⁹, and dropping 20 bits
	// of rem by under 2⁻¹³. With a little added and truncated, s is ⌊t⌋ or one more.
	// That wraps to 0 only if t is within 2⁻⁹ of 2⁶⁴, where the fraction is above ½.
	step := float64(int64(remHi<<44|remLo>>20)) * (0x1p18 / g)
	s += uint64(int64(step + bounds.RootStepLift))
	if s == 0 {
		return r.finish(s-1, r.carry(s-1, 2, 3, 0))
	}
	remHi, remLo = minusSquare(hi, lo, s)
	over := uint64(int64(remHi) >> 63)
	s += over
	if r == Trunc || r == Floor {
		return s, nil
	}

	// The remainder has 65 bits. Reduce it to thirds: zero, up to s, above s.
	remLo, carry := bits.Add64(remLo, (s<<1|1)&over, 0)
	remHi, _ = bits.Add64(remHi, s>>63&over, carry)
	_, above := bits.Sub64(s, remLo, 0)
	return r.finish(s, r.carry(s, min(remHi|remLo, 1)+(above|remHi), 3, 0))
}

// minusSquare returns hi·2⁶⁴ + lo − s².
func minusSquare(hi, lo, s uint64) (uint64, uint64) {
	sqHi, sqLo := bits.Mul64(s, s)
	lo, borrow := bits.Sub64(lo, sqLo, 0)
	hi, _ = bits.Sub64(hi, sqHi, borrow)
	return hi, lo
}
