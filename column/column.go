package column

import (
	"math"
	"unsafe"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

// Units is the type of a column's elements.
type Units interface{ ~int64 | wide.Int128 }

// A Column is a view of decimals that share a scale. It copies nothing, so it sees later
// changes to the slices that it was made from. The zero Column has no rows.
//
// Making a Column cannot fail. The call that uses it reports a bad scale, bitmap or index.
type Column struct {
	units    unsafe.Pointer // the first of count elements, of the layout's type
	count    int
	constant wide.Uint256 // the magnitude of a constant
	negative bool         // its sign
	layout   layout
	scale    fixed.Scale
	taken    bool   // whether take applies
	take     gather // the last call of Take
	valid    bitmap // of the rows as they are after that
}

type layout uint8

const (
	units64 layout = iota
	units128
	constant
)

// A gather is one call of Take, with what it needs to know of the column below it.
type gather struct {
	rows  []uint32
	count uint64  // the rows of that column
	valid bitmap  // its bitmap
	inner *gather // its own Take, if it has one
}

// Of returns a view of the decimals units[i]·10^−s.
func Of[T Units](units []T, s fixed.Scale) Column {
	c := Column{units: unsafe.Pointer(unsafe.SliceData(units)), count: len(units), scale: s}
	if unsafe.Sizeof(units[0]) == unsafe.Sizeof(wide.Int128{}) {
		c.layout = units128
	}
	return c
}

// Constant returns a column that is x in every row, and as long as the others in a call.
func Constant[T fixed.Integer](x fixed.Decimal[T]) Column {
	c := Column{layout: constant, scale: x.Scale(), negative: x.Sign() < 0}
	// The sign chooses a type that holds x.
	if c.negative {
		units, _ := wide.Convert[wide.Int256](x.Units())
		c.constant = units.Magnitude()
	} else {
		c.constant, _ = wide.Convert[wide.Uint256](x.Units())
	}
	return c
}

// WithValid returns c with Arrow's validity bitmap, in place of any that it had: row i is
// null unless bit offset+i is set, counting from the lowest bit of the first byte. As in
// Arrow, a nil bitmap means that no row is null.
//
// Before [Column.Take] it marks rows of the table, and after it rows of the result.
func (c Column) WithValid(bitmap []byte, offset int) Column {
	c.valid.bytes, c.valid.offset = bitmap, offset
	if bitmap == nil {
		c.valid.offset = 0
	}
	return c
}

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

// anyLength is the length of a constant.
const anyLength = -1

func (c *Column) length() int {
	switch {
	case c.taken:
		return len(c.take.rows)
	case c.layout == constant:
		return anyLength
	}
	return c.count
}

// narrow and wide return the units, for the layout that has them.
func (c *Column) narrow() []int64     { return unsafe.Slice((*int64)(c.units), c.count) }
func (c *Column) wide() []wide.Int128 { return unsafe.Slice((*wide.Int128)(c.units), c.count) }

// constant128 returns a constant's units, if they fit with their opposite.
func (c *Column) constant128() (x wide.Int128, ok bool) {
	x = wide.Int128{Lo: c.constant.W0, Hi: int64(c.constant.W1)}
	ok = c.constant.W2|c.constant.W3 == 0 && x.Hi >= 0
	if c.negative {
		x = wide.Int128{}.WrappingSub(x)
	}
	return x, ok
}

// What following a row through a gather can find.
type finding uint8

const (
	found finding = iota
	foundNull
	outOfRange
)

// follow returns the place of a row among the units, or the index that is out of range.
func (g *gather) follow(row int) (uint32, finding) {
	index := g.rows[row]
	switch {
	case uint64(index) >= g.count:
		return index, outOfRange
	case g.valid.present() && !g.valid.has(uint64(index)):
		return index, foundNull
	case g.inner != nil:
		return g.inner.follow(int(index))
	}
	return index, found
}
