package finance

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var rate = fixed.MustParse[wide.Uint256]

func TestUtilization(t *testing.T) {
	of(Utilization(wide.Uint256From64(2), wide.Uint256From64(3))).is(t, "0.666666666666666666666666667")
	of(Utilization(wide.Uint256From64(2), wide.Uint256{})).is(t, "0.000000000000000000000000000")
}

func TestRateCurve(t *testing.T) {
	curve := RateCurve{{rate("0.1"), rate("0.01")}, {rate("0.7"), rate("0.05")}, {rate("0.9"), rate("1")}, {rate("1"), rate("0.5")}}
	for u, want := range map[string]string{
		"0":    "0.010000000000000000000000000",
		"0.2":  "0.016666666666666666666666667",
		"0.7":  "0.050000000000000000000000000",
		"0.8":  "0.525000000000000000000000000",
		"0.92": "0.900000000000000000000000000",
		"1.5":  "0.500000000000000000000000000",
	} {
		of(curve.At(rate(u))).is(t, want)
	}
	of(RateCurve{{rate("0"), rate("1e-27")}, {rate("1"), rate("0")}}.At(rate("0.5"))).is(t, "0.000000000000000000000000001")
	of(curve.At(rate("1e-28"))).fails(t, kernel.ErrInexact)
	of(RateCurve{}.At(rate("0"))).fails(t, kernel.ErrDomain)
	of(append(curve, curve[3]).At(rate("0"))).fails(t, kernel.ErrDomain)
	of(append(curve, curve[3]).At(rate("1e-28"))).fails(t, kernel.ErrDomain)
	stored(t, curve[0], `{"Utilization":"0.1","Rate":"0.01"}`)
}

func TestCompoundFactor(t *testing.T) {
	of(CompoundFactor(rate("0.001"), 1000)).is(t, "2.716666666666666666666666667")
	of(CompoundFactor(rate("1e20"), 1)).fails(t, kernel.ErrOverflow)
	of(CompoundFactor(rate("1e60"), 0)).is(t, "1.000000000000000000000000000")
	of(CompoundFactor(rate("1e-28"), 10)).fails(t, kernel.ErrInexact)
	of(CompoundFactor(rate("1.0000000000000000000000000001"), 1e18)).fails(t, kernel.ErrOverflow)

	src, ray := oracle.NewSource(5), oracle.Pow10(27)
	halfUp := func(n, d *big.Int) *big.Int { return oracle.Type{Bits: 1024}.Quo(n, d, kernel.HalfUp).Value }
	check := func(r *big.Int, elapsed uint64) {
		x := oracle.Mul(r, oracle.Word(elapsed))
		want, power, factorial := oracle.Add(ray, x), x, int64(1)
		for k := int64(2); k <= 5; k++ {
			power, factorial = halfUp(oracle.Mul(power, x), ray), factorial*k
			want = oracle.Add(want, halfUp(power, oracle.Int(factorial)))
		}
		got := of(CompoundFactor(rate(oracle.Decimal{Units: r, Scale: 27}.String()), elapsed))
		if oracle.U256.Holds(want) {
			got.is(t, oracle.Decimal{Units: want, Scale: 27}.String())
		} else {
			got.fails(t, kernel.ErrOverflow)
		}
	}
	check(oracle.Mul(oracle.Int(2e10), ray), 1) // the fifth power overflows, and the factor fits
	for range 1000 {
		check(src.Bits(src.N(68)), uint64(src.N(1<<26)))
		check(src.Bits(123+src.N(3)), 1) // on both sides of overflow
	}
}
