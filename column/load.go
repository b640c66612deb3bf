package column

import (
	"math/bits"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// load returns an input's units in the pass's rows, as narrow as they allow, and measured.
func (m *machine) load(c *Column) *vector {
	if m.again != nil {
		return m.loadAgain(c)
	}
	m.findNulls(c)
	switch c.layout {
	case constant:
		m.checkIndices(c)
		x := &c.constant.magnitude
		return m.constantOf([]uint64{x.W0, x.W1, x.W2, x.W3}, c.constant.negative, x.BitLen())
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

// findNulls marks an input's null rows.
func (m *machine) findNulls(c *Column) {
	mayBeNull := c.taken && c.take.mayBeNull()
	if !mayBeNull && !c.valid.present() {
		return
	}
	var nulls block.Mask
	if c.valid.present() {
		c.valid.addNulls(&nulls, m.from, m.count)
	}
	if mayBeNull {
		for i := range m.count {
			if _, finding := c.take.follow(m.from + i); finding == foundNull {
				nulls.Add(i)
			}
		}
	}
	for i := m.count; i < m.n && nulls.Has(m.count-1); i++ {
		nulls.Add(i)
	}
	m.makeNull(&nulls)
}

// checkIndices fails the rows that Take finds out of range. Only constants need that: for
// other columns it comes with gathering their units.
func (m *machine) checkIndices(c *Column) {
	var outOfRange block.Mask
	for i := 0; c.taken && i < m.count; i++ {
		if _, finding := c.take.follow(m.from + i); finding == outOfRangeIndex {
			outOfRange.Add(i)
		}
	}
	m.fail(&outOfRange)
}

// padded returns the block's rows of a slice, in whole turns.
func padded[T any](m *machine, s []T) []T {
	s = s[m.from:][:m.count]
	block.NoteRead(s)
	if m.count == m.n {
		return s
	}
	dst := block.Take[T](&m.arena, m.n)
	block.Fill(dst[copy(dst, s):], s[m.count-1])
	return dst
}

// unitsOf returns the block's rows of a column whose elements are as large as a T.
func unitsOf[T wide.Integer](m *machine, c *Column) []T {
	units := unitsAs[T](c)
	if !c.taken {
		return padded(m, units)
	}
	dst, outOfRange := block.Take[T](&m.arena, m.n), m.arena.Mask()
	if c.take.inner == nil {
		block.Gather(dst, units, padded(m, c.take.rows), outOfRange)
		m.fail(outOfRange)
		return dst
	}
	clear(dst)
	for i := range dst {
		index, finding := c.take.follow(m.from + min(i, m.count-1))
		if finding == found {
			dst[i] = units[index]
		}
	}
	m.checkIndices(c)
	return dst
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
	if !c.taken || c.take.mayBeNull() || c.count == 0 || c.count > m.n {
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
	v := m.ofNarrow(m.newNarrow(), bits.Len64(magnitudes))
	outOfRange := m.arena.Mask()
	m.do.Gather64(v.narrow, table, padded(m, c.take.rows), outOfRange)
	m.fail(outOfRange)
	return v
}

// What lies under a null must not widen the block, so each of these makes it zero.

func (m *machine) load64(units []int64) *vector {
	if m.fate != nil {
		cleared := m.newNarrow()
		m.do.Select(cleared, block.Zeros[:m.n], units, &m.fate.null)
		units = cleared
	}
	return m.measured(units)
}

func (m *machine) load128(units []wide.Int128) *vector {
	hasNulls := m.fate != nil && !m.fate.null.Empty()
	if hasNulls || !looksWide(units) {
		short, misfits := m.narrowed(units)
		switch fits := m.setAsideIfFew(misfits); {
		case fits && hasNulls:
			return m.load64(short.narrow)
		case fits:
			return short
		}
	}
	if hasNulls {
		cleared := m.newWide()
		m.do.Select128(cleared, block.Zeros128[:m.n], units, &m.fate.null)
		units = cleared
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

// loadAgain is load for the few rows of a second pass, which it reads one by one.
func (m *machine) loadAgain(c *Column) *vector {
	var nulls, failed block.Mask
	units := block.Take[wide.Int256](&m.arena, m.n)
	for k, i := range m.again {
		x, err := c.read(m.from + int(i))
		if err == ErrNull {
			nulls.Add(k)
		} else if err != nil {
			failed.Add(k)
		}
		units[k] = x.words()
	}
	for k := len(m.again); k < m.n; k++ {
		units[k] = units[k-1]
	}
	m.makeNull(&nulls)
	m.fail(&failed)
	unsigned := c.layout == unsigned256 || c.layout == constant && !c.constant.negative
	return m.load256(units, !unsigned)
}
