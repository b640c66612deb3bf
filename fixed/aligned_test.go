package fixed

import (
	"math"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// checkAligned is part of checkArithmetic, so it is fuzzed too.
func checkAligned[T Integer](t testing.TB, a, b oracle.Decimal) {
	typ, x, y, to := typeOf[T](), from[T](a), from[T](b), max(a.Scale, b.Scale)
	expect[T](t, typ.Round(new(big.Rat).Add(a.Rat(), b.Rat()), to, kernel.Exact), to, "AddAligned", a, b)(x.AddAligned(y))
	expect[T](t, typ.Round(new(big.Rat).Sub(a.Rat(), b.Rat()), to, kernel.Exact), to, "SubAligned", a, b)(x.SubAligned(y))

	least := 0
	for typ.Round(a.Rat(), least, kernel.Exact).Err != nil {
		least++
	}
	expect[T](t, typ.Round(a.Rat(), least, kernel.Exact), least, "Trim", a)(x.Trim(), nil)

	wantQ, wantRem := typ.QuoRem(oracle.Mul(a.Units, oracle.Pow10(to-a.Scale)), oracle.Mul(b.Units, oracle.Pow10(to-b.Scale)))
	q, rem, err := x.QuoRem(y)
	expect[T](t, wantQ, 0, "QuoRem", a, b)(q, err)
	expect[T](t, wantRem, to, "QuoRem", a, b)(rem, err)
	expect[T](t, oracle.DecimalRem(a, b), to, "Rem", a, b)(x.Rem(y))
}

func TestAcrossScales(t *testing.T) {
	eachType(t, testAcrossScales[uint64], testAcrossScales[int64], testAcrossScales[wide.Uint128], testAcrossScales[wide.Int128], testAcrossScales[wide.Uint256], testAcrossScales[wide.Int256])
}

func testAcrossScales[T Integer](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(7)
	for range *rounds / 4 {
		// The coarser operand overflows at the finer scale, and the result may still fit.
		fine := oracle.Decimal{Units: typ.Wrap(src.Bits(typ.Bits)), Scale: 1 + src.N(18)}
		beyond := oracle.Add(typ.Max(), new(big.Int).Abs(fine.Units))
		beyond.Sub(beyond, src.Bits(src.N(2)*src.N(typ.Bits)))
		coarse := oracle.Decimal{Units: src.Near(beyond.Quo(beyond, oracle.Pow10(fine.Scale)))}
		if typ.Signed && src.N(2) == 0 {
			coarse.Units = oracle.Neg(coarse.Units)
		}
		checkAligned[T](t, coarse, fine)
		checkAligned[T](t, fine, coarse)
	}
	for range 2 * *rounds {
		a, b, d, to, r := src.Decimal(typ), src.Decimal(typ), src.Decimal(typ), src.Scale(), src.Mode()
		num, den := oracle.Mul(b.Units, oracle.Pow10(to+d.Scale)), oracle.Mul(d.Units, oracle.Pow10(a.Scale+b.Scale))
		a.Units = src.Factor(typ, num, den)
		expect[T](t, typ.MulDiv(a.Units, num, den, r), to, "MulDivTo", a, b, d, r)(from[T](a).MulDivTo(from[T](b), from[T](d), Scale(to), r))
	}
}

func TestRemOfAQuotientThatOverflows(t *testing.T) {
	x, y := MustParse[int64]("100"), MustParse[int64]("3e-18")
	expect[int64](t, oracle.Result{Value: oracle.Int(1)}, 18, "Rem")(x.Rem(y))
	_, rem, err := x.QuoRem(y)
	expect[int64](t, oracle.Fail(kernel.ErrOverflow), 0, "QuoRem")(rem, err)

	least := Decimal[int64]{units: math.MinInt64}
	expect[int64](t, oracle.Result{Value: oracle.Int(0)}, 0, "Rem")(least.Rem(Decimal[int64]{units: -1}))
}
