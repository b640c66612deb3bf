package column

import (
	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// quotient does a step's last product, its division and its rounding together, in the
// quickest way that the block allows: one 64-bit mul-div, an estimate, or one 128-bit
// mul-div. If the caller wants narrow results, it may set aside those that are not.
func (m *machine) quotient(z *vector, s *formula.Step, r kernel.Rounding, wantNarrow bool) {
	if len(s.Divisors) == 0 {
		m.multiplyAll(z, s.Args)
		return
	}
	m.collect(&m.over, s.Args)
	m.collect(&m.under, s.Divisors)
	m.shorten(&m.over, 2, narrowBits)
	m.shorten(&m.under, 1, narrowBits)

	// The quotient is below 2ⁿ in magnitude, so rounding it gives at most 2ⁿ.
	_, overBits := m.over.bounds()
	underLeast, _ := m.under.bounds()
	n := max(overBits-underLeast, 0)
	if m.over.fitsNarrow(2) && m.under.fitsNarrow(1) && (n < narrowBits || wantNarrow) {
		*z = vector{narrow: m.mulDiv(r), bits: min(n, narrowBits) + 1}
		return
	}
	units := m.estimate(r)
	if units != nil {
		*z = vector{narrow: units, bits: min(n, surelyDoubtful) + 1}
		return
	}
	m.shorten(&m.over, 2, anyBits)
	m.shorten(&m.under, 1, anyBits)
	*z = vector{wide: m.mulDiv128(r), bits: min(n, wideBits) + 1}
}

// operands returns the machine's quotient as a·b/d, where a is no constant.
func (m *machine) operands(r kernel.Rounding) (a, b, d *vector) {
	first, b := m.over[0], &one
	if len(m.over) == 2 {
		b = m.over[1]
	}
	if first.constant() {
		first, b = b, first
	}
	a = m.temporary()
	*a = *first
	m.spread(a)
	if r == kernel.Exact { // the kernel might stop at each null row
		a.borrowed = true // so it is copied, as its memory may be a divisor's too
		m.zero(a, &m.null)
	}
	return a, b, m.under[0]
}

func (m *machine) mulDiv(r kernel.Rounding) []int64 {
	a, b, d := m.operands(r)
	dst := m.narrows.take(m.n)
	resume(m, dst, func(i int) error {
		switch {
		case b.constant() && d.constant():
			return widemath.MulRatio(dst[i:], a.narrow[i:], int64(b.same.Lo), int64(d.same.Lo), r)
		case d.constant():
			return widemath.MulDiv(dst[i:], a.narrow[i:], b.narrow[i:], int64(d.same.Lo), r)
		case b.constant():
			return widemath.DivEach(dst[i:], a.narrow[i:], int64(b.same.Lo), d.narrow[i:], r)
		}
		return widemath.MulDivEach(dst[i:], a.narrow[i:], b.narrow[i:], d.narrow[i:], r)
	})
	return dst
}

func (m *machine) mulDiv128(r kernel.Rounding) []wide.Int128 {
	x, y, z := m.operands(r)
	dst, a := m.wides.take(m.n), m.wideValues(x)
	switch {
	case y.constant() && z.constant():
		resume(m, dst, func(i int) error { return widemath.MulRatio128(dst[i:], a[i:], y.same, z.same, r) })
	case z.constant():
		b := m.wideValues(y)
		resume(m, dst, func(i int) error { return widemath.MulDiv128(dst[i:], a[i:], b[i:], z.same, r) })
	default:
		b, d := m.wideValues(y), m.wideValues(z)
		resume(m, dst, func(i int) error { return widemath.MulDivEach128(dst[i:], a[i:], b[i:], d[i:], r) })
	}
	return dst
}
