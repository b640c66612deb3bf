package column

import "math"

// Take returns the column whose row i is c's row rows[i], such as a rate by currency.
// An index past the end of c fails its row with [kernel.ErrDomain].
func (c Column) Take(rows []uint32) Column {
	g := gather{rows: rows, count: uint64(c.length()), valid: c.valid}
	if c.length() == anyLength {
		g.count = math.MaxUint64
		if c.valid.present() {
			g.count = c.valid.capacity()
		}
	}
	if c.taken {
		g.inner = new(c.take)
	}
	c.taken, c.take, c.valid = true, g, bitmap{}
	return c
}

// A gather is one call of Take, with what it needs to know of the column below it.
type gather struct {
	rows  []uint32
	count uint64  // the rows of that column
	valid bitmap  // its bitmap
	inner *gather // its own Take, if it has one
}

// isPlain reports whether a row's index leads straight to units, which are never null.
func (g *gather) isPlain() bool { return g.inner == nil && !g.valid.present() }

// What following a row through a gather can find.
type finding uint8

const (
	found finding = iota
	foundNull
	outOfRangeIndex
)

const unknownFinding = "column: no case for this finding"

// follow returns the place of a row among the units, or the index that is out of range.
func (g *gather) follow(row int) (uint32, finding) {
	index := g.rows[row]
	switch {
	case uint64(index) >= g.count:
		return index, outOfRangeIndex
	case g.valid.present() && !g.valid.has(uint64(index)):
		return index, foundNull
	case g.inner != nil:
		return g.inner.follow(int(index))
	}
	return index, found
}
