package encoders

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"go.mongodb.org/mongo-driver/v2/bson"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func document(v any) []byte { return must(bson.Marshal(bson.D{{Key: "v", Value: v}})) }

func decimal128(text string) bson.Decimal128 { return must(bson.ParseDecimal128(text)) }

// The driver's own Decimal128 is the oracle, for every count of digits and every scale.
func TestDecimal128AgainstTheDriver(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for length := 1; length <= 76; length++ {
		for scale := range fixed.MaxScale + 1 {
			digits := bytes.Repeat([]byte("0"), length)
			for i := range 1 + random.IntN(length) {
				digits[i] += byte(random.IntN(10))
			}
			units, _ := new(big.Int).SetString(string(digits), 10)
			if random.IntN(2) == 0 {
				units.Neg(units)
			}
			x := must(fixed.New(must(wide.FromBig[wide.Int256](units)), scale))

			var want any = x.String()
			if d, ok := bson.ParseDecimal128FromBigInt(units, -int(scale)); ok {
				if _, exponent, _ := d.BigInt(); scale == 0 || exponent == -int(scale) {
					want = d
				}
			}
			if got, err := BSON.RoundTrip(Row(x)); err != nil || !bytes.Equal(got, document(want)) {
				t.Fatalf("%v is written as %v, %v, want %v", x, bson.Raw(got), err, want)
			}
		}
	}
}

func TestBSONWritten(t *testing.T) {
	const nines = "9999999999999999999999999999999999" // 34 of them
	for _, c := range []struct{ value, want any }{
		{fixed.MustParseInt64[fixed.E2]("12.3"), decimal128("12.30")},
		{wide.MustParseInt128("-" + nines), decimal128("-" + nines)},
		{wide.MustParseUint256(nines + "000"), decimal128(nines + "e3")},
		{wide.MustParseUint128(nines + "9"), nines + "9"},
		// The type has the scale, so only the value must be kept.
		{fixed.MustParseUint256[fixed.E18](nines), decimal128(nines)},
		{fixed.MustParse[wide.Uint256](nines + ".0"), nines + ".0"},
		{fixed.NullDecimal[int64]{}, nil},
	} {
		if got, err := BSON.RoundTrip(Row(c.value)); err != nil || !bytes.Equal(got, document(c.want)) {
			t.Errorf("%v is written as %v, %v, want %v", c.value, bson.Raw(got), err, c.want)
		}
	}
}

func TestBSONRead(t *testing.T) {
	cents, decimal := fixed.MustParseInt64[fixed.E2], fixed.MustParse[int64]
	for _, c := range []struct{ stored, want any }{
		{int32(-7), cents("-7")},
		{int64(math.MinInt64), decimal("-9223372036854775808")},
		{"1.5", cents("1.50")},
		{decimal128("1.500000000000000000000000000000000"), cents("1.50")},
		{decimal128("1.50"), decimal("1.50")},
		{decimal128("1.5e3"), decimal("1500")},
		{decimal128("0e6111"), cents("0")},
		{decimal128("0e-6176"), cents("0")},
		{decimal128("-0.0"), fixed.MustParse[uint64]("0.0")},
		{decimal128("-0.0"), wide.Uint128{}},
		{decimal128("1.2300e2"), wide.Int128From64(123)},
		{"0xff", wide.Uint256From64(255)},
		{int32(5), fixed.NullDecimal[int64]{Decimal: decimal("5"), Valid: true}},
		{bson.D{{Key: "hi", Value: int32(-1)}}, wide.Int128{Hi: -1}},
		{bson.D{{Key: "W1", Value: int64(2)}, {Key: "W0", Value: int32(1)}}, wide.Uint256{W0: 1, W1: 2}},
	} {
		if err := BSON.Open(document(c.stored), Row(c.want)); err != nil {
			t.Errorf("%v into a %T: %v", c.stored, c.want, err)
		}
	}

	// A release could store an integer as a whole document.
	whole := must(bson.Marshal(bson.D{{Key: "lo", Value: int64(1)}, {Key: "hi", Value: int64(2)}}))
	if err := BSON.Open(whole, wide.Uint128{Lo: 1, Hi: 2}); err != nil {
		t.Error(err)
	}
}

