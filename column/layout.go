package column

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath/kernel"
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

// An integer is a value of any of the six types. Zero is not negative.
type integer struct {
	magnitude wide.Uint256
	negative  bool
}

func integerOf[T wide.Integer](x T) integer {
	signed, err := wide.Convert[wide.Int256](x)
	if err == nil {
		return integer{magnitude: signed.Magnitude(), negative: signed.W3 < 0}
	}
	magnitude, _ := wide.Convert[wide.Uint256](x) // only a Uint256 can be too large
	return integer{magnitude: magnitude}
}

// integerOfBig returns x, or kernel.ErrOverflow if its magnitude needs more than 256 bits.
func integerOfBig(x *big.Int) (integer, error) {
	var abs big.Int
	magnitude, err := wide.FromBig[wide.Uint256](abs.SetBits(x.Bits()))
	return integer{magnitude: magnitude, negative: x.Sign() < 0}, err
}

// words returns the low 256 bits of x, in two's complement.
func (x integer) words() wide.Int256 {
	if x.negative {
		return wide.Int256{}.WrappingSub(x.magnitude.AsSigned())
	}
	return x.magnitude.AsSigned()
}

// as returns x as a T, or kernel.ErrOverflow.
func as[T wide.Integer](x integer) (T, error) {
	if !x.negative {
		return wide.Convert[T](x.magnitude)
	}
	signed := x.words()
	if signed.W3 >= 0 {
		return *new(T), kernel.ErrOverflow
	}
	return wide.Convert[T](signed)
}

// toBig sets z to x, in z's own memory, where Big would allocate.
func (x integer) toBig(z *big.Int) {
	words := z.Bits()[:0]
	for _, word := range [...]uint64{x.magnitude.W0, x.magnitude.W1, x.magnitude.W2, x.magnitude.W3} {
		for shift := 0; shift < 64; shift += bits.UintSize {
			words = append(words, big.Word(word>>shift))
		}
	}
	z.SetBits(words)
	if x.negative {
		z.Neg(z)
	}
}
