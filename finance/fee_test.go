package finance

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestProportion(t *testing.T) {
	of(Proportion[uint64](1, 100, 10_000, kernel.Ceil)).is(t, "1")
	of(Proportion[uint64](1000, 300, 100_000, kernel.Floor)).is(t, "3")
	of(Proportion[uint64](7, 1_000_000, 1_000_000, kernel.Exact)).is(t, "7")
	of(Proportion[uint64](7, 10_001, 10_000, kernel.Floor)).fails(t, kernel.ErrDomain)
	of(Proportion[int64](7, -1, 10_000, kernel.Floor)).fails(t, kernel.ErrDomain)
	of(Proportion[int64](7, 0, -5, kernel.Floor)).fails(t, kernel.ErrDomain)
	of(Proportion[int64](7, 1, 0, kernel.Floor)).fails(t, kernel.ErrDivideByZero)
}

func TestFeePlusNetIsTheAmount(t *testing.T) {
	testFees[int64](t, oracle.I64)
	testFees[wide.Uint256](t, oracle.U256)
}

func testFees[T fixed.Integer](t *testing.T, typ oracle.Type) {
	src := oracle.NewSource(1)
	for range 2000 {
		amount, base, r := src.Value(typ), oracle.Pow10(4+src.N(3)), src.Mode()
		rate := new(big.Int).Mod(src.Bits(40), oracle.Add(base, oracle.Int(1)))
		fee, net, err := SplitFee(from[T](amount), from[T](rate), from[T](base), r)
		if !typ.MulDiv(amount, rate, base, r).Is(toBig(fee), err) || err == nil && oracle.Add(toBig(fee), toBig(net)).Cmp(amount) != 0 {
			t.Fatalf("SplitFee(%v, %v, %v, %v) = %v, %v, %v", amount, rate, base, r, fee, net, err)
		}
	}
}
