package column

import (
	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// rounded does step i, which is a Quotient or a Root. If the caller wants narrow results,
// it may fail the rows that are not.
func (m *machine) rounded(i int, r kernel.Rounding, wantNarrow bool) vector {
	s := &m.plan.steps[i]
	m.collect(&m.over, s.Args)
	m.collect(&m.under, s.Divisors)
	m.radicand, m.rootUnder = m.radicand[:0], m.rootUnder[:0]
	switch {
	case s.Op == formula.Root:
		return m.root(i, r)
	case len(m.under) == 1 && m.under[0].is(1):
		return *m.multiplyOut(&m.over)
	}
	return m.quotient(i, r, wantNarrow)
}

// quotient does the last product, the division and the rounding together, in the quickest
// way that the block allows: one 64-bit mul-div, an estimate, one 128-bit mul-div, or long
// division on limbs.
func (m *machine) quotient(i int, r kernel.Rounding, wantNarrow bool) vector {
	m.shorten(&m.over, 2, narrowBits)
	m.shorten(&m.under, 1, narrowBits)

	// The quotient is below 2ⁿ in magnitude, so rounding it gives at most 2ⁿ.
	_, overBits := m.over.bounds()
	underLeast, underBits := m.under.bounds()
	n := max(overBits-underLeast, 0)
	oneMulDiv := m.over.fitsNarrow(2) && m.under.fitsNarrow(1)
	if !oneMulDiv || n >= narrowBits && !wantNarrow {
		units, length := m.estimate(i, r)
		if units != nil {
			return vector{form: inNarrow, narrow: units, bits: min(n, length) + 1}
		}
		n = min(n, length)
	}
	if oneMulDiv && (n < narrowBits || wantNarrow) {
		if units := m.mulDiv(r); units != nil {
			return vector{form: inNarrow, narrow: units, bits: min(n, narrowBits) + 1}
		}
	}
	if !m.do.Assembly && overBits <= 2*wideBits && underBits <= wideBits && n < wideBits {
		m.shorten(&m.over, 2, wideBits)
		m.shorten(&m.under, 1, wideBits)
		if m.over.fitsWide(2) && m.under.fitsWide(1) {
			if units := m.mulDiv128(r); units != nil {
				return vector{form: inWide, wide: units, bits: n + 1}
			}
		}
	}
	var inexact *block.Mask
	if r == kernel.Exact {
		inexact = m.arena.Mask()
		defer m.fail(inexact)
	}
	return m.longDivision(r, inexact)
}

// longDivision multiplies out the machine's quotient, and divides it on limbs.
func (m *machine) longDivision(r kernel.Rounding, inexact *block.Mask) vector {
	n, d := m.multiplyOut(&m.over), m.multiplyOut(&m.under)
	q, ok := m.work.Quotient(m.limbsOf(n), m.limbsOf(d), r, inexact)
	if !ok {
		return m.giveUp()
	}
	return ofLimbs(q)
}

// operands returns the machine's quotient as a·b/d, where a is a constant only if b is.
func (m *machine) operands(r kernel.Rounding) (a, b, d *vector) {
	a, b = m.over[0], m.small(1)
	if len(m.over) == 2 {
		b = m.over[1]
	}
	if a.constant() {
		a, b = b, a
	}
	if r == kernel.Exact && m.fate != nil { // the kernel might stop at each row that has no value
		lost := m.arena.Mask()
		*lost = m.fate.lost()
		a = m.temporary(m.choose(lost, m.small(0), a))
	}
	return a, b, m.under[0]
}

func (m *machine) mulDiv(r kernel.Rounding) []int64 {
	x, y, z := m.operands(r)
	dst, a := m.newNarrow(), m.narrowOf(x)
	return resume(m, dst, func(i int) error {
		switch {
		case y.constant() && z.constant():
			return widemath.MulRatio(dst[i:], a[i:], int64(y.same.Lo), int64(z.same.Lo), r)
		case z.constant():
			return widemath.MulDiv(dst[i:], a[i:], m.narrowOf(y)[i:], int64(z.same.Lo), r)
		case y.constant():
			return widemath.DivEach(dst[i:], a[i:], int64(y.same.Lo), m.narrowOf(z)[i:], r)
		}
		return widemath.MulDivEach(dst[i:], a[i:], m.narrowOf(y)[i:], m.narrowOf(z)[i:], r)
	})
}

func (m *machine) mulDiv128(r kernel.Rounding) []wide.Int128 {
	x, y, z := m.operands(r)
	dst, a := m.newWide(), m.wideOf(x)
	return resume(m, dst, func(i int) error {
		switch {
		case y.constant() && z.constant():
			return widemath.MulRatio128(dst[i:], a[i:], y.same, z.same, r)
		case z.constant():
			return widemath.MulDiv128(dst[i:], a[i:], m.wideOf(y)[i:], z.same, r)
		}
		return widemath.MulDivEach128(dst[i:], a[i:], m.wideOf(y)[i:], m.wideOf(z)[i:], r)
	})
}

// resume calls a kernel on the rest of the block until all is done, and returns dst. A row
// that stops the kernel fails, and is zero. If many do, it returns nil.
func resume[T int64 | wide.Int128](m *machine, dst []T, kernel func(from int) error) []T {
	var failed block.Mask
	for from, stops := 0, 0; from < m.n; from++ {
		err := kernel(from)
		if err == nil {
			break
		}
		if stops++; stops > m.n/rowsPerStop {
			return nil
		}
		from += failedAt(err)
		failed.Add(from)
		clear(dst[from : from+1])
	}
	m.fail(&failed)
	return dst
}

// A kernel that stops and starts again loses about as much as this many rows do on limbs.
const rowsPerStop = 24
