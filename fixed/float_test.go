package fixed

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestFromFloat64(t *testing.T) {
	cases := map[float64]oracle.Result{
		0.29: {Value: oracle.Int(29)}, -1e15: {Value: oracle.Int(-1e17)}, math.Copysign(0, -1): {Value: oracle.Int(0)},
		5e-324: oracle.Fail(kernel.ErrInexact), 1e300: oracle.Fail(kernel.ErrOverflow),
		math.NaN(): oracle.Fail(kernel.ErrDomain), math.Inf(-1): oracle.Fail(kernel.ErrDomain),
	}
	// A decimal of up to 15 digits is the shortest that gives its float.
	src := oracle.NewSource(4)
	for range *rounds {
		x := oracle.Decimal{Units: src.Value(oracle.Type{Bits: 50, Signed: true}), Scale: 2}
		f, _ := strconv.ParseFloat(x.String(), 64)
		cases[f] = oracle.Result{Value: x.Units}
	}
	for mode := range floatmode.Each {
		for f, want := range cases {
			expect[int64](t, want, 2, fmt.Sprint("FromFloat64 ", f), mode)(FromFloat64[int64](f, 2, kernel.Exact))
		}
	}
}

// Float64 returns a float, and a root starts from one.
func TestEveryFloatMode(t *testing.T) {
	eachType(t, testEveryFloatMode[uint64], testEveryFloatMode[int64], testEveryFloatMode[wide.Uint128], testEveryFloatMode[wide.Int128], testEveryFloatMode[wide.Uint256], testEveryFloatMode[wide.Int256])
}

func testEveryFloatMode[T Integer](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(5)
	for i := range *rounds / 2 {
		a := src.Decimal(typ)
		if i%2 == 0 { // on or beside a tie: 54 bits times a power of two
			units := oracle.Mul(src.Bits(54), oracle.Pow10(a.Scale))
			units.Rsh(units, uint(src.N(a.Scale+1)))
			units.Lsh(units, uint(src.N(max(typ.Bits-units.BitLen(), 1))))
			a.Units = typ.Wrap(src.Near(units))
		}
		x, r := from[T](a), src.Mode()
		want, _ := a.Rat().Float64()
		root := typ.DecimalSqrt(a, a.Scale, r)
		for mode := range floatmode.Each {
			got := x.Float64()
			if math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("%v: Float64(%v) = %v, want %v", mode, a, got, want)
			}
			expect[T](t, root, a.Scale, "Sqrt", a, r, mode)(x.Sqrt(x.scale, r))
		}
	}
}

// About one quotient in two thousand looks like a tie until its remainder is counted.
func TestFloat64OfOneWord(t *testing.T) {
	src := oracle.NewSource(6)
	for range 20 * *rounds {
		x := Decimal[uint64]{units: src.Uint64(), scale: Scale(src.N(20))}
		want, _ := oracle.Decimal{Units: oracle.Word(x.units), Scale: int(x.scale)}.Rat().Float64()
		if x.Float64() != want {
			t.Fatalf("Float64(%v) = %v, want %v", x, x.Float64(), want)
		}
	}
}
