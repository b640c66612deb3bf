package widearrow

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/decimal256"

	"github.com/widemath/widemath/batch/widearrow/internal/testfile"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func sum(c column.Column, s fixed.Scale) string {
	return must(must(column.Compile("x", "x")).Sum(s, kernel.Exact, c)).String()
}

func TestColumnOfEachType(t *testing.T) {
	const small = `[7, null, 1, 2, 3, 4, 5, 6, 7, 8, null, 100, 9]`
	for _, dataType := range []arrow.DataType{
		types.Int8, types.Int16, types.Int32, types.Int64,
		types.Uint8, types.Uint16, types.Uint32, types.Uint64,
		types.Float32, types.Float64, decimal(38, 20),
		&arrow.Decimal32Type{Precision: 9, Scale: 2},
		&arrow.Decimal64Type{Precision: 18, Scale: 5},
		&arrow.Decimal256Type{Precision: 76, Scale: 10},
	} {
		a := testfile.Array(t, dataType, small)
		// The slice starts inside a byte of the bitmap, and its null has 100 after it.
		slice := array.NewSlice(a, 3, 12)
		defer slice.Release()
		if whole, part := sum(must(Column(a)), 0), sum(must(Column(slice)), 0); whole != "152" || part != "135" {
			t.Errorf("%s: the sums are %s and %s, want 152 and 135", dataType, whole, part)
		}
	}
}

func TestColumnSharesMemory(t *testing.T) {
	for _, dataType := range []arrow.DataType{types.Int64, types.Uint64, decimal(38, 0), &arrow.Decimal64Type{Precision: 18}, &arrow.Decimal256Type{Precision: 76}} {
		a := testfile.Array(t, dataType, `[5]`)
		c := must(Column(a))
		clear(a.Data().Buffers()[1].Bytes())
		if got := sum(c, 0); got != "0" {
			t.Errorf("%s was copied: its column still has %s", dataType, got)
		}
	}
	got := asInt128([]decimal128.Num{decimal128.New(-2, 3), decimal128.New(4, 5)})
	if got[0] != (wide.Int128{Lo: 3, Hi: -2}) || got[1] != (wide.Int128{Lo: 5, Hi: 4}) {
		t.Errorf("Arrow has changed the layout of a decimal128: %#v", got)
	}
	if got := asInt256([]decimal256.Num{decimal256.New(4, 3, 2, 1)}); got[0] != (wide.Int256{W0: 1, W1: 2, W2: 3, W3: 4}) {
		t.Errorf("Arrow has changed the layout of a decimal256: %#v", got)
	}
}

