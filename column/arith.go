package column

import (
	"math/bits"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/wide"
)

// sum adds or subtracts two vectors that are not constants.
func (m *machine) sum(op formula.Op, x, y vector) vector {
	z := vector{bits: min(max(x.bits, y.bits)+1, wideBits+1)}
	if x.narrow != nil && y.narrow != nil && z.bits <= narrowBits {
		z.narrow = m.narrows.take(m.n)
		if op == formula.Add {
			_ = widemath.Add(z.narrow, x.narrow, y.narrow) // the bound rules out an overflow
		} else {
			_ = widemath.Sub(z.narrow, x.narrow, y.narrow)
		}
		return z
	}
	a, b := m.widened(x), m.widened(y)
	z.wide = m.wides.take(m.n)
	resume(m, z.wide, func(i int) error {
		if op == formula.Add {
			return widemathAdd128(z.wide[i:], a[i:], b[i:])
		}
		return widemathSub128(z.wide[i:], a[i:], b[i:])
	})
	return z
}

// extreme returns the lesser or the greater of two vectors that are not constants.
func (m *machine) extreme(op formula.Op, x, y vector) vector {
	z := vector{bits: max(x.bits, y.bits)}
	if x.narrow != nil && y.narrow != nil {
		z.narrow = m.narrows.take(m.n)
		if op == formula.Min {
			block.Min(z.narrow, x.narrow, y.narrow)
		} else {
			block.Max(z.narrow, x.narrow, y.narrow)
		}
		return z
	}
	a, b := m.widened(x), m.widened(y)
	z.wide = m.wides.take(m.n)
	for i := range z.wide {
		z.wide[i] = b[i]
		if a[i].Less(b[i]) == (op == formula.Min) {
			z.wide[i] = a[i]
		}
	}
	return z
}

// compare compares two vectors that are not constants.
func (m *machine) compare(x, y vector, gives *formula.Outcomes) vector {
	z := vector{narrow: m.narrows.take(m.n), bits: 1}
	if x.narrow != nil && y.narrow != nil {
		block.Compare(z.narrow, x.narrow, y.narrow, (*[3]int64)(gives))
		return z
	}
	a, b := m.widened(x), m.widened(y)
	for i := range z.narrow {
		z.narrow[i] = gives[a[i].Cmp(b[i])+1]
	}
	return z
}

// nonZero sets aside the rows where a divisor is zero, and finds its lower bound. Such
// rows, and null ones, borrow another row's divisor, so that no kernel stops there.
func (m *machine) nonZero(v vector) vector {
	switch {
	case v.bits == 0:
		return m.giveUp()
	case v.narrow != nil:
		least := block.Least(v.narrow)
		if least == 0 {
			v.narrow = withoutZeros(m, m.narrows.take(m.n), v.narrow, 1)
			least = block.Least(v.narrow)
		}
		v.least = bits.Len64(least) - 1
	case v.wide != nil:
		v.wide = withoutZeros(m, m.wides.take(m.n), v.wide, one.same)
	}
	return v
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
	for i, x := range src {
		if x == zero {
			m.aside.Add(i)
			x = substitute
		}
		dst[i] = x
	}
	return dst
}

// extend returns x in 256 bits.
func extend(x wide.Int128) wide.Int256 {
	return wide.Int256{W0: x.Lo, W1: uint64(x.Hi), W2: uint64(x.Hi >> 63), W3: x.Hi >> 63}
}
