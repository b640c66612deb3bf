package fixed

import (
	"bytes"
	"database/sql"
	"database/sql/driver"
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// typed is what Int64, Int128 and Uint256 share. D is the type itself, U its units and W
// its word.
type typed[D any, U Integer, W int64 | uint64] interface {
	comparable
	fmt.Stringer
	driver.Valuer
	json.Marshaler
	encoding.TextMarshaler
	encoding.TextAppender
	encoding.BinaryMarshaler
	encoding.BinaryAppender

	Units() U
	Scale() Scale
	Decimal() Decimal[U]
	Int(kernel.Rounding) (W, error)
	Float64() float64
	IsZero() bool
	Sign() int
	Cmp(D) int
	Less(D) bool
	Min(D) D
	Max(D) D
	Add(D) (D, error)
	Sub(D) (D, error)
	Neg() (D, error)
	Abs() (D, error)
	Mul(D, kernel.Rounding) (D, error)
	Div(D, kernel.Rounding) (D, error)
	MulDiv(D, D, kernel.Rounding) (D, error)
	MulInt(W) (D, error)
	DivInt(W, kernel.Rounding) (D, error)
	QuoRem(D) (U, D, error)
	Rem(D) (D, error)
	Sqrt(kernel.Rounding) (D, error)
	Root(uint, kernel.Rounding) (D, error)
	Round(Scale, kernel.Rounding) (D, error)
	RoundToMultiple(D, kernel.Rounding) (D, error)
}

type decoder[D any] interface {
	*D
	sql.Scanner
	json.Unmarshaler
	encoding.TextUnmarshaler
	encoding.BinaryUnmarshaler
}

// constructors are the functions that make a D.
type constructors[D any, U Integer, W int64 | uint64] struct {
	units   func(U) D
	whole   func(W) (D, error)
	float   func(float64, kernel.Rounding) (D, error)
	parse   func(string, kernel.Rounding) (D, error)
	bytes   func([]byte, kernel.Rounding) (D, error)
	narrow  func(Decimal[int64], kernel.Rounding) (D, error)
	widened func(Decimal[wide.Int256], kernel.Rounding) (D, error)
}

func TestTyped(t *testing.T) {
	testScale[E0](t, 0)
	testScale[E2](t, 2)
	testScale[E18](t, 18)
	testScale[E38](t, 38)
}

func testScale[S Places](t *testing.T, scale int) {
	testTyped(t, scale, constructors[Int64[S], int64, int64]{
		Int64FromUnits[S], Int64FromInt[S], Int64FromFloat64[S], ParseInt64[S], ParseInt64Bytes[S], Int64FromDecimal[S, int64], Int64FromDecimal[S, wide.Int256],
	})
	testTyped(t, scale, constructors[Int128[S], wide.Int128, int64]{
		Int128FromUnits[S], Int128FromInt[S], Int128FromFloat64[S], ParseInt128[S], ParseInt128Bytes[S], Int128FromDecimal[S, int64], Int128FromDecimal[S, wide.Int256],
	})
	testTyped(t, scale, constructors[Uint256[S], wide.Uint256, uint64]{
		Uint256FromUnits[S], Uint256FromInt[S], Uint256FromFloat64[S], ParseUint256[S], ParseUint256Bytes[S], Uint256FromDecimal[S, int64], Uint256FromDecimal[S, wide.Int256],
	})
}

// hasUnits is any typed decimal.
type hasUnits[U Integer] interface{ Units() U }

func bigOf[T Integer](x T) *big.Int { return unitsOf(Decimal[T]{units: x}) }

// expectUnits returns what holds a typed result to the oracle's.
func expectUnits[U Integer](t *testing.T, want oracle.Result, call string, args ...fmt.Stringer) func(hasUnits[U], error) {
	return func(got hasUnits[U], err error) {
		if !want.Is(bigOf(got.Units()), err) {
			t.Helper()
			t.Fatalf("%T %s%v = %v, %v, want the units %v", got, call, args, got, err, want)
		}
	}
}

func testTyped[D typed[D, U, W], P decoder[D], U Integer, W int64 | uint64](t *testing.T, scale int, build constructors[D, U, W]) {
	typ, word, unit, src := typeOf[U](), typeOf[W](), oracle.Pow10(scale), oracle.NewSource(8)
	is := func(want oracle.Result, call string, args ...fmt.Stringer) func(hasUnits[U], error) {
		return expectUnits[U](t, want, call, args...)
	}
	for i := range *rounds / 3 {
		a, b, c := src.MulDiv(typ)
		switch i % 8 {
		case 0, 1:
			a = src.Factor(typ, b, unit)
		case 2:
			a = src.Factor(typ, unit, b)
		case 3:
			a, b = typ.Min(), typ.Wrap(oracle.Int(int64(src.N(3)-1)))
		}
		n, r := src.Value(word), kernel.Rounding(i%9)
		of := func(units *big.Int) D { return build.units(from[U](oracle.Decimal{Units: units}).units) }
		x, y, value := of(a), of(b), oracle.Decimal{Units: a, Scale: scale}

		is(typ.Fit(oracle.Add(a, b)), "Add", a, b)(x.Add(y))
		is(typ.Fit(oracle.Sub(a, b)), "Sub", a, b)(x.Sub(y))
		is(typ.Fit(oracle.Neg(a)), "Neg", a)(x.Neg())
		is(typ.Fit(new(big.Int).Abs(a)), "Abs", a)(x.Abs())
		is(typ.MulDiv(a, b, unit, r), "Mul", a, b, r)(x.Mul(y, r))
		is(typ.MulDiv(a, unit, b, r), "Div", a, b, r)(x.Div(y, r))
		is(typ.MulDiv(a, b, c, r), "MulDiv", a, b, c, r)(x.MulDiv(y, of(c), r))
		is(typ.Fit(oracle.Mul(a, n)), "MulInt", a, n)(x.MulInt(oracle.ToWord[W](n)))
		is(typ.Quo(a, n, r), "DivInt", a, n, r)(x.DivInt(oracle.ToWord[W](n), r))
		is(typ.DecimalSqrt(value, scale, r), "Sqrt", a, r)(x.Sqrt(r))
		is(typ.DecimalSqrt(value, scale, r), "Root", a, r)(x.Root(2, r))
		is(typ.Fit(a), "Root", a)(x.Root(1, kernel.Exact))
		is(typ.Multiple(a, b, r), "RoundToMultiple", a, b, r)(x.RoundToMultiple(y, r))
		digits := src.N(39)
		is(typ.Multiple(a, oracle.Pow10(max(scale-digits, 0)), r), "Round", a, r)(x.Round(Scale(digits), r))
		is(oracle.Fail(kernel.ErrDomain), "Round", a, r)(x.Round(MaxScale+1, r))

		wantQ, wantRem := typ.QuoRem(a, b)
		q, rem, err := x.QuoRem(y)
		is(wantQ, "QuoRem", a, b)(build.units(q), err)
		is(wantRem, "QuoRem", a, b)(rem, err)
		is(oracle.Rem(a, b), "Rem", a, b)(x.Rem(y))

		order, lesser, greater := a.Cmp(b), x, y
		if order > 0 {
			lesser, greater = y, x
		}
		if x.Cmp(y) != order || x.Less(y) != (order < 0) || (x == y) != (order == 0) || x.Min(y) != lesser || x.Max(y) != greater ||
			x.Sign() != a.Sign() || x.IsZero() != (a.Sign() == 0) {
			t.Fatalf("%T: a comparison is wrong for %v and %v", x, a, b)
		}

		whole, err := x.Int(r)
		nearest, _ := value.Rat().Float64()
		if !word.Quo(a, unit, r).Is(oracle.Word(whole), err) || x.Float64() != nearest {
			t.Fatalf("%T %v: Int(%v) = %v, %v, and Float64 = %v", x, value, r, whole, err, x.Float64())
		}
		is(typ.Fit(oracle.Mul(n, unit)), "FromInt", n)(build.whole(oracle.ToWord[W](n)))
		is(typ.Parse("0.125", scale, r), "FromFloat64", r)(build.float(0.125, r))
		small, large := src.Decimal(oracle.I64), src.Decimal(oracle.I256)
		large.Units = src.Factor(oracle.Type{Bits: min(typ.Bits+1, 256), Signed: true}, unit, oracle.Pow10(large.Scale))
		is(typ.Round(small.Rat(), scale, r), "FromDecimal", small, r)(build.narrow(from[int64](small), r))
		is(typ.Round(large.Rat(), scale, r), "FromDecimal", large, r)(build.widened(from[wide.Int256](large), r))
		is(typ.Parse(small.String(), scale, r), "Parse", small, r)(build.parse(small.String(), r))
		is(typ.Parse(small.String(), scale, r), "ParseBytes", small, r)(build.bytes([]byte(small.String()), r))

		checkEncoders(t, x, value)
		checkDecoders[D, P](t, x, value)
		checkDecoders[D, P](t, x, src.Decimal(typ))
	}

	x, y := build.units(*power[U](9)), build.units(*power[U](17))
	text, _ := x.MarshalJSON()
	into := P(new(D))
	long := []byte("0.000000000000000000000000000000000000123456789") // rounded at every scale
	if n := testing.AllocsPerRun(3, func() {
		x.Add(y)
		x.Mul(y, kernel.HalfEven)
		x.Div(y, kernel.Exact)
		x.MulDiv(y, x, kernel.Ceil)
		x.RoundToMultiple(y, kernel.Ceil)
		x.Round(1, kernel.Ceil)
		x.Sqrt(kernel.Floor)
		x.Int(kernel.Floor)
		x.Float64()
		into.UnmarshalJSON(text)
		build.bytes(long, kernel.HalfEven)
	}); n != 0 {
		t.Errorf("%T: %v allocations", x, n)
	}
}

// binaryForm spells out the encoding: a byte of scale, then the units.
func binaryForm(typ oracle.Type, x oracle.Decimal) []byte {
	units := oracle.Type{Bits: typ.Bits}.Wrap(x.Units)
	return append([]byte{byte(x.Scale)}, units.FillBytes(make([]byte, typ.Bits/8))...)
}

func checkEncoders[D typed[D, U, W], U Integer, W int64 | uint64](t *testing.T, x D, value oracle.Decimal) {
	expect[U](t, oracle.Result{Value: value.Units}, value.Scale, "Decimal", value)(x.Decimal(), nil)
	text, _ := x.MarshalText()
	appended, _ := x.AppendText([]byte("="))
	quoted, _ := x.MarshalJSON()
	bare, _ := json.Marshal(JSONNumber[D]{V: x})
	column, _ := x.Value()
	got := fmt.Sprintf("%v %s %s %s %s %s %s %d", x, x.String(), text, appended, quoted, bare, column, x.Scale())
	if want := fmt.Sprintf(`%v %[1]v %[1]v =%[1]v "%[1]v" %[1]v %[1]v %d`, value, value.Scale); got != want {
		t.Fatalf("%T\ngot  %s\nwant %s", x, got, want)
	}
	binary, _ := x.MarshalBinary()
	twice, _ := x.AppendBinary(binary)
	if !bytes.Equal(twice, bytes.Repeat(binaryForm(typeOf[U](), value), 2)) {
		t.Fatalf("%T %v in binary, twice, is %x", x, value, twice)
	}
}

// checkDecoders reads input into copies of before, which must stay as it is on an error.
func checkDecoders[D typed[D, U, W], P decoder[D], U Integer, W int64 | uint64](t *testing.T, before D, input oracle.Decimal) {
	want := typeOf[U]().Round(input.Rat(), int(before.Scale()), kernel.Exact)
	if want.Err != nil {
		want.Value = bigOf(before.Units())
	}
	padded := oracle.Decimal{Units: oracle.Mul(input.Units, oracle.Pow10(50)), Scale: input.Scale + 50}
	for name, decode := range map[string]func(P) error{
		"text":     func(p P) error { return p.UnmarshalText([]byte(input.String())) },
		"string":   func(p P) error { return json.Unmarshal([]byte(`"`+input.String()+`"`), p) },
		"exponent": func(p P) error { return json.Unmarshal(fmt.Appendf(nil, "%ve-%d", input.Units, input.Scale), p) },
		"binary":   func(p P) error { return p.UnmarshalBinary(binaryForm(typeOf[U](), input)) },
		"column":   func(p P) error { return p.Scan(padded.String()) },
		"Sscan":    func(p P) error { _, err := fmt.Sscan(input.String(), FmtScanner(p)); return err },
	} {
		got := before
		err := decode(&got)
		expectUnits[U](t, want, name, input)(got, err)
	}
	got := before
	if P(&got).UnmarshalJSON([]byte("null")) != nil || P(&got).Scan(nil) == nil || P(&got).Scan(0.5) == nil || P(&got).UnmarshalBinary(nil) == nil || got != before {
		t.Fatalf("%T mistakes null, a float or no bytes: %v became %v", got, before, got)
	}
}

// The exponents X + Y − Z of the products are 4, 0, −8, 20, 76 and −38.
func TestMixedScales(t *testing.T) {
	testMixedScales[E6, E2, E8](t, 6, 2, 8)
	testMixedScales[E10, E2, E8](t, 10, 2, 8)
	testMixedScales[E18, E8, E2](t, 18, 8, 2)
	testMixedScales[E6, E18, E8](t, 6, 18, 8)
	testMixedScales[E0, E38, E38](t, 0, 38, 38)
	testMixedScales[E38, E0, E0](t, 38, 0, 0)
}

func testMixedScales[Z, X, Y Places](t *testing.T, z, x, y int) {
	scales := [3]int{z, x, y}
	testMixed(t, scales, Int64FromUnits[X], Int64FromUnits[Y], MulInt64[Z, X, Y], DivInt64[Z, X, Y], MulDivInt64[Z, X, Y, Y], RescaleInt64[Z, X])
	testMixed(t, scales, Int128FromUnits[X], Int128FromUnits[Y], MulInt128[Z, X, Y], DivInt128[Z, X, Y], MulDivInt128[Z, X, Y, Y], RescaleInt128[Z, X])
	testMixed(t, scales, Uint256FromUnits[X], Uint256FromUnits[Y], MulUint256[Z, X, Y], DivUint256[Z, X, Y], MulDivUint256[Z, X, Y, Y], RescaleUint256[Z, X])
}

func testMixed[Z hasUnits[U], X, Y any, U Integer](t *testing.T, scales [3]int, makeX func(U) X, makeY func(U) Y,
	mul, div func(X, Y, kernel.Rounding) (Z, error), mulDiv func(X, Y, Y, kernel.Rounding) (Z, error), rescale func(X, kernel.Rounding) (Z, error),
) {
	typ, src, to := typeOf[U](), oracle.NewSource(9), scales[0]
	for i := range *rounds / 3 {
		a, b, c := oracle.Decimal{Scale: scales[1]}, oracle.Decimal{Units: src.Value(typ), Scale: scales[2]}, src.Decimal(typ)
		up, down, r := oracle.Pow10(to), oracle.Pow10(a.Scale), kernel.Rounding(i%9)
		a.Units = src.Factor(typ, oracle.Mul(b.Units, up), oracle.Mul(down, oracle.Pow10(b.Scale)))
		x, y := makeX(from[U](a).units), makeY(from[U](b).units)
		expectUnits[U](t, typ.DecimalMul(a, b, to, r), "Mul", a, b, r)(mul(x, y, r))
		expectUnits[U](t, typ.DecimalDiv(a, b, to, r), "Div", a, b, r)(div(x, y, r))
		expectUnits[U](t, typ.Round(a.Rat(), to, r), "Rescale", a, r)(rescale(x, r))
		want := typ.MulDiv(a.Units, oracle.Mul(b.Units, up), oracle.Mul(c.Units, down), r)
		expectUnits[U](t, want, "MulDiv", a, b, c.Units, r)(mulDiv(x, y, makeY(from[U](c).units), r))
	}
}

func TestWidenAndNarrow(t *testing.T) {
	least := MustParseInt64[E2]("-92233720368547758.08")
	expectUnits[wide.Int128](t, oracle.I64.Fit(oracle.I64.Min()), "Widen")(least.Widen(), nil)
	expectUnits[int64](t, oracle.I64.Fit(oracle.I64.Min()), "Narrow")(least.Widen().Narrow())
	expectUnits[int64](t, oracle.Fail(kernel.ErrOverflow), "Narrow")(MustParseInt128[E2]("92233720368547758.08").Narrow())
}

func TestMustParseDoesNotRound(t *testing.T) {
	defer func() {
		err, _ := recover().(error)
		if !errors.Is(err, kernel.ErrInexact) {
			t.Errorf("the panic is %v", err)
		}
	}()
	MustParseUint256[E2]("0.125")
}

func TestSliceViews(t *testing.T) {
	testSliceViews(t, Int64Units[E2], Int64Slice[E2])
	testSliceViews(t, Int128Units[E2], Int128Slice[E2])
	testSliceViews(t, Uint256Units[E2], Uint256Slice[E2])
}

func testSliceViews[D hasUnits[U], U Integer](t *testing.T, unitsOf func([]D) []U, sliceOf func([]U) []D) {
	decimals := make([]D, 3, 5)
	units := unitsOf(decimals)
	units[2] = *power[U](5)
	back := sliceOf(units)
	if decimals[2].Units() != units[2] || &back[0] != &decimals[0] || len(back) != 3 || cap(back) != 5 || unitsOf(nil) != nil || sliceOf(nil) != nil {
		t.Errorf("%T: %v is viewed as %v, and that as %v", decimals, decimals, units, back)
	}
	if reflect.TypeFor[D]().Size() != size[U]() {
		t.Errorf("%T is larger than its units", decimals[0])
	}
}

func TestScalesDoNotConvert(t *testing.T) {
	if reflect.TypeFor[Int64[E2]]().ConvertibleTo(reflect.TypeFor[Int64[E8]]()) {
		t.Error("a Go conversion would move the point")
	}
}
