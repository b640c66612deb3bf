package wide

import (
	"math"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
)

// Float64 returns a float, and the roots start from one.
func TestEveryFloatMode(t *testing.T) {
	testEveryFloatMode[Uint128](t)
	testEveryFloatMode[Int128](t)
	testEveryFloatMode[Uint256](t)
	testEveryFloatMode[Int256](t)
}

func testEveryFloatMode[T wideType[T]](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(7)
	for range *rounds {
		// 54 bits are a float or a tie. One more bit, anywhere below, decides the tie.
		shift := src.N(typ.Bits - 53)
		tie := new(big.Int).Lsh(src.Bits(54), uint(shift))
		beside := oracle.Add(tie, oracle.Pow2(src.N(shift+1)))
		for _, a := range []*big.Int{src.Value(typ), src.Square(typ), typ.Wrap(tie), typ.Wrap(beside)} {
			x, r := from[T](a), src.Mode()
			want, _ := new(big.Float).SetInt(a).Float64()
			root, size := typ.Sqrt(a, oracle.Int(1), r), typ.Fit(new(big.Int).Abs(a))
			for mode := range floatmode.Each {
				got := x.Float64()
				if math.Float64bits(got) != math.Float64bits(want) {
					t.Fatalf("%v, %v: Float64(%v) = %v, want %v", typ, mode, a, got, want)
				}
				expect[T](t, root, "Sqrt", a, r, mode)(x.Sqrt(r))
				expect[T](t, size, "MulSqrt", a, a, r, mode)(x.MulSqrt(x, r))
			}
		}
	}
}
