package column

import (
	"math/bits"
	"slices"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/wide"
)

// sum sets z to x + y or x − y.
func (m *machine) sum(op formula.Op, z, x, y *vector) {
	*z = vector{bits: min(max(x.bits, y.bits), wideBits) + 1}
	if x.fitsNarrow() && y.fitsNarrow() && z.bits <= narrowBits {
		z.narrow = m.narrows.take(m.n)
		a, b := m.narrowValues(x), m.narrowValues(y)
		resume(m, z.narrow, func(i int) error {
			if op == formula.Add {
				return widemath.Add(z.narrow[i:], a[i:], b[i:])
			}
			return widemath.Sub(z.narrow[i:], a[i:], b[i:])
		})
		return
	}
	a, b := m.wideValues(x), m.wideValues(y)
	z.wide = m.wides.take(m.n)
	resume(m, z.wide, func(i int) error {
		if op == formula.Add {
			return widemath.Add128(z.wide[i:], a[i:], b[i:])
		}
		return widemath.Sub128(z.wide[i:], a[i:], b[i:])
	})
}

// extreme sets z to the lesser or the greater of x and y.
func (m *machine) extreme(op formula.Op, z, x, y *vector) {
	*z = vector{bits: max(x.bits, y.bits)}
	if x.fitsNarrow() && y.fitsNarrow() {
		z.narrow = m.narrows.take(m.n)
		if op == formula.Min {
			block.Min(z.narrow, m.narrowValues(x), m.narrowValues(y))
		} else {
			block.Max(z.narrow, m.narrowValues(x), m.narrowValues(y))
		}
		return
	}
	z.wide = m.wides.take(m.n)
	if op == formula.Min {
		block.Min128(z.wide, m.wideValues(x), m.wideValues(y))
	} else {
		block.Max128(z.wide, m.wideValues(x), m.wideValues(y))
	}
}

// abs sets z to |x|.
func (m *machine) abs(z, x *vector) {
	switch {
	case x.constant() && x.bits <= wideBits:
		*z = same(x.same.Magnitude().AsSigned())
	case x.narrow != nil && x.bits <= narrowBits:
		*z = vector{narrow: m.narrows.take(m.n), least: x.least, bits: x.bits}
		block.Abs(z.narrow, x.narrow)
	default:
		*z = vector{wide: m.wides.take(m.n), least: x.least, bits: x.bits}
		for i, value := range m.wideValues(x) {
			z.wide[i] = value.Magnitude().AsSigned()
			if z.wide[i].Hi < 0 { // 2¹²⁷ does not fit
				m.aside.Add(i)
			}
		}
	}
}

// compare sets z to what the comparison of x with y gives.
func (m *machine) compare(gives *formula.Outcomes, z, x, y *vector) {
	*z = vector{narrow: m.narrows.take(m.n), bits: 1}
	if x.fitsNarrow() && y.fitsNarrow() {
		block.Compare(z.narrow, m.narrowValues(x), m.narrowValues(y), gives[0], gives[1], gives[2])
	} else {
		block.Compare128(z.narrow, m.wideValues(x), m.wideValues(y), gives[0], gives[1], gives[2])
	}
}

// nonZero sets z to the divisor x, with a lower bound. It sets aside the rows where x is
// zero, and lends them another row's divisor, so that no kernel stops there.
func (m *machine) nonZero(z, x *vector) {
	*z = *x
	switch {
	case x.bits == 0:
		m.giveUp(z)
	case x.narrow != nil:
		least := block.Least(x.narrow)
		if least == 0 {
			z.narrow = withoutZeros(m, m.narrows.take(m.n), x.narrow, 1)
			least = block.Least(z.narrow)
		}
		z.least = bits.Len64(least) - 1
	case x.wide != nil && slices.Contains(x.wide, wide.Int128{}):
		z.wide = withoutZeros(m, m.wides.take(m.n), x.wide, one.same)
	}
}

// withoutZeros copies src with each zero replaced by another of its elements, or by unit
// if all are zero.
func withoutZeros[T element](m *machine, dst, src []T, unit T) []T {
	var zero T
	substitute := unit
	for _, x := range src {
		if x != zero {
			substitute = x
			break
		}
	}
	copy(dst, src)
	for i, x := range src {
		if x == zero {
			m.aside.Add(i)
			dst[i] = substitute
		}
	}
	return dst
}
