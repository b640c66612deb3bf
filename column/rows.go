package column

import (
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/wide"
)

// These find an input's rows for a pass. They mark those that are null, and fail those whose
// index is out of range.

// unitsOf returns the pass's rows of a column whose elements are as large as a T.
func unitsOf[T wide.Integer](m *machine, c *Column) []T {
	units := unitsAs[T](c)
	if m.again == nil && !c.taken {
		m.findNulls(c)
		return padded(m, units)
	}
	dst := block.Take[T](&m.arena, m.n)
	if m.again == nil && c.take.inner == nil {
		m.findNulls(c)
		outOfRange := m.arena.Mask()
		block.Gather(dst, units, padded(m, c.take.rows), outOfRange)
		m.fail(outOfRange)
		return dst
	}
	clear(dst)
	m.locateEach(c, func(i int, place uint64) { dst[i] = units[place] })
	return dst
}

// locateEach goes through the pass's rows one by one, and yields the place of each that has units.
func (m *machine) locateEach(c *Column, yield func(i int, place uint64)) {
	var nulls, outOfRange block.Mask
	for i := range m.n {
		row := m.from + min(i, m.count-1)
		if m.again != nil {
			row = m.again[min(i, len(m.again)-1)]
		}
		switch place, f := c.locate(row); f {
		case found:
			yield(i, place)
		case foundNull:
			nulls.Add(i)
		case outOfRangeIndex:
			outOfRange.Add(i)
		default:
			panic(unknownFinding)
		}
	}
	m.makeNull(&nulls)
	m.fail(&outOfRange)
}

// findNulls marks an input's null rows on a first pass.
func (m *machine) findNulls(c *Column) {
	switch {
	case c.taken && !c.take.isPlain():
		m.locateEach(c, func(int, uint64) {})
	case c.valid.present():
		nulls := m.arena.Mask()
		c.valid.addNulls(nulls, m.from, m.count)
		for i := m.count; i < m.n && nulls.Has(m.count-1); i++ {
			nulls.Add(i)
		}
		m.makeNull(nulls)
	}
}

// padded returns the block's rows of a slice, in whole turns.
func padded[T any](m *machine, s []T) []T {
	s = s[m.from:][:m.count]
	block.NoteRead(s)
	if m.count == m.n {
		return s
	}
	dst := block.Take[T](&m.arena, m.n)
	for i := copy(dst, s); i < len(dst); i++ {
		dst[i] = s[m.count-1]
	}
	return dst
}
