package column

import (
	"unsafe"

	"github.com/widemath/widemath/wide"
)

// A layout is the type of a column's units.
type layout uint8

const (
	signed64 layout = iota
	signed128
	signed256
	unsigned64
	unsigned128
	unsigned256
	constant
)

const unknownLayout = "column: no case for this layout"

var sizes = [...]int{signed64: 8, signed128: 16, signed256: 32, unsigned64: 8, unsigned128: 16, unsigned256: 32, constant: 0}

// size returns the bytes in an element.
func (l layout) size() int { return sizes[l] }

// unitsAs returns the units of a column whose elements are as large as a T.
func unitsAs[T wide.Integer](c *Column) []T { return unsafe.Slice((*T)(c.units), c.count) }

// get returns the units at a place in the column's memory.
func (c *Column) get(place int) integer {
	switch c.layout {
	case signed64:
		return integerOf(unitsAs[int64](c)[place])
	case signed128:
		return integerOf(unitsAs[wide.Int128](c)[place])
	case signed256:
		return integerOf(unitsAs[wide.Int256](c)[place])
	case unsigned64:
		return integerOf(unitsAs[uint64](c)[place])
	case unsigned128:
		return integerOf(unitsAs[wide.Uint128](c)[place])
	case unsigned256:
		return integerOf(unitsAs[wide.Uint256](c)[place])
	case constant:
		return c.constant
	}
	panic(unknownLayout)
}
