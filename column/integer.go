package column

import (
	"math/big"
	"math/bits"

	"github.com/widemath/widemath/wide"
)

// An integer is a value of any of the six types.
type integer struct {
	words    wide.Int256
	unsigned bool // the top bit of words is set, and is no sign
}

func integerOf[T wide.Integer](x T) integer {
	words, err := wide.Convert[wide.Int256](x)
	if err == nil {
		return integer{words: words}
	}
	large, _ := wide.Convert[wide.Uint256](x) // only a Uint256 can be too large
	return integer{words: large.AsSigned(), unsigned: true}
}

// integerOfBig returns x, or kernel.ErrOverflow if no type holds it.
func integerOfBig(x *big.Int) (integer, error) {
	if x.Sign() < 0 {
		words, err := wide.FromBig[wide.Int256](x)
		return integer{words: words}, err
	}
	large, err := wide.FromBig[wide.Uint256](x)
	return integerOf(large), err
}

// as returns x as a T, or kernel.ErrOverflow.
func as[T wide.Integer](x *integer) (T, error) {
	if x.unsigned {
		return wide.Convert[T](x.words.AsUnsigned())
	}
	return wide.Convert[T](x.words)
}

// magnitude returns the words of |x|, lowest first, and its sign.
func (x *integer) magnitude() (words [4]uint64, negative bool) {
	if x.unsigned {
		return x.words.AsUnsigned().Words(), false
	}
	return x.words.Magnitude().Words(), x.words.W3 < 0
}

// toBig sets z to x, in z's own memory, where Big would allocate.
func (x *integer) toBig(z *big.Int) {
	magnitude, negative := x.magnitude()
	words := z.Bits()[:0]
	for _, word := range magnitude {
		for shift := 0; shift < 64; shift += bits.UintSize {
			words = append(words, big.Word(word>>shift))
		}
	}
	z.SetBits(words)
	if negative {
		z.Neg(z)
	}
}