func TestTextHoldsEveryUint256(t *testing.T) {
	const most = "115792089237316195423570985008687907853269984665640564039457584007913129639935"
	batch := testfile.Batch(t, "wei", testfile.Array(t, text, `["`+most+`", "-1000000000000000000"]`))
	got, err := total(Query{Formula: "wei / 1e18", Rounding: kernel.Floor}, batch)
	if want := "115792089237316195423570985008687907853269984665640564039456\n"; got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestConversions(t *testing.T) {
	wideType := func(scale int32) arrow.DecimalType { return &arrow.Decimal256Type{Precision: 76, Scale: scale} }
	zeros := func(n int) string { return strings.Repeat("0", n) }
	for _, c := range []struct {
		array arrow.Array
		want  string // the total, or else a part of the refusal
	}{
		{testfile.Array(t, types.Uint64, `[18446744073709551615, 1]`), "18446744073709551616"},
		{testfile.Array(t, types.Int8, `[-128, -1]`), "-129"},
		{testfile.Array(t, arrow.Null, `[null, null]`), "0"},
		{testfile.Array(t, types.Float64, `[3, -0.0, 0.5, null, -100.125]`), "-96.625"},
		{testfile.Array(t, types.Float32, `[0.1]`), "0.100000001490116119384765625"},
		{testfile.Array(t, types.Float64, `[1, 0.1]`), `row 2 (x=0.1): column "x": cannot hold the float64 0.1`},
		{testfile.Array(t, types.Float64, `[1e39]`), "128 bits"},
		{testfile.Array(t, types.Float64, `[1e308]`), "128 bits"},
		{testfile.Array(t, types.Float64, `[5e-324]`), "38 decimals"},
		{testfile.Array(t, types.Float64, `["NaN"]`), "not a finite number"},
		{testfile.Array(t, types.Float64, `["-Inf"]`), "not a finite number"},
		// These two fit, but not at one scale.
		{testfile.Array(t, types.Float64, `[1267650600228229401496703205376, 0.000000000931322574615478515625]`),
			"1267650600228229401496703205376.000000000931322574615478515625"},
		{stored(t, decimal(10, -3), `[12, null, -5]`), "7000"},
		{stored(t, &arrow.Decimal32Type{Precision: 9, Scale: -1}, `[-12]`), "-120"},
		{stored(t, &arrow.Decimal64Type{Precision: 9, Scale: -20}, `[-12]`), "-12" + zeros(20)},
		{stored(t, decimal(10, -100), `[0]`), "0"},
		{stored(t, decimal(10, -76), `[1, 6]`), "row 2 (x=6e76)"},
		{stored(t, decimal(10, 40), `[300]`), "0." + zeros(37) + "3"},
		{stored(t, decimal(10, 40), `[30]`), "38 decimals"},
		{stored(t, decimal(10, 90), `[30]`), "38 decimals"},
		{stored(t, wideType(38), `["12345`+zeros(37)+`", "-25`+zeros(36)+`"]`), "1234.25" + zeros(36)},
		{stored(t, wideType(0), `["-170141183460469231731687303715884105728"]`), "-170141183460469231731687303715884105728"},
		{stored(t, wideType(0), `["170141183460469231731687303715884105728"]`), "170141183460469231731687303715884105728"},
		{stored(t, wideType(38), `["-`+strings.Repeat("9", 76)+`", "-1"]`), "-1" + zeros(38) + "." + zeros(38)},
		{stored(t, wideType(60), `["7`+zeros(75)+`"]`), "7" + zeros(15) + "." + zeros(38)},
		{testfile.Array(t, arrow.FixedWidthTypes.Boolean, `[true, null, false, true]`), "2"},
		{testfile.Array(t, text, `["1.50", null, " -2 ", "+3e2", ".25"]`), "299.75"},
		{testfile.Array(t, &arrow.DictionaryType{IndexType: types.Int8, ValueType: text}, `["7", "7", null, "-0.5"]`), "13.5"},
		{testfile.Array(t, arrow.BinaryTypes.Binary, `["MTI="]`), "12"},
		{testfile.Array(t, text, `["1`+zeros(70)+`", "-1"]`), strings.Repeat("9", 70)},
		{testfile.Array(t, text, `["1", ""]`), `row 2 (x=""): column "x": cannot hold the utf8 ""`},
		{testfile.Array(t, text, `["1,5"]`), "not a finite number"},
		{testfile.Array(t, text, `["1e-39"]`), "38 decimals"},
		{testfile.Array(t, text, `["2e77"]`), "256 bits"},
		{testfile.Array(t, text, `["-1e77"]`), "256 bits"},
	} {
		got, err := total(exactly("x", ""), testfile.Batch(t, "x", c.array))
		if _, isNumber := oracle.Read(c.want); !isNumber {
			wantError(t, err, kernel.ErrDomain, c.want)
		} else if err != nil || got != c.want+"\n" {
			t.Errorf("%s: got %q, %v, want %s", c.array.DataType(), got, err, c.want)
		}
	}
}

func TestNothingUnderANullIsRefused(t *testing.T) {
	builder := array.NewFloat64Builder(testfile.Allocator(t))
	defer builder.Release()
	builder.AppendValues([]float64{math.NaN(), 1.5, 0.1}, []bool{false, true, false})
	a := builder.NewArray()
	defer a.Release()
	if got := sum(must(Column(a)), 1); got != "1.5" {
		t.Errorf("got %s", got)
	}
}

func TestColumnRefusesOtherTypes(t *testing.T) {
	for _, dataType := range []arrow.DataType{text, arrow.FixedWidthTypes.Float16, arrow.FixedWidthTypes.Date32} {
		_, err := Column(testfile.Array(t, dataType, `[null]`))
		wantError(t, err, arrow.ErrType, fmt.Sprint(dataType))
	}
}
