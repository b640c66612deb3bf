package column

import (
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/wide"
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
			_, finding := c.take.follow(m.from + i)
			switch finding {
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

// load sets v to an input's units in the block, as narrow as they allow, and measured.
func (m *machine) load(v *vector, c *Column) {
	switch {
	case c.layout == constant:
		x, err := as[wide.Int128](c.constant)
		m.loadConstant(v, x, err == nil)
		return
	case c.layout != signed64 && c.layout != signed128:
		m.giveUp(v)
		return
	case c.taken && m.lookUp(v, c):
		return
	case c.layout == signed64:
		*v = vector{narrow: unitsOf(m, c, unitsAs[int64](c), &m.narrows), borrowed: !c.taken}
	default:
		*v = vector{wide: unitsOf(m, c, unitsAs[wide.Int128](c), &m.wides), borrowed: !c.taken}
	}
	// What lies under a null must not widen the block.
	hidesGarbage := c.valid.present() || c.taken && c.take.valid.present()
	if m.narrow(v, m.n/rowsPerOutlier) && !hidesGarbage {
		return
	}
	if hidesGarbage {
		m.zero(v, &m.null)
	}
	if v.narrow != nil {
		v.bits = block.Length(v.narrow)
	} else {
		v.bits = block.Length128(v.wide)
	}
}

func (m *machine) loadConstant(v *vector, x wide.Int128, fits bool) {
	if fits {
		*v = same(x)
	} else {
		m.giveUp(v)
	}
}

// lookUp loads a gather from a table that is shorter than the block, by narrowing and
// measuring the table and not the rows. It reports whether the column allows that.
func (m *machine) lookUp(v *vector, c *Column) bool {
	if c.count > m.n || c.take.inner != nil || c.take.valid.present() {
		return false
	}
	var table []int64
	var length int
	if c.layout == signed64 {
		table = unitsAs[int64](c)
		length = block.Length(table)
	} else {
		table = m.narrows.take(c.count)
		length = block.Narrow(table, unitsAs[wide.Int128](c), &m.marks)
		if !m.marks.Empty() {
			return false
		}
	}
	*v = vector{narrow: m.narrows.take(m.n), bits: length}
	block.Gather64(v.narrow, table, c.take.rows[m.from:][:m.n], &m.marks)
	m.aside.Include(&m.marks)
	return true
}

// unitsOf returns the block's rows of a column that has these units.
func unitsOf[T element](m *machine, c *Column, units []T, memory *arena[T]) []T {
	if !c.taken {
		return units[m.from:][:m.n]
	}
	dst := memory.take(m.n)
	if c.take.inner == nil {
		block.Gather(dst, units, c.take.rows[m.from:][:m.n], &m.marks)
		m.aside.Include(&m.marks)
		return dst
	}
	clear(dst)
	for i := range dst {
		index, finding := c.take.follow(m.from + i)
		if finding == found {
			dst[i] = units[index]
		}
	}
	return dst
}
