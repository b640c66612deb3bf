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
func (m *machine) sum(x, y *vector, sign int64) vector {
	z := vector{bits: max(x.bits, y.bits) + 1}
	switch {
	case x.fitsNarrow() && y.fitsNarrow() && z.bits <= narrowBits:
		z.form, z.narrow = inNarrow, m.newNarrow()
		if sign == plus {
			_ = widemath.Add(z.narrow, m.narrowOf(x), m.narrowOf(y))
		} else {
			_ = widemath.Sub(z.narrow, m.narrowOf(x), m.narrowOf(y))
		}
	case x.fitsWide() && y.fitsWide() && z.bits <= wideBits:
		z.form, z.wide = inWide, m.newWide()
		if sign == plus {
			_ = widemath.Add128(z.wide, m.wideOf(x), m.wideOf(y))
		} else {
			_ = widemath.Sub128(z.wide, m.wideOf(x), m.wideOf(y))
		}
	default:
		limbs, ok := m.work.Add(m.limbsOf(x), m.limbsOf(y), sign)
		if !ok {
			return m.giveUp()
		}
		z.form, z.limbs = inLimbs, limbs
	}
	return z
}

// abs returns |x|.
func (m *machine) abs(x *vector) (z vector) {
	switch {
	case x.nonNegative:
		return *x
	case x.constant() && x.bits <= wideBits:
		return same(x.same.Magnitude().AsSigned())
	case x.form == inNarrow && x.bits <= narrowBits:
		z = vector{form: inNarrow, narrow: m.newNarrow()}
		m.do.Abs(z.narrow, x.narrow)
	default:
		z = *x
		if negative := m.negative(x); !negative.Empty() {
			z = m.choose(negative, m.temporary(m.sum(m.small(0), x, minus)), x)
		}
	}
	// Negating lengthens the bound of a sum, but not its values.
	z.least, z.bits, z.nonNegative = x.least, x.bits, true
	return z
}

// nonNegative fails the rows where x is negative.
func (m *machine) nonNegative(x *vector) vector {
	m.fail(m.negative(x))
	return *x
}

// nonZero returns the divisor x, with a lower bound. It fails the rows where x is zero, and
// lends them a divisor as long as any other, so that their quotients do not widen the block.
func (m *machine) nonZero(x *vector) vector {
	if x.form == inNarrow {
		if least := m.do.Least(x.narrow); least != 0 {
			z := *x
			z.least = bits.Len64(least) - 1
			return z
		}
	}
	zeros := m.complement(m.truthOf(x))
	if zeros.Empty() {
		return *x
	}
	m.fail(zeros)
	z := m.choose(zeros, m.temporary(m.powerOfTwo(max(x.bits-2, 0))), x)
	if z.form == inNarrow {
		z.least = bits.Len64(m.do.Least(z.narrow)) - 1
	}
	return z
}

func (m *machine) powerOfTwo(n int) vector {
	var words [limb.MostBits/64 + 1]uint64
	words[n/64] = 1 << (n % 64)
	return m.constantOf(words[:], false, n+1)
}