// A row that is used again must not keep the last document's amount.
func TestBSONNullClears(t *testing.T) {
	type row struct {
		A fixed.Int64[fixed.E2]
		B fixed.Decimal[int64]
		C fixed.NullDecimal[int64]
		D wide.Int128
	}
	var got row
	for _, v := range []any{1, nil} {
		if err := bson.Unmarshal(must(bson.Marshal(bson.M{"a": v, "b": v, "c": v, "d": v})), &got); err != nil {
			t.Fatal(err)
		}
	}
	if got != (row{}) {
		t.Errorf("got %v", got)
	}
}

func TestBSONRefused(t *testing.T) {
	cents, decimal, integer := fixed.MustParseInt64[fixed.E2]("9"), fixed.MustParse[int64]("9"), wide.Uint128From64(9)
	null := fixed.NullDecimal[int64]{Decimal: decimal, Valid: true}
	all := []any{cents, decimal, integer, null}
	for _, c := range []struct {
		stored any
		into   []any
		want   error
	}{
		{1.5, all, kernel.ErrDomain},
		{true, all, kernel.ErrSyntax},
		{"cheap", all, kernel.ErrSyntax},
		{bson.A{1}, all, kernel.ErrSyntax},
		{decimal128("NaN"), all, kernel.ErrSyntax},
		{decimal128("-Infinity"), all, kernel.ErrSyntax},
		{bson.NewDecimal128(0x3041_ffff_ffff_ffff, 0), all, kernel.ErrSyntax}, // 35 digits
		{decimal128("1e6111"), all, kernel.ErrOverflow},
		{decimal128("1.234"), []any{cents}, kernel.ErrInexact},
		{decimal128("1.5"), []any{integer}, kernel.ErrSyntax},
		{int32(-1), []any{integer}, kernel.ErrOverflow},
		{bson.D{}, []any{cents, decimal, null}, kernel.ErrSyntax},
		{bson.D{{Key: "decimal", Value: bson.D{}}, {Key: "valid", Value: true}}, all, kernel.ErrSyntax},
		{bson.D{{Key: "w0", Value: 1}}, all, kernel.ErrSyntax},
		{bson.D{{Key: "lo", Value: 1}, {Key: "lo", Value: 2}}, all, kernel.ErrSyntax},
		{bson.D{{Key: "lo", Value: 1}, {Key: "hi", Value: -1}}, []any{integer}, kernel.ErrOverflow},
		{bson.D{{Key: "lo", Value: 1.0}}, []any{integer}, kernel.ErrDomain},
	} {
		for _, before := range c.into {
			into := pointerTo(before)
			raw := bson.Raw(document(c.stored)).Lookup("v")
			err := into.Interface().(bson.ValueUnmarshaler).UnmarshalBSONValue(byte(raw.Type), raw.Value)
			if after := into.Elem().Interface(); !errors.Is(err, c.want) || after != before {
				t.Errorf("%v into a %T: got %v, %v, want %v", c.stored, before, after, err, c.want)
			}
		}
	}
}

func TestBSONCutShort(t *testing.T) {
	for _, stored := range []any{int32(1), int64(1), "12", decimal128("1"), bson.D{{Key: "lo", Value: int64(1)}}} {
		raw := bson.Raw(document(stored)).Lookup("v")
		for n := range raw.Value {
			var x wide.Uint128
			if err := x.UnmarshalBSONValue(byte(raw.Type), raw.Value[:n]); !errors.Is(err, kernel.ErrSyntax) {
				t.Errorf("%d bytes of %v: got %v, %v", n, stored, x, err)
			}
		}
	}
}

// An average has 34 digits, which a Decoder rounds.
func Example_mongoAverage() {
	var mean fixed.Decimal[int64]
	result := struct{ Mean fixed.Decoder[int64] }{Mean: *mean.AtScale(2, kernel.HalfEven)}

	fromServer := must(bson.Marshal(bson.M{"mean": decimal128("66.66666666666666666666666666666667")}))
	err := bson.Unmarshal(fromServer, &result)
	fmt.Println(mean, err)
	// Output: 66.67 <nil>
}
