package wide

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

func TestConvert(t *testing.T) {
	for _, f := range []func(*testing.T){
		convertFrom[int64], convertFrom[uint64], convertFrom[Int128], convertFrom[Uint128], convertFrom[Int256], convertFrom[Uint256],
	} {
		f(t)
	}
	expect[Int128](t, oracle.Fail(kernel.ErrDomain), "FromBig(nil)")(FromBig[Int128](nil))
	for _, x := range []int64{0, 1, -1, 1<<63 - 1, -1 << 63} {
		expect[Int128](t, oracle.I64.Fit(oracle.Int(x)), "From64")(Int128From64(x), nil)
		expect[Int256](t, oracle.I64.Fit(oracle.Int(x)), "From64")(Int256From64(x), nil)
		expect[Uint128](t, oracle.U64.Fit(oracle.Word(uint64(x))), "From64")(Uint128From64(uint64(x)), nil)
		expect[Uint256](t, oracle.U64.Fit(oracle.Word(uint64(x))), "From64")(Uint256From64(uint64(x)), nil)
	}
}

func convertFrom[T Integer](t *testing.T) {
	for n := range 90 {
		expect[T](t, typeOf[T]().Fit(oracle.Pow10(n)), "Pow10", oracle.Int(int64(n)))(Pow10[T](n))
	}
	expect[T](t, oracle.Fail(kernel.ErrDomain), "Pow10(-1)")(Pow10[T](-1))
	for _, a := range besideLimits() {
		expect[T](t, typeOf[T]().Fit(a), "FromBig", a)(FromBig[T](a))
		if typeOf[T]().Holds(a) {
			x := from[T](a)
			expect[int64](t, oracle.I64.Fit(a), "Convert", a)(Convert[int64](x))
			expect[uint64](t, oracle.U64.Fit(a), "Convert", a)(Convert[uint64](x))
			expect[Int128](t, oracle.I128.Fit(a), "Convert", a)(Convert[Int128](x))
			expect[Uint128](t, oracle.U128.Fit(a), "Convert", a)(Convert[Uint128](x))
			expect[Int256](t, oracle.I256.Fit(a), "Convert", a)(Convert[Int256](x))
			expect[Uint256](t, oracle.U256.Fit(a), "Convert", a)(Convert[Uint256](x))
		}
	}
}

// besideLimits lists the limits of all six types, their negatives and their neighbours,
// and values with a single word set.
func besideLimits() (values []*big.Int) {
	for _, typ := range oracle.Types {
		for _, limit := range []*big.Int{typ.Min(), typ.Max(), oracle.Neg(typ.Max())} {
			values = append(values, oracle.Sub(limit, oracle.Int(1)), limit, oracle.Add(limit, oracle.Int(1)))
		}
	}
	for _, n := range []int{65, 130, 200} {
		values = append(values, oracle.Pow2(n), oracle.Sub(oracle.Int(-1), oracle.Pow2(n)))
	}
	return values
}

func TestReinterpret(t *testing.T) {
	for _, a := range besideLimits() {
		expect[Int128](t, oracle.Result{Value: oracle.I128.Wrap(a)}, "AsSigned", a)(from[Uint128](a).AsSigned(), nil)
		expect[Int256](t, oracle.Result{Value: oracle.I256.Wrap(a)}, "AsSigned", a)(from[Uint256](a).AsSigned(), nil)
		expect[Uint128](t, oracle.Result{Value: oracle.U128.Wrap(a)}, "AsUnsigned", a)(from[Int128](a).AsUnsigned(), nil)
		expect[Uint256](t, oracle.Result{Value: oracle.U256.Wrap(a)}, "AsUnsigned", a)(from[Int256](a).AsUnsigned(), nil)
	}
}
