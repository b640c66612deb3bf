package column

import (
	"math/bits"

	"github.com/widemath/widemath/internal/block"
)

// findNulls marks the block's null rows.
func (m *machine) findNulls() {
	for k := range m.inputs {
		c := &m.inputs[k]
		if c.valid.present() {
			c.valid.addNulls(&m.null, m.from, m.n)
		}
		// A gather that only reads units has no nulls, and finds its own bad indices.
		if !c.taken || c.take.inner == nil && !c.take.valid.present() {
			continue
		}
		for i := range m.n {
			switch _, finding := c.take.follow(m.from + i); finding {
			case foundNull:
				m.null.Add(i)
			case outOfRange:
				m.aside.Add(i)
			}
		}
	}
}

// A row set aside costs about as much as this many rows lose by being worked in 128 bits
// and not 64. So a block with fewer than one outlier in so many stays narrow.
const rowsPerOutlier = 48

// load returns an input's units in the block, as narrow as they allow, and measured.
func (m *machine) load(c *Column) vector {
	var v vector
	switch c.layout {
	case constant:
		if x, fits := c.constant128(); fits {
			return same(x)
		}
		return m.giveUp()
	case units64:
		v.narrow = unitsOf(m, c, c.narrow(), &m.narrows)
	case units128:
		v.wide = unitsOf(m, c, c.wide(), &m.wides)
		v = m.narrowed(v, m.n/rowsPerOutlier)
		if v.narrow != nil && m.null.Empty() {
			return v
		}
	}
	v = m.without(&m.null, v) // what lies under a null must not widen the block
	if v.narrow != nil {
		v.bits = bits.Len64(block.Magnitudes(v.narrow))
	} else {
		v.bits = block.Length128(v.wide)
	}
	return v
}

// unitsOf returns the block's rows of a column that has these units.
func unitsOf[T element](m *machine, c *Column, units []T, memory *arena[T]) []T {
	if !c.taken {
		return units[m.from:][:m.n]
	}
	var zero T
	dst := memory.take(m.n)
	if c.take.inner != nil {
		for i := range dst {
			dst[i] = zero
			if index, finding := c.take.follow(m.from + i); finding == found {
				dst[i] = units[index]
			}
		}
		return dst
	}
	for i, index := range c.take.rows[m.from:][:len(dst)] {
		if uint64(index) < uint64(len(units)) {
			dst[i] = units[index]
		} else {
			dst[i] = zero
			m.aside.Add(i)
		}
	}
	return dst
}
