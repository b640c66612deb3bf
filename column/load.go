package column

import (
	"math/bits"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// load returns an input's units in the pass's rows, as narrow as they allow, and measured.
func (m *machine) load(c *Column) *vector {
	switch c.layout {
	case constant:
		return m.loadConstant(c)
	case signed64, signed128:
		return m.loadSigned(c)
	case unsigned64:
		return m.loadUnsigned(firstWord(unitsOf[uint64](m, c)), 1)
	case unsigned128:
		return m.loadUnsigned(firstWord(unitsOf[wide.Uint128](m, c)), 2)
	case signed256, unsigned256:
		return m.load256(unitsOf[wide.Int256](m, c), c.layout == signed256)
	}
	panic(unknownLayout)
}

func (m *machine) loadConstant(c *Column) *vector {
	if c.taken || m.again != nil && c.valid.present() {
		m.locateEach(c, func(int, uint64) {})
	} else {
		m.findNulls(c)
	}
	magnitude, negative := c.constant.magnitude()
	return m.constantOf(magnitude[:], negative, wide.Uint256FromWords(magnitude).BitLen())
}

func (m *machine) loadSigned(c *Column) *vector {
	if v := m.lookUp(c); v != nil {
		return v
	}
	if c.layout == signed64 {
		return m.load64(unitsOf[int64](m, c))
	}
	return m.load128(unitsOf[wide.Int128](m, c))
}

// lookUp loads a gather from a table that is shorter than the block, by narrowing and
// measuring the table and not the rows. It returns nil if the column is no such thing.
func (m *machine) lookUp(c *Column) *vector {
	if !c.taken || !c.take.isPlain() || c.count == 0 || c.count > m.n || m.again != nil {
		return nil
	}
	table := block.Take[int64](&m.arena, c.count)
	var magnitudes uint64
	anyRows := block.For(isa.Generic) // the generic routines need no whole turns
	if c.layout == signed64 {
		copy(table, unitsAs[int64](c))
		magnitudes = anyRows.Magnitudes(table)
	} else {
		misfits := m.arena.Mask()
		magnitudes = anyRows.Narrow(table, unitsAs[wide.Int128](c), misfits)
		if !misfits.Empty() {
			return nil
		}
	}
	m.findNulls(c)
	v := m.ofNarrow(m.newNarrow(), bits.Len64(magnitudes))
	outOfRange := m.arena.Mask()
	m.do.Gather64(v.narrow, table, padded(m, c.take.rows), outOfRange)
	m.fail(outOfRange)
	return v
}

// What lies under a null must not widen the block, so each of these makes it zero.

func (m *machine) load64(units []int64) *vector {
	if m.fate != nil {
		units = m.narrowOf(m.cleared(m.ofNarrow(units, 64), &m.fate.null))
	}
	return m.measured(units)
}

func (m *machine) load128(units []wide.Int128) *vector {
	hasNulls := m.fate != nil && !m.fate.null.Empty()
	if hasNulls || !looksWide(units) {
		short, misfits := m.narrowed(units)
		switch fits := m.setAsideIfFew(misfits); {
		case fits && hasNulls && !areZero(short.narrow, &m.fate.null):
			return m.load64(short.narrow)
		case fits:
			return short
		}
	}
	if hasNulls {
		units = m.wideOf(m.cleared(m.ofWide(units, 128), &m.fate.null))
	}
	return m.ofWide(units, m.do.Length128(units))
}

// looksWide reports whether the first and the last row both need 128 bits. Two outliers
// there are too rare to matter.
func looksWide(units []wide.Int128) bool {
	first, last := units[0], units[len(units)-1]
	return first.Hi != int64(first.Lo)>>63 && last.Hi != int64(last.Lo)>>63
}

func (m *machine) load256(units []wide.Int256, signed bool) *vector {
	var extension int64
	if signed {
		extension = -1
	}
	short, misfits := m.newWide(), m.arena.Mask()
	m.do.Narrow256(short, firstWord(units), extension, misfits)
	if m.setAsideIfFew(misfits) {
		return m.load128(short)
	}
	x := m.work.Split(firstWord(units), 4, signed, 256)
	if m.fate != nil {
		x = m.work.Select(m.limbsOf(m.zero), &x, &m.fate.null)
	}
	m.work.Measure(&x)
	return m.ofLimbs(x, true)
}

// loadUnsigned loads units of one or two words. They nearly always fit with a sign too.
func (m *machine) loadUnsigned(units *int64, words int) *vector {
	v := m.ofNarrow(block.From[int64](units, m.n), 64)
	if words == 2 {
		v = m.ofWide(block.From[wide.Int128](units, m.n), 128)
	}
	topBitSet := m.negative(v)
	lost := m.fate.lost()
	topBitSet.Exclude(&lost)
	switch {
	case !topBitSet.Empty():
		return m.ofLimbs(m.work.Split(units, words, false, v.bits), true)
	case words == 1:
		return m.load64(v.narrow)
	}
	return m.load128(v.wide)
}
