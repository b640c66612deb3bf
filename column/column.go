package column

import (
	"cmp"
	"fmt"
	"unsafe"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Units is the type of the elements that [Of] takes.
type Units interface{ ~int64 | wide.Int128 }

// WideUnits is the type of the elements that [OfWide] takes.
type WideUnits interface {
	~uint64 | wide.Uint128 | wide.Int256 | wide.Uint256
}

// A Column is a view of decimals that share a scale. It copies nothing, so it sees later
// changes to the slices that it was made from. The zero Column has no rows.
//
// Making a Column cannot fail. The call that uses it reports a bad scale, bitmap or index.
type Column struct {
	units    unsafe.Pointer // the first of count elements, of the layout's type
	count    int
	constant integer // the units of a constant
	layout   layout
	scale    fixed.Scale
	taken    bool   // whether take applies
	take     gather // the last call of Take
	valid    bitmap // of the rows as they are after that
	fault    error  // of a call that made it, such as a Slice with bad bounds
}

// Of returns a view of the decimals units[i]·10^−s.
func Of[T Units](units []T, s fixed.Scale) Column {
	if unsafe.Sizeof(units[0]) == unsafe.Sizeof(wide.Int128{}) {
		return view(units, signed128, s)
	}
	return view(units, signed64, s)
}

// OfWide is [Of] for unsigned and 256-bit units.
func OfWide[T WideUnits](units []T, s fixed.Scale) Column {
	switch any((*T)(nil)).(type) {
	case *wide.Uint128:
		return view(units, unsigned128, s)
	case *wide.Int256:
		return view(units, signed256, s)
	case *wide.Uint256:
		return view(units, unsigned256, s)
	}
	return view(units, unsigned64, s) // a named uint64 can have no case
}

// OfDecimals returns a view of a slice of [fixed.Int64], [fixed.Int128] or [fixed.Uint256],
// at their own scale.
func OfDecimals[D fixed.Typed[D]](decimals []D) Column {
	var zero D
	for _, l := range [...]layout{signed64, signed128, unsigned256} {
		if l.size() == int(unsafe.Sizeof(zero)) {
			return view(decimals, l, zero.Scale())
		}
	}
	panic("column: a typed decimal of an unknown size")
}

func view[T any](units []T, l layout, s fixed.Scale) Column {
	return Column{units: unsafe.Pointer(unsafe.SliceData(units)), count: len(units), layout: l, scale: s}
}

// Constant returns a column that is x in every row, and as long as the others in a call.
func Constant[T fixed.Integer](x fixed.Decimal[T]) Column {
	return Column{layout: constant, scale: x.Scale(), constant: integerOf(x.Units())}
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

// Slice returns c's rows from one up to another, with their nulls and their [Column.Take].
// Bounds that do not lie within c fail the call that uses the result, with
// [widemath.ErrLength]. A slice of a [Constant] is still as long as the others in a call.
func (c Column) Slice(from, to int) Column {
	n := c.length()
	switch {
	case c.fault != nil:
		return c
	case from < 0 || to < from || n != anyLength && to > n:
		return Column{fault: fmt.Errorf("%w: Slice(%d, %d) of %d rows", widemath.ErrLength, from, to, c.Len())}
	case c.taken:
		c.take.rows = c.take.rows[from:to]
	case c.layout != constant:
		if from < to { // no pointer may be past the end of its memory
			c.units = unsafe.Add(c.units, from*c.layout.size())
		}
		c.count = to - from
	}
	c.valid.skip(from)
	return c
}

// Len returns the number of rows. A [Constant] has none of its own, and gives 0.
func (c Column) Len() int { return max(c.length(), 0) }

// At returns row i, or [ErrNull] if that is null. A row or an index of [Column.Take] that
// is out of range is a [kernel.ErrDomain], and units of 2²⁵⁵ or more are a
// [kernel.ErrOverflow].
func (c Column) At(i int) (fixed.Decimal[wide.Int256], error) {
	var none fixed.Decimal[wide.Int256]
	n := c.length()
	if err := cmp.Or(c.checkLength(c.Len()), c.checkDomain()); err != nil {
		return none, err
	}
	if i < 0 || n != anyLength && i >= n {
		return none, fmt.Errorf("%w: there is no row %d among %d", kernel.ErrDomain, i, c.Len())
	}
	if err := c.valid.checkLength(uint64(i) + 1); err != nil { // a constant's, which has no length to check
		return none, err
	}
	x, err := c.read(i)
	if err != nil {
		return none, err
	}
	units, err := as[wide.Int256](&x)
	if err != nil {
		return none, err
	}
	return fixed.New(units, c.scale)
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

// locate returns the place of a row among the units, or the index that is out of range.
func (c *Column) locate(row int) (place uint64, f finding) {
	switch {
	case c.valid.present() && !c.valid.has(uint64(row)):
		return 0, foundNull
	case c.taken:
		index, f := c.take.follow(row)
		return uint64(index), f
	}
	return uint64(row), found
}

// read returns a row's units, or else ErrNull or the error of a bad index.
func (c *Column) read(row int) (integer, error) {
	switch place, f := c.locate(row); f {
	case found:
		return c.get(int(place)), nil
	case foundNull:
		return integer{}, ErrNull
	case outOfRangeIndex:
		return integer{}, fmt.Errorf("%w: the index %d is past the end", kernel.ErrDomain, place)
	}
	panic(unknownFinding)
}
