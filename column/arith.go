package column

import (
	"math/bits"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/limb"
)

// The signs of a sum's second term.
const (
	plus  = 1
	minus = -1
)

// sum returns x + sign·y. The bound leaves the kernels nothing to fail at.
func (m *machine) sum(x, y *vector, sign int64) *vector {
	length := max(x.bits, y.bits) + 1
	switch {
	case x.fitsNarrow() && y.fitsNarrow() && length <= narrowBits:
		z := m.newNarrow()
		if sign == plus {
			_ = widemath.Add(z, m.narrowOf(x), m.narrowOf(y))
		} else {
			_ = widemath.Sub(z, m.narrowOf(x), m.narrowOf(y))
		}
		return m.ofNarrow(z, length)
	case x.fitsWide() && y.fitsWide() && length <= wideBits:
		z := m.newWide()
		if sign == plus {
			_ = widemath.Add128(z, m.wideOf(x), m.wideOf(y))
		} else {
			_ = widemath.Sub128(z, m.wideOf(x), m.wideOf(y))
		}
		return m.ofWide(z, length)
	}
	return m.ofLimbs(m.work.Add(m.limbsOf(x), m.limbsOf(y), sign))
}

// abs returns |x|.
func (m *machine) abs(x *vector) *vector {
	var z *vector
	switch {
	case x.nonNegative:
		return x
	case x.constant() && x.bits <= wideBits:
		return m.same(x.same.Magnitude().AsSigned())
	case x.form == inNarrow && x.bits <= narrowBits:
		z = m.ofNarrow(m.newNarrow(), x.bits)
		m.do.Abs(z.narrow, x.narrow)
	default:
		negative := m.negative(x)
		if negative.Empty() {
			return x
		}
		opposite := m.sum(m.zero, x, minus)
		if opposite == m.one { // as sum gave up
			return opposite
		}
		z = m.choose(negative, opposite, x)
	}
	z.least, z.nonNegative = x.least, true
	if z.form != inLimbs {
		z.bits = x.bits // negating lengthens the bound of a sum, but not its values
	}
	return z
}

// nonNegative fails the rows where x is negative.
func (m *machine) nonNegative(x *vector) *vector {
	m.fail(m.negative(x))
	return x
}

// nonZero returns the divisor x. It fails the rows where x is zero, and lends them a divisor
// as long as any other, so that their quotients do not widen the block.
func (m *machine) nonZero(x *vector) *vector {
	if x.truth == nil && m.measureLeast(x) {
		return x
	}
	zeros := m.complement(m.truthOf(x))
	if !zeros.Empty() {
		m.fail(zeros)
		x = m.choose(zeros, m.powerOfTwo(max(x.bits-2, 0)), x)
	}
	m.measureLeast(x)
	return x
}

// measureLeast finds the lower bound of x, and reports true, if x is narrow and never zero.
func (m *machine) measureLeast(x *vector) bool {
	if x.form != inNarrow {
		return false
	}
	least := m.do.Least(x.narrow)
	x.least = max(x.least, bits.Len64(least)-1)
	return least != 0
}

func (m *machine) powerOfTwo(n int) *vector {
	var words [limb.MostBits/64 + 1]uint64
	words[n/64] = 1 << (n % 64)
	return m.constantOf(words[:], false, n+1)
}
