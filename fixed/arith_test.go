package fixed

import (
	"errors"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestArithmetic(t *testing.T) {
	eachType(t, testArithmetic[uint64], testArithmetic[int64], testArithmetic[wide.Uint128], testArithmetic[wide.Int128], testArithmetic[wide.Uint256], testArithmetic[wide.Int256])
}

func testArithmetic[T Integer](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(1)
	for i := range *rounds {
		a, b, to := src.Decimal(typ), src.Decimal(typ), src.Scale()
		up, down := oracle.Pow10(to), oracle.Pow10(a.Scale)
		switch i % 5 { // make one of the results hard to round
		case 0:
			a.Units = src.Factor(typ, oracle.Mul(b.Units, up), oracle.Mul(down, oracle.Pow10(b.Scale)))
		case 1:
			a.Units = src.Factor(typ, oracle.Mul(oracle.Pow10(b.Scale), up), oracle.Mul(down, b.Units))
		case 2:
			a.Units = src.Factor(typ, up, down)
		case 3:
			a.Units, b.Scale = typ.Wrap(oracle.Mul(src.Square(oracle.Type{Bits: typ.Bits / 2}), oracle.Int(25))), a.Scale
		}
		checkArithmetic[T](t, a, b, to, src.Mode())
	}
}

// 256-bit products of narrow operands have a path of their own.
func TestNarrowProducts(t *testing.T) {
	src, narrow := oracle.NewSource(5), oracle.Type{Bits: 97}
	for range *rounds {
		a, b := oracle.Decimal{Scale: src.N(21)}, oracle.Decimal{Units: src.Value(narrow), Scale: src.N(19)}
		a.Units = src.Factor(narrow, b.Units, oracle.Pow10(a.Scale))
		checkArithmetic[wide.Uint256](t, a, b, b.Scale, src.Mode())
	}
	// (2⁶⁵ − 1)·5/10 is a tie that carries into the second word.
	checkArithmetic[wide.Int256](t, oracle.Decimal{Units: oracle.Sub(oracle.Pow2(65), oracle.Int(1))}, oracle.Decimal{Units: oracle.Int(5), Scale: 1}, 0, kernel.HalfEven)
}

func checkArithmetic[T Integer](t testing.TB, a, b oracle.Decimal, to int, r kernel.Rounding) {
	typ, x, y, s := typeOf[T](), from[T](a), from[T](b), Scale(to)
	expect[T](t, typ.DecimalMul(a, b, to, r), to, "Mul", a, b, r)(x.Mul(y, s, r))
	expect[T](t, typ.DecimalDiv(a, b, to, r), to, "Div", a, b, r)(x.Div(y, s, r))
	expect[T](t, typ.DecimalSqrt(a, to, r), to, "Sqrt", a, r)(x.Sqrt(s, r))
	expect[T](t, typ.Round(a.Rat(), to, r), to, "Rescale", a, r)(x.Rescale(s, r))
	expect[T](t, typ.Fit(oracle.Neg(a.Units)), a.Scale, "Neg", a)(x.Neg())
	expect[T](t, typ.Fit(new(big.Int).Abs(a.Units)), a.Scale, "Abs", a)(x.Abs())
	expect[int64](t, oracle.I64.Fit(a.Units), a.Scale, "Convert", a)(Convert[int64](x))

	checkAligned[T](t, a, b)
	checkWithWord[T](t, a, oracle.I64.Wrap(b.Units), r)
	checkRound[T](t, a, to, r)

	sum, difference := typ.Fit(oracle.Add(a.Units, b.Units)), typ.Fit(oracle.Sub(a.Units, b.Units))
	ratio := typ.MulDiv(a.Units, a.Units, b.Units, r)
	if a.Scale != b.Scale {
		sum = oracle.Fail(ErrScaleMismatch)
		difference, ratio = sum, sum
	}
	expect[T](t, sum, a.Scale, "Add", a, b)(x.Add(y))
	expect[T](t, difference, a.Scale, "Sub", a, b)(x.Sub(y))
	expect[T](t, ratio, a.Scale, "MulDiv", a, b, r)(x.MulDiv(x, y, r))

	multiple := oracle.Fail(ErrScaleMismatch)
	if step := (oracle.Type{Bits: 512, Signed: true}).Round(b.Rat(), a.Scale, kernel.Exact); step.Err == nil {
		multiple = typ.Multiple(a.Units, step.Value, r)
	}
	expect[T](t, multiple, a.Scale, "RoundToMultiple", a, b, r)(x.RoundToMultiple(y, r))

	order, lesser, greater := a.Rat().Cmp(b.Rat()), x, x
	if order > 0 {
		lesser = y
	} else if order < 0 {
		greater = y
	}
	if x.Less(y) != (order < 0) || x.Equal(y) != (order == 0) {
		t.Fatalf("Less or Equal is wrong for %v and %v", a, b)
	}
	if x.Cmp(y) != order || x.Min(y) != lesser || x.Max(y) != greater || x.Sign() != a.Units.Sign() || x.IsZero() != (a.Units.Sign() == 0) {
		t.Fatalf("Cmp, Min, Max, Sign or IsZero is wrong for %v and %v", a, b)
	}
}

func TestDomainComesFirst(t *testing.T) {
	x, zero := MustParse[int64]("1.5"), Decimal[int64]{}
	for _, bad := range []struct {
		s Scale
		r kernel.Rounding
	}{{39, kernel.Floor}, {255, kernel.Floor}, {1, 8}, {30, 255}} {
		for name, f := range map[string]func(Scale, kernel.Rounding) (Decimal[int64], error){
			"Rescale": x.Rescale, "Round": x.Round, "Sqrt": x.Sqrt, "Exp": x.Exp, "Ln": x.Ln,
			"Mul":      func(s Scale, r kernel.Rounding) (Decimal[int64], error) { return x.Mul(x, s, r) },
			"Div":      func(s Scale, r kernel.Rounding) (Decimal[int64], error) { return x.Div(zero, s, r) },
			"MulDivTo": func(s Scale, r kernel.Rounding) (Decimal[int64], error) { return x.MulDivTo(x, zero, s, r) },
			"Pow":      func(s Scale, r kernel.Rounding) (Decimal[int64], error) { return zero.Pow(-1, s, r) },
			"Parse":    func(s Scale, r kernel.Rounding) (Decimal[int64], error) { return Parse[int64]("1", s, r) },
		} {
			expect[int64](t, oracle.Fail(kernel.ErrDomain), 0, name, bad.r)(f(bad.s, bad.r))
		}
	}
	expect[int64](t, oracle.Fail(kernel.ErrDomain), 0, "New")(New[int64](1, 39))
	expect[int64](t, oracle.Fail(kernel.ErrDomain), 0, "MulDiv")(x.MulDiv(x, zero, 8))
	expect[int64](t, oracle.Fail(kernel.ErrDomain), 0, "RoundToMultiple")(x.RoundToMultiple(zero, 8))
}

func TestMismatchNamesBothScales(t *testing.T) {
	_, err := MustParse[int64]("1.50").Add(MustParse[int64]("0.000001"))
	if !errors.Is(err, ErrScaleMismatch) || err.Error() != "scales differ: 2 and 6" {
		t.Error(err)
	}
}

func TestNoAllocation(t *testing.T) {
	eachType(t, testNoAllocation[uint64], testNoAllocation[int64], testNoAllocation[wide.Uint128], testNoAllocation[wide.Int128], testNoAllocation[wide.Uint256], testNoAllocation[wide.Int256])
}

func testNoAllocation[T Integer](t *testing.T) {
	x, y := MustParse[T]("51234.123456"), MustParse[T]("0.00000000000000000000000000000000051")
	if n := testing.AllocsPerRun(3, func() {
		var buf [90]byte
		for _, s := range [...]Scale{0, 6, 38} {
			for _, z := range [...]Decimal[T]{x, y} {
				x.Add(z)
				x.Cmp(z)
				x.AddAligned(z)
				x.SubAligned(z)
				x.QuoRem(z)
				x.Rem(z)
				z.MulInt(-3)
				z.DivInt(-3, kernel.Floor)
				z.Int(kernel.Floor)
				z.Round(s, kernel.Floor)
				z.RoundSignificant(int(s), kernel.Floor)
				MulTo[int64](x, z, s, kernel.Floor)
				DivTo[int64](x, z, s, kernel.Floor)
				x.MulDivTo(z, y, s, kernel.Floor)
				z.Trim()
				z.Float64()
				z.Mul(y, s, kernel.HalfEven)
				z.Div(x, s, kernel.Exact)
				z.Sqrt(s, kernel.Ceil)
				z.Rescale(s, kernel.Floor)
				z.RoundToMultiple(y, kernel.Floor)
				text, _ := z.AppendText(buf[:0])
				ParseBytes[T](text, 6, kernel.HalfUp)
			}
		}
		Parse[T]("4.5e+08", 2, kernel.Exact)
		FromFloat64[T](0.29, 2, kernel.Exact)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func FuzzArithmetic(f *testing.F) {
	f.Add([]byte{1, 2, 3, 4, 5, 6, 7, 8, 9}, []byte{200}, uint8(6), uint8(30), uint8(18), uint8(7))
	f.Fuzz(func(t *testing.T, a, b []byte, sa, sb, to, r uint8) {
		read := func(typ oracle.Type, units []byte, s uint8) oracle.Decimal {
			return oracle.Decimal{Units: typ.Wrap(new(big.Int).SetBytes(units)), Scale: int(s % 39)}
		}
		for i, check := range []func(testing.TB, oracle.Decimal, oracle.Decimal, int, kernel.Rounding){
			checkArithmetic[uint64], checkArithmetic[int64], checkArithmetic[wide.Uint128], checkArithmetic[wide.Int128], checkArithmetic[wide.Uint256], checkArithmetic[wide.Int256],
		} {
			check(t, read(oracle.Types[i], a, sa), read(oracle.Types[i], b, sb), int(to%39), kernel.Rounding(r%8))
		}
	})
}
