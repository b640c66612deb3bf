package column

import (
	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// rounded does step i, which is a Quotient or a Root. If the caller wants narrow results,
// it may fail the rows that are not.
func (m *machine) rounded(i int, r kernel.Rounding, wantNarrow bool) *vector {
	s := &m.plan.steps[i]
	m.collect(&m.over, s.Args)
	m.collect(&m.under, s.Divisors)
	m.radicand, m.rootUnder = m.radicand[:0], m.rootUnder[:0]
	switch {
	case s.Op == formula.Root:
		return m.root(i, r)
	case len(m.under) == 1 && m.under[0].is(1):
		return m.multiplyOut(&m.over, true)
	}
	return m.quotient(i, r, wantNarrow)
}

// quotient does the last product, the division and the rounding together, in the quickest
// way that the block allows: one 64-bit mul-div, an estimate, one 128-bit mul-div, one of
// 256 bits, or long division on limbs.
func (m *machine) quotient(i int, r kernel.Rounding, wantNarrow bool) *vector {
	m.shorten(&m.over, 2, narrowBits)
	m.shorten(&m.under, 1, narrowBits)

	// The quotient is below 2ⁿ in magnitude, so rounding it gives at most 2ⁿ.
	_, overBits := m.over.bounds()
	underLeast, underBits := m.under.bounds()
	n := max(overBits-underLeast, 0)
	oneMulDiv := m.over.fitsNarrow(2) && m.under.fitsNarrow(1)
	if !oneMulDiv || n >= narrowBits && !wantNarrow {
		units, length := m.estimate(i, r)
		n = min(n, length)
		if units != nil {
			return m.ofNarrow(units, n+1)
		}
	}
	if oneMulDiv && (n < narrowBits || wantNarrow) {
		if units, stops := m.mulDiv(r); units != nil {
			m.fail(stops)
			return m.ofNarrow(units, min(n, narrowBits)+1)
		}
	}
	if m.suitsMulDiv128(overBits, underBits) && (n < wideBits || m.guess() < surelyWide) {
		// A stop may be an overflow of 128 bits, which is no failure.
		if units, stops := m.mulDiv128(r); units != nil && m.setAsideIfFew(stops) {
			return m.ofWide(units, min(n, wideBits)+1)
		}
	}
	if q := m.mulDiv256(r); q != nil {
		return q
	}
	if r != kernel.Exact {
		return m.longDivision(r, nil)
	}
	inexact := m.arena.Mask()
	q := m.longDivision(r, inexact)
	m.fail(inexact)
	return q
}

// If a typical result is below this, nearly all fit 128 bits.
const surelyWide = 0x1p120

// suitsMulDiv128 reports whether a 128-bit kernel is quicker than limbs, and if so leaves
// the machine's quotient as its operands. Beside assembly, only its vector routines are.
func (m *machine) suitsMulDiv128(overBits, underBits int) bool {
	mostOver, mostFactor := 2*wideBits, wideBits
	switch m.backend {
	case isa.AVX512:
		mostOver, mostFactor = 2*bounds.PairBits, bounds.PairBits
	case isa.AVX2:
		mostOver, mostFactor = bounds.ProductBitsAVX2, bounds.PairBitsAVX2
	case isa.NEON, isa.Generic:
	default:
		panic("column: no case for this backend")
	}
	if overBits > mostOver || underBits > mostFactor || m.again != nil || m.over.hasLimbs() || m.under.hasLimbs() {
		return false
	}
	m.shorten(&m.over, 2, mostFactor)
	m.shorten(&m.under, 1, mostFactor)
	return m.over.fitsWide(2) && m.under.fitsWide(1) && m.over[0].bits <= mostFactor
}

// longDivision multiplies out the machine's quotient, and divides it on limbs.
func (m *machine) longDivision(r kernel.Rounding, inexact *block.Mask) *vector {
	n, d := m.multiplyOut(&m.over, false), m.multiplyOut(&m.under, false)
	if d.is(1) {
		return n
	}
	return m.ofLimbs(m.work.Quotient(m.limbsOf(n), m.limbsOf(d), r, inexact))
}

// operands returns the machine's quotient as a·b/d, where a is a constant only if b is.
func (m *machine) operands(r kernel.Rounding) (a, b, d *vector) {
	a, b = m.over[0], m.one
	if len(m.over) == 2 {
		b = m.over[1]
	}
	if a.constant() {
		a, b = b, a
	}
	if r == kernel.Exact && m.fate != nil { // the kernel might stop at each row that has no value
		lost := m.arena.Mask()
		*lost = m.fate.lost()
		a = m.cleared(a, lost)
	}
	return a, b, m.under[0]
}

func (m *machine) mulDiv(r kernel.Rounding) (units []int64, stops *block.Mask) {
	x, y, z := m.operands(r)
	dst, a := m.newNarrow(), m.narrowOf(x)
	return untilDone(m, dst, func(i int) error {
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

func (m *machine) mulDiv128(r kernel.Rounding) (units []wide.Int128, stops *block.Mask) {
	x, y, z := m.operands(r)
	dst, a := m.newWide(), m.wideOf(x)
	return untilDone(m, dst, func(i int) error {
		switch {
		case y.constant() && z.constant():
			return widemath.MulRatio128(dst[i:], a[i:], y.same, z.same, r)
		case z.constant():
			return widemath.MulDiv128(dst[i:], a[i:], m.wideOf(y)[i:], z.same, r)
		}
		return widemath.MulDivEach128(dst[i:], a[i:], m.wideOf(y)[i:], m.wideOf(z)[i:], r)
	})
}

// untilDone calls a kernel on the rest of the block until all is done. It returns dst and the
// rows that stopped the kernel, which are zero there. If many do, it returns nil.
func untilDone[T int64 | wide.Int128](m *machine, dst []T, kernel func(from int) error) (units []T, stops *block.Mask) {
	stops = m.arena.Mask()
	for from := 0; from < m.n; from++ {
		err := kernel(from)
		if err == nil {
			break
		}
		if stops.Count() >= m.n/rowsPerStop {
			return nil, nil
		}
		from += failedAt(err)
		stops.Add(from)
		clear(dst[from : from+1])
	}
	return dst, stops
}

// A kernel that stops and starts again loses about as much as this many rows do on limbs.
const rowsPerStop = 24
