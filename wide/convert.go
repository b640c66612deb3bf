package wide

import (
	"fmt"
	"math"
	"math/big"
	"unsafe"

	"github.com/widemath/widemath/internal/inline"
	"github.com/widemath/widemath/kernel"
)

// Integer is any of the six integer types of this module.
type Integer interface {
	int64 | uint64 | Int128 | Uint128 | Int256 | Uint256
}

// Convert returns x as another type, or [kernel.ErrOverflow] if that does not
// hold it.
func Convert[To, From Integer](x From) (To, error) {
	return inline.Checked(func() (To, error) {
		// Go compiles this once for each pair of types, so the tests of size cost nothing.
		// fill is the word that extends x without changing its value.
		var fill uint64
		if signed[From]() {
			fill = uint64(int64(word(&x, wordsIn[From]()-1)) >> 63)
		}
		w0, w1, w2, w3 := word(&x, 0), fill, fill, fill
		if wordsIn[From]() >= 2 {
			w1 = word(&x, 1)
		}
		if wordsIn[From]() == 4 {
			w2, w3 = word(&x, 2), word(&x, 3)
		}

		// The value is kept if the words that To drops are all fill, and To reads the
		// same sign from the top word that it keeps.
		top, lost := w3, uint64(0)
		if wordsIn[To]() <= 2 {
			top, lost = w1, (w2^fill)|(w3^fill)
		}
		if wordsIn[To]() == 1 {
			top, lost = w0, lost|(w1^fill)
		}
		if signed[To]() {
			fill ^= uint64(int64(top) >> 63)
		}
		if lost|fill != 0 {
			return *new(To), kernel.ErrOverflow
		}
		return *(*To)(unsafe.Pointer(&Uint256{W0: w0, W1: w1, W2: w2, W3: w3})), nil
	})
}

// Words returns the words of x, least significant first. That is the layout of
// github.com/holiman/uint256, so uint256.Int(x.Words()) has the same value.
func (x Uint256) Words() [4]uint64 { return [4]uint64{x.W0, x.W1, x.W2, x.W3} }

// Uint256FromWords is the inverse of [Uint256.Words]. It takes a uint256.Int as it is.
func Uint256FromWords(w [4]uint64) Uint256 { return Uint256{w[0], w[1], w[2], w[3]} }

// wordsIn returns the number of 64-bit words in a T.
func wordsIn[T Integer]() uintptr { return unsafe.Sizeof(*new(T)) / 8 }

// word returns word i of x, counting from the least significant.
func word[T Integer](x *T, i uintptr) uint64 { return *(*uint64)(unsafe.Add(unsafe.Pointer(x), 8*i)) }

// signed reports whether T has negative values.
func signed[T Integer]() bool {
	pointer := any((*T)(nil))
	switch unsafe.Sizeof(*new(T)) {
	case 8:
		_, is := pointer.(*int64)
		return is
	case 16:
		_, is := pointer.(*Int128)
		return is
	}
	_, is := pointer.(*Int256)
	return is
}

// powersOfTen holds every one that fits 256 bits.
var powersOfTen = func() (all [78]Uint256) {
	all[0].W0 = 1
	for n := 1; n < len(all); n++ {
		all[n] = all[n-1].WrappingMul(Uint256From64(10))
	}
	return all
}()

var errNegativePower = fmt.Errorf("%w: a negative power of ten is not an integer", kernel.ErrDomain)

// Pow10 returns 10ⁿ from a table, or [kernel.ErrOverflow] if T does not hold it. A
// negative n is a [kernel.ErrDomain].
func Pow10[T Integer](n int) (T, error) {
	switch {
	case n < 0:
		return *new(T), errNegativePower
	case n >= len(powersOfTen):
		return *new(T), kernel.ErrOverflow
	}
	return Convert[T](powersOfTen[n])
}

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
	if !n.negative {
		return Convert[T](n.abs)
	}
	var negative Int256
	if err := negative.set(n); err != nil {
		return z, err
	}
	return Convert[T](negative)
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
