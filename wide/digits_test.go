package wide

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
)

// ofExtremeWords returns a positive number of at most n words, of which about half are extreme.
func ofExtremeWords(src oracle.Source, n int) *big.Int {
	x := new(big.Int)
	for x.Sign() == 0 {
		for range 1 + src.N(n) {
			words := []uint64{0, 0, 1, 1<<64 - 1, 1<<64 - 2, 1<<63 + src.Uint64()>>(1+src.N(8)), src.Uint64(), src.Uint64()}
			x.Lsh(x, 64).Or(x, oracle.Word(words[src.N(len(words))]))
		}
	}
	return x
}

// The rare branches of long division depend on the quotient's digits, so this test chooses
// them: q·d/d has the digits of q and no remainder, and a factor beside d leaves a small one.
func TestChosenDigits(t *testing.T) {
	for range isa.Each {
		testChosenDigits[Uint128](t)
		testChosenDigits[Uint256](t)
	}
}

func testChosenDigits[T wideType[T]](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(4)
	for i := range 4 * *rounds {
		q, d := ofExtremeWords(src, typ.Bits/64), ofExtremeWords(src, typ.Bits/64)
		b := d
		if i%4 == 0 {
			b = typ.Clamp(src.Near(d))
		}
		r := src.Mode()
		expect[T](t, typ.MulDiv(q, b, d, r), "MulDiv", q, b, d, r)(from[T](q).MulDiv(from[T](b), from[T](d), r))
	}
}
