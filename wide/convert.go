package wide

import (
	"fmt"
	"math"
	"math/big"

	"github.com/widemath/widemath/kernel"
)

// Integer is any of the six integer types of this module.
type Integer interface {
	int64 | uint64 | Int128 | Uint128 | Int256 | Uint256
}

// Convert returns x as another type, or [kernel.ErrOverflow] if that does not
// hold it.
func Convert[To, From Integer](x From) (To, error) { return fromNumber[To](toNumber(x)) }

// FromBig returns x as a T, or [kernel.ErrOverflow] if that does not hold it. A
// nil x is a [kernel.ErrDomain].
func FromBig[T Integer](x *big.Int) (z T, err error) {
	switch {
	case x == nil:
		return z, fmt.Errorf("%w: nil *big.Int", kernel.ErrDomain)
	case x.BitLen() > 256:
		return z, kernel.ErrOverflow
	}
	var bytes [32]byte
	n := number{negative: x.Sign() < 0}
	if err := n.abs.UnmarshalBinary(x.FillBytes(bytes[:])); err != nil {
		return z, err
	}
	return fromNumber[T](n)
}

// A number is a value of any Integer. Zero is not negative.
type number struct {
	abs      Uint256
	negative bool
}

// sign returns all ones if n is negative, and 0 if not.
func (n number) sign() uint64 {
	if n.negative {
		return math.MaxUint64
	}
	return 0
}

func (n number) big() *big.Int {
	var bytes [32]byte
	z := new(big.Int).SetBytes(appendWords(bytes[:0], n.abs.W0, n.abs.W1, n.abs.W2, n.abs.W3))
	if n.negative {
		z.Neg(z)
	}
	return z
}

func toNumber[T Integer](x T) (n number) {
	switch x := any(&x).(type) {
	case *int64:
		n.abs.W0, n.negative = uint64(max(*x, -*x)), *x < 0
	case *uint64:
		n.abs.W0 = *x
	case *Int128:
		n = x.number()
	case *Uint128:
		n = x.number()
	case *Int256:
		n = x.number()
	case *Uint256:
		n = x.number()
	}
	return n
}

func fromNumber[T Integer](n number) (z T, err error) {
	oneWord := n.abs.W1|n.abs.W2|n.abs.W3 == 0
	switch p := any(&z).(type) {
	case *int64:
		if !oneWord || n.abs.W0 > math.MaxInt64-n.sign() {
			return z, kernel.ErrOverflow
		}
		*p = int64(n.abs.W0 ^ n.sign() - n.sign())
	case *uint64:
		if !oneWord || n.negative {
			return z, kernel.ErrOverflow
		}
		*p = n.abs.W0
	case *Int128:
		err = p.set(n)
	case *Uint128:
		err = p.set(n)
	case *Int256:
		err = p.set(n)
	case *Uint256:
		err = p.set(n)
	}
	return z, err
}
