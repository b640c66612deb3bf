package column

import (
	"slices"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// product returns the product of some steps.
func (m *machine) product(steps []int) vector { return m.reduce(steps, 1)[0] }

// reduce returns exactly count vectors, longest first, whose product is that of some
// steps. They last until the next call. Multiplying the two shortest each time keeps the
// most work in 64 bits, and leaves two factors of about the same length.
func (m *machine) reduce(steps []int, count int) []vector {
	m.factors = m.factors[:0]
	constant := one
	for _, i := range steps {
		if v := m.values[i]; v.constant() {
			constant = m.multiply(constant, v)
		} else {
			m.insert(v)
		}
	}
	if constant.same != one.same {
		m.insert(constant)
	}
	for n := len(m.factors); n > count; n-- {
		x, y := m.factors[n-2], m.factors[n-1]
		m.factors = m.factors[:n-2]
		m.insert(m.multiply(x, y))
	}
	for len(m.factors) < count {
		m.factors = append(m.factors, one)
	}
	return m.factors
}

// insert adds a factor to the list, which is kept longest first.
func (m *machine) insert(v vector) {
	i := len(m.factors)
	for i > 0 && m.factors[i-1].bits < v.bits {
		i--
	}
	m.factors = slices.Insert(m.factors, i, v)
}

func (m *machine) multiply(x, y vector) vector {
	if x.constant() && y.constant() {
		z, err := x.same.Mul(y.same)
		if err != nil {
			return m.giveUp()
		}
		return same(z)
	}
	z := vector{least: x.least + y.least, bits: x.bits + y.bits}
	if x.fitsNarrow() && y.fitsNarrow() {
		a, b := m.spread(x).narrow, m.spread(y).narrow
		if z.bits <= narrowBits {
			z.narrow = m.narrows.take(m.n)
			block.Mul(z.narrow, a, b)
		} else {
			z.wide = m.wides.take(m.n)
			_ = widemath.MulWideInt(z.wide, a, b) // the slices conform
		}
		return z
	}
	a, b := m.widened(x), m.widened(y)
	z.wide = m.wides.take(m.n)
	if z.bits <= wideBits {
		for i := range z.wide {
			z.wide[i] = a[i].WrappingMul(b[i])
		}
		return z
	}
	for i := range z.wide {
		var err error
		if z.wide[i], err = a[i].Mul(b[i]); err != nil {
			m.aside.Add(i)
		}
	}
	z.bits = block.Length128(z.wide)
	return z
}

// quotient does a step's last product, its division and its rounding as one mul-div.
func (m *machine) quotient(s *formula.Step, r kernel.Rounding, wantNarrow bool) vector {
	if len(s.Divisors) == 0 {
		return m.product(s.Args)
	}
	d := m.product(s.Divisors)
	factors := m.reduce(s.Args, 2)
	a, b := factors[0], factors[1]
	if a.constant() {
		a, b = b, a
	}
	a = m.spread(a)
	if r == kernel.Exact {
		a = m.without(&m.null, a) // or the kernel might stop at each
	}
	// |a·b/d| < 2ⁿ, so rounding it gives at most 2ⁿ.
	n := max(a.bits+b.bits-d.least, 0)
	if a.fitsNarrow() && b.fitsNarrow() && d.fitsNarrow() && (n < narrowBits || wantNarrow) {
		return vector{narrow: m.mulDiv(a.narrow, b, d, r), bits: min(n, narrowBits) + 1}
	}
	return vector{wide: m.mulDiv128(m.widened(a), b, d, r), bits: min(n, wideBits) + 1}
}

func (m *machine) mulDiv(a []int64, b, d vector, r kernel.Rounding) []int64 {
	dst := m.narrows.take(m.n)
	resume(m, dst, func(i int) error {
		switch {
		case b.constant() && d.constant():
			return widemath.MulRatio(dst[i:], a[i:], int64(b.same.Lo), int64(d.same.Lo), r)
		case d.constant():
			return widemath.MulDiv(dst[i:], a[i:], b.narrow[i:], int64(d.same.Lo), r)
		case b.constant():
			return widemath.DivEach(dst[i:], a[i:], int64(b.same.Lo), d.narrow[i:], r)
		}
		return widemath.MulDivEach(dst[i:], a[i:], b.narrow[i:], d.narrow[i:], r)
	})
	return dst
}

func (m *machine) mulDiv128(a []wide.Int128, b, d vector, r kernel.Rounding) []wide.Int128 {
	dst := m.wides.take(m.n)
	switch {
	case b.constant() && d.constant():
		resume(m, dst, func(i int) error { return widemathMulRatio128(dst[i:], a[i:], b.same, d.same, r) })
	case d.constant():
		b := m.widened(b)
		resume(m, dst, func(i int) error { return widemathMulDiv128(dst[i:], a[i:], b[i:], d.same, r) })
	default:
		b, d := m.widened(b), m.widened(d)
		resume(m, dst, func(i int) error { return widemathMulDivEach128(dst[i:], a[i:], b[i:], d[i:], r) })
	}
	return dst
}
