package column

import (
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/wide"
)

// A condition is a mask of the rows where it holds. None has a row past the pass's last.

func (m *machine) complement(rows *block.Mask) *block.Mask {
	others := m.arena.Mask()
	*others = m.all
	others.Exclude(rows)
	return others
}

// order returns the rows where x is below y, and those where it is above.
func (m *machine) order(x, y *vector) (below, above *block.Mask) {
	below, above = m.arena.Mask(), m.arena.Mask()
	switch {
	case x.constant() && y.constant():
		if x.same.Less(y.same) {
			*below = m.all
		} else if x.same != y.same {
			*above = m.all
		}
	case x.fitsNarrow() && y.fitsNarrow():
		m.do.Order(m.narrowOf(x), m.narrowOf(y), below, above)
	case x.fitsWide() && y.fitsWide():
		m.do.Order128(m.wideOf(x), m.wideOf(y), below, above)
	case y.is(0):
		m.do.Signs(m.work.Floats(m.limbsOf(x)), below, above)
	default:
		difference := m.sum(x, y, minus)
		m.do.Signs(m.work.Floats(m.limbsOf(difference)), below, above)
	}
	return below, above
}

// negative returns the rows where x is below zero.
func (m *machine) negative(x *vector) *block.Mask {
	if x.nonNegative {
		return m.arena.Mask()
	}
	below, _ := m.order(x, m.zero)
	x.nonNegative = below.Empty()
	return below
}

// truthOf returns the rows where x is not zero.
func (m *machine) truthOf(x *vector) *block.Mask {
	if x.truth == nil {
		below, above := m.order(x, m.zero)
		below.Include(above)
		x.truth = below
	}
	return x.truth
}

func (m *machine) compare(gives formula.Outcomes, x, y *vector) *vector {
	if y.is(0) && gives.Below && gives.Above && !gives.Equal { // which && and || ask of their operands
		return m.ofTruth(m.truthOf(x))
	}
	below, above := m.order(x, y)
	holds := m.arena.Mask()
	if gives.Equal {
		*holds = m.all
	}
	if gives.Below != gives.Equal {
		holds.Flip(below)
	}
	if gives.Above != gives.Equal {
		holds.Flip(above)
	}
	return m.ofTruth(holds)
}

// present returns whether the operands of the step in hand are not null.
func (m *machine) present() *vector {
	operands := m.fate.orNone()
	aside := operands.aside
	aside.Exclude(&operands.null)
	m.fate = nil
	m.setAside(&aside)
	return m.ofTruth(m.complement(&operands.null))
}

func (m *machine) lesser(x, y *vector) *vector {
	if x.fitsNarrow() && y.fitsNarrow() {
		z := m.ofNarrow(m.newNarrow(), max(x.bits, y.bits))
		m.do.Min(z.narrow, m.narrowOf(x), m.narrowOf(y))
		return z
	}
	below, _ := m.order(x, y)
	return m.choose(below, x, y)
}

func (m *machine) greater(x, y *vector) *vector {
	if x.fitsNarrow() && y.fitsNarrow() {
		z := m.ofNarrow(m.newNarrow(), max(x.bits, y.bits))
		m.do.Max(z.narrow, m.narrowOf(x), m.narrowOf(y))
		return z
	}
	_, above := m.order(x, y)
	return m.choose(above, x, y)
}

// branch does a Select among these steps.
func (m *machine) branch(condition, x, y int) *vector {
	first := m.truthOf(m.values[condition])
	m.fate = m.chosen(first, m.fates[condition], m.fates[x], m.fates[y])
	// A divisor is not zero in any row, so it will do as the spare too.
	switch formula.Spare {
	case m.plan.steps[x].Op:
		return m.values[y]
	case m.plan.steps[y].Op:
		return m.values[x]
	}
	return m.choose(first, m.values[x], m.values[y])
}

// cleared returns v with zeros in some rows.
func (m *machine) cleared(v *vector, rows *block.Mask) *vector {
	const rowsPerStore = 16 // a copy and a few stores are quicker than a choice in every row
	switch count := rows.Count(); {
	case count == 0 || count > m.n/rowsPerStore:
	case v.form == inNarrow && areZero(v.narrow, rows): // as they are in a product with a null
		return v
	case v.form == inNarrow:
		return m.ofNarrow(withZeros(m.newNarrow(), v.narrow, rows), v.bits)
	case v.form == inWide:
		return m.ofWide(withZeros(m.newWide(), v.wide, rows), v.bits)
	}
	return m.choose(rows, m.zero, v)
}

func areZero(values []int64, rows *block.Mask) bool {
	var union int64
	for i := range rows.All {
		union |= values[i]
	}
	return union == 0
}

func withZeros[T int64 | wide.Int128](dst, src []T, rows *block.Mask) []T {
	var zero T
	copy(dst, src)
	for i := range rows.All {
		dst[i] = zero
	}
	return dst
}

// choose returns x in the rows of first, and y in the others.
func (m *machine) choose(first *block.Mask, x, y *vector) *vector {
	var z *vector
	switch length := max(x.bits, y.bits); {
	case x == y || *first == m.all || x.constant() && y.constant() && x.same == y.same:
		return x
	case first.Empty():
		return y
	case x.isTruth() && y.isTruth():
		z = m.ofTruth(m.arena.Mask())
		z.truth.Choose(first, m.truthOf(x), m.truthOf(y))
	case x.fitsNarrow() && y.fitsNarrow():
		z = m.ofNarrow(m.newNarrow(), length)
		m.do.Select(z.narrow, m.narrowOf(x), m.narrowOf(y), first)
	case x.fitsWide() && y.fitsWide():
		z = m.ofWide(m.newWide(), length)
		m.do.Select128(z.wide, m.wideOf(x), m.wideOf(y), first)
	default:
		z = m.ofLimbs(m.work.Select(m.limbsOf(x), m.limbsOf(y), first), true)
	}
	z.least, z.nonNegative = min(x.least, y.least), x.nonNegative && y.nonNegative
	return z
}
