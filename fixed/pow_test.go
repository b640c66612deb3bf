package fixed

import (
	"math"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestPowExpLn(t *testing.T) {
	eachType(t, testPowExpLn[uint64], testPowExpLn[int64], testPowExpLn[wide.Uint128], testPowExpLn[wide.Int128], testPowExpLn[wide.Uint256], testPowExpLn[wide.Int256])
}

func testPowExpLn[T Integer](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(2)
	for i := range *rounds / 3 {
		a, to, r, n := src.Decimal(typ), src.Scale(), src.Mode(), src.N(600)>>src.N(9)*(1-2*src.N(2))
		switch unit := oracle.Pow10(a.Scale); i % 4 {
		case 0: // near 1
			a.Units = typ.Wrap(oracle.Add(unit, src.Value(oracle.Type{Bits: max(unit.BitLen()-5, 2), Signed: true})))
		case 1: // padded with zeros, so that powers are often exact or ties
			a.Units = typ.Wrap(oracle.Mul(oracle.Int(int64(src.N(41)-15)*5), oracle.Pow10(max(a.Scale-2, 0))))
			to = min(max(max(n, -n)*(1+src.N(2))-src.N(2), 0), 38)
		case 2: // within the range of Exp
			a.Units = typ.Wrap(src.Value(oracle.Type{Bits: unit.BitLen() + 8, Signed: true}))
		}
		x, s := from[T](a), Scale(to)
		expect[T](t, typ.DecimalPow(a, n, to, r), to, "Pow", a, oracle.Int(int64(n)), r)(x.Pow(int64(n), s, r))
		if i%3 == 0 {
			expect[T](t, typ.Exp(a, to, r), to, "Exp", a, r)(x.Exp(s, r))
			expect[T](t, typ.Ln(a, to, r), to, "Ln", a, r)(x.Ln(s, r))
		}
	}
}

// These lie within 10⁻³⁸ units of an integer or a tie, or on one.
func TestHardToRound(t *testing.T) {
	typ, unit := oracle.I256, oracle.Pow10(38)
	for _, r := range oracle.Modes {
		for _, k := range []int64{-5, -1, 0, 1, 5} {
			for _, to := range []int{37, 38} {
				small, nearOne := oracle.Decimal{Units: oracle.Int(k), Scale: 38}, oracle.Decimal{Units: oracle.Add(unit, oracle.Int(k)), Scale: 38}
				expect[wide.Int256](t, typ.Exp(small, to, r), to, "Exp", small, r)(from[wide.Int256](small).Exp(Scale(to), r))
				x := from[wide.Int256](nearOne)
				expect[wide.Int256](t, typ.Ln(nearOne, to, r), to, "Ln", nearOne, r)(x.Ln(Scale(to), r))
				for _, n := range []int{-301, -3, 3, 301} {
					expect[wide.Int256](t, typ.DecimalPow(nearOne, n, to, r), to, "Pow", nearOne, r)(x.Pow(int64(n), Scale(to), r))
				}
			}
		}
		for _, text := range []string{"2", "-2.000", "0.5", "-0.5000000000000000000000000000000"} {
			a, _ := oracle.Read(text)
			for _, n := range []int{-257, -256, -255, -39, 39, 254, 255, 256, 257} {
				for _, to := range []int{0, 38} {
					expect[wide.Int256](t, typ.DecimalPow(a, n, to, r), to, "Pow", a, oracle.Int(int64(n)), r)(from[wide.Int256](a).Pow(int64(n), Scale(to), r))
				}
			}
		}
	}
}

// The floors were computed at 400 digits with Python's decimal module.
func TestHugePowers(t *testing.T) {
	for _, c := range []struct {
		x     string
		n     int64
		floor string
	}{
		{"1.000000001", 31536000, "1.032038528297639106730113880"},
		{"1.000000001", -31536000, "0.968956073422484455779748842"},
		{"0.999999999999999999", 1000000000000000000, "0.36787944117144232141158404957573970657"},
		{"1.000000000000000001", 9223372036854775807, "10131.169470770360743001"},
		{"1.000000000000000001", -9223372036854775808, "0.00009870528796158429279810886509795896"},
		{"1.00000000000000000000000000000000000001", 1000, "1.00000000000000000000000000000000001000"},
		{"1.0001", 887272, "340256786836388094050805785052946541066.75150754670158206888405046294882111469"},
		{"1.000001", 177000000, "74145510866633401611804563619276035916939715731275382022405229378025104477215"},
	} {
		want := MustParse[wide.Uint256](c.floor)
		got, err := MustParse[wide.Uint256](c.x).Pow(c.n, want.Scale(), kernel.Floor)
		if err != nil || got.String() != c.floor {
			t.Errorf("%s^%d = %v, %v", c.x, c.n, got, err)
		}
	}
	two, minusOne := MustParse[int64]("2"), MustParse[int64]("-1.00")
	expect[int64](t, oracle.Fail(kernel.ErrOverflow), 0, "2^10¹⁸")(two.Pow(1e18, 0, kernel.Floor))
	expect[int64](t, oracle.I64.Fit(oracle.Int(1)), 9, "2^min")(two.Pow(math.MinInt64, 9, kernel.Ceil))
	expect[int64](t, oracle.I64.Fit(oracle.Int(-10)), 1, "−1^max")(minusOne.Pow(math.MaxInt64, 1, kernel.Exact))
}

// These powers fall from hundreds of units of the finest scale to far below one.
func TestPowersThatVanish(t *testing.T) {
	a := oracle.Decimal{Units: oracle.Int(51), Scale: 2}
	for n := 120; n < 140; n++ {
		for _, r := range []kernel.Rounding{kernel.Floor, kernel.HalfUp, kernel.Ceil} {
			want := oracle.I64.DecimalPow(a, n, 38, r)
			expect[int64](t, want, 38, "Pow", a, oracle.Int(int64(n)), r)(from[int64](a).Pow(int64(n), 38, r))
		}
	}
}
