package fixed

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

// The estimate is worst for the largest products that a divider takes, so these have
// quotients in the top bits of the type, on both sides of that limit, beside ties and
// whole numbers.
func TestDividers(t *testing.T) {
	testDividers[int64](t, oracle.I64)
	testDividers[wide.Int128](t, oracle.I128)
	testDividers[wide.Uint256](t, oracle.U128)
}

func testDividers[T Integer](t *testing.T, operands oracle.Type) {
	typ, src := typeOf[T](), oracle.NewSource(6)
	for i := range 8 * *rounds {
		k := i % 20
		d := oracle.Pow10(k)
		b := oracle.Decimal{Units: src.Value(operands)}
		if i%3 != 0 {
			b.Units = operands.Wrap(src.Bits(d.BitLen() + src.N(6)))
		}
		quotients := oracle.Type{Bits: operands.Bits - src.N(5), Signed: operands.Signed}
		a := oracle.Decimal{Units: src.Factor(quotients, b.Units, d), Scale: k}
		r := src.Mode()
		expect[T](t, typ.MulDiv(a.Units, b.Units, d, r), 0, "Mul", a, b, r)(from[T](a).Mul(from[T](b), 0, r))
	}
	edges := []*big.Int{operands.Min(), operands.Max(), oracle.Int(0), oracle.Int(1), operands.Wrap(oracle.Int(-1))}
	for _, x := range edges {
		for _, y := range edges {
			for _, r := range oracle.Modes {
				checkArithmetic[T](t, oracle.Decimal{Units: x, Scale: 18}, oracle.Decimal{Units: y}, 0, r)
			}
		}
	}
}
