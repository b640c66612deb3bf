package fixed

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// checkWithWord is part of checkArithmetic, so it is fuzzed too.
func checkWithWord[T Integer](t testing.TB, a oracle.Decimal, n *big.Int, r kernel.Rounding) {
	typ, x := typeOf[T](), from[T](a)
	expect[T](t, typ.Fit(oracle.Mul(a.Units, n)), a.Scale, "MulInt", a, n)(x.MulInt(n.Int64()))
	expect[T](t, typ.Quo(a.Units, n, r), a.Scale, "DivInt", a, n, r)(x.DivInt(n.Int64(), r))
	whole, err := x.Int(r)
	expect[int64](t, oracle.I64.Round(a.Rat(), 0, r), 0, "Int", a, r)(Decimal[int64]{units: whole}, err)
}

// Each type is the result, and each operand, beside types that are wider, narrower and of
// the other signedness.
func TestMixedTypes(t *testing.T) {
	testMixedTypes[int64, int64, int64](t)
	testMixedTypes[int64, wide.Int128, int64](t)
	testMixedTypes[int64, wide.Uint256, uint64](t)
	testMixedTypes[uint64, int64, wide.Int128](t)
	testMixedTypes[wide.Int128, int64, int64](t)
	testMixedTypes[wide.Int128, wide.Uint128, wide.Int256](t)
	testMixedTypes[wide.Uint128, uint64, wide.Uint128](t)
	testMixedTypes[wide.Int256, wide.Uint256, wide.Uint256](t)
	testMixedTypes[wide.Uint256, wide.Int256, wide.Int256](t)
}

func testMixedTypes[Z, X, Y Integer](t *testing.T) {
	typ, left, src := typeOf[Z](), typeOf[X](), oracle.NewSource(12)
	for i := range *rounds {
		a, b, to, r := src.Decimal(left), src.Decimal(typeOf[Y]()), src.Scale(), kernel.Rounding(i%9)
		num, den := oracle.Mul(b.Units, oracle.Pow10(to)), oracle.Pow10(a.Scale+b.Scale)
		if i%2 == 0 { // aim at the quotient, and not at the product
			num, den = oracle.Pow10(to+b.Scale), oracle.Mul(b.Units, oracle.Pow10(a.Scale))
		}
		switch {
		case i%5 == 0 && num.Sign() != 0: // a result beside the limit of Z
			a.Units = left.Clamp(src.Near(new(big.Int).Quo(oracle.Mul(typ.Max(), den), num)))
		case i%5 <= 2:
			a.Units = src.Factor(left, num, den)
		}
		x, y := from[X](a), from[Y](b)
		expect[Z](t, typ.DecimalMul(a, b, to, r), to, "MulTo", a, b, r)(MulTo[Z](x, y, Scale(to), r))
		expect[Z](t, typ.DecimalDiv(a, b, to, r), to, "DivTo", a, b, r)(DivTo[Z](x, y, Scale(to), r))
		expect[Z](t, oracle.Fail(kernel.ErrDomain), 0, "MulTo", a, b)(MulTo[Z](x, y, MaxScale+1, r))
		expect[Z](t, oracle.Fail(kernel.ErrDomain), 0, "DivTo", a, b)(DivTo[Z](x, y, MaxScale+1, r))
	}
}
