package wide

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/methods"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
)

// TestArithmetic draws quotients that fit. These are of any size, or leave 0 or m − 1.
func TestModular(t *testing.T) {
	for range isa.Each {
		testModular[Uint128](t)
		testModular[Uint256](t)
	}
}

func testModular[T interface {
	wideType[T]
	methods.Modular[T]
}](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(11)
	for i := range *rounds {
		a, b, m := src.Value(typ), src.Value(typ), src.Value(typ)
		switch i % 4 {
		case 1: // a sum beside m
			a = oracle.Rem(a, m).Value
			b = typ.Wrap(src.Near(oracle.Sub(m, a)))
		case 2: // terms beside m
			a, b = typ.Wrap(src.Near(m)), typ.Wrap(src.Near(m))
		case 3: // a product whose high half is beside m
			a = typ.Wrap(src.Near(m))
			b = typ.Max()
			if i%8 == 3 {
				a = src.Bits(typ.Bits)
				m = typ.Wrap(src.Near(new(big.Int).Rsh(oracle.Mul(a, b), uint(typ.Bits))))
			}
		}
		checkRounded[T](t, a, b, m, kernel.Floor)
	}

	x, m := from[T](typ.Max()), from[T](src.Bits(typ.Bits-9))
	if n := testing.AllocsPerRun(3, func() { x.AddMod(x, m); x.MulMod(x, m) }); n != 0 {
		t.Errorf("%T: %v allocations", x, n)
	}
}

func TestWords(t *testing.T) {
	x, words := MustParseUint256("0x4000000000000000300000000000000020000000000000001"), [4]uint64{1, 2, 3, 4}
	if x.Words() != words || Uint256FromWords(words) != x {
		t.Errorf("%#x has the words %v, and %v are %#x", x, x.Words(), words, Uint256FromWords(words))
	}
}
