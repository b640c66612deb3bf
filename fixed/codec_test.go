package fixed

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Users store these. No line may ever change.
func TestGoldenEncodings(t *testing.T) {
	golden(t, Decimal[int64]{}, "0", "000000000000000000")
	golden(t, Decimal[int64]{-150, 2}, "-1.50", "02ffffffffffffff6a")
	golden(t, Decimal[uint64]{1<<64 - 1, 38}, "0.00000000000000000018446744073709551615", "26ffffffffffffffff")
	golden(t, Decimal[wide.Uint128]{wide.Uint128{Lo: 2, Hi: 1}, WAD}, "18.446744073709551618", "1200000000000000010000000000000002")
	golden(t, Decimal[wide.Int128]{wide.Int128{}, BPS}, "0.0000", "04"+strings.Repeat("00", 16))
	golden(t, Decimal[wide.Uint256]{wide.Uint256{W0: 4, W1: 3, W2: 2, W3: 1}, RAY}, "6277101735386680764516354157049.543343084444891548699590660",
		"1b0000000000000001000000000000000200000000000000030000000000000004")
	golden(t, Decimal[wide.Int256]{wide.Int256From64(-2), PPM}, "-0.000002", "06"+strings.Repeat("ff", 31)+"fe")
}

func golden[T Integer](t *testing.T, x Decimal[T], text, binary string) {
	gotText, _ := x.MarshalText()
	gotJSON, _ := json.Marshal(x)
	gotBinary, _ := x.MarshalBinary()
	gotSQL, _ := x.Value()
	if string(gotText) != text || string(gotJSON) != `"`+text+`"` || hex.EncodeToString(gotBinary) != binary || gotSQL != text {
		t.Errorf("%s encodes as %s, %s, %x, %v", text, gotText, gotJSON, gotBinary, gotSQL)
	}
	stored, _ := hex.DecodeString(binary)
	for i, decode := range []func(*Decimal[T]) error{
		func(p *Decimal[T]) error { return p.UnmarshalText([]byte(text)) },
		func(p *Decimal[T]) error { return json.Unmarshal([]byte(`"`+text+`"`), p) },
		func(p *Decimal[T]) error { return json.Unmarshal([]byte(text), p) },
		func(p *Decimal[T]) error { return p.UnmarshalBinary(stored) },
		func(p *Decimal[T]) error { return p.Scan(text) },
		func(p *Decimal[T]) error { return p.Scan([]byte(text)) },
	} {
		got := MustParse[T]("7.7")
		if err := decode(&got); err != nil || got != x {
			t.Errorf("%s: decoder %d gives %v, %v", text, i, got, err)
		}
	}
}

func TestDecodersRefuse(t *testing.T) {
	x := MustParse[uint64]("7.7")
	for cause, err := range map[string]error{
		"overflows":      x.UnmarshalJSON([]byte(`-1`)),
		"scale above 38": x.UnmarshalText([]byte("1e-39")),
		"above 38":       x.UnmarshalBinary([]byte("\x27........")),
		`"NaN"`:          x.Scan("NaN"),
		`"[1]"`:          x.UnmarshalJSON([]byte(`[1]`)),
		"NULL":           x.Scan(nil),
		"float64":        x.Scan(0.1),
		"17 bytes":       x.UnmarshalBinary(make([]byte, 17)),
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v does not name %s", err, cause)
		}
	}
	if err := x.UnmarshalJSON([]byte("null")); err != nil || x.String() != "7.7" {
		t.Errorf("the receiver became %v, %v", x, err)
	}
}

func TestFormat(t *testing.T) {
	x, whole := MustParse[int64]("-2.345"), MustParse[wide.Uint128]("7")
	got := fmt.Sprintf("%v %s %f %.2f %.0f %.5f %8v %-8v| %08.1f %q %+.1f % f %+v %.1f %d", x, x, x, x, x, x, x, x, x, x, whole, whole, whole, MustParse[int64]("-0.01"), x)
	if want := `-2.345 -2.345 -2.345 -2.34 -2 -2.34500   -2.345 -2.345  | -00002.3 "-2.345" +7.0  7 7 0.0 %!d(fixed.Decimal=-2.345)`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func FuzzUnmarshalBinary(f *testing.F) {
	f.Add([]byte("\x06\xff234567812345678"))
	f.Add([]byte("\x2712345678"))
	f.Fuzz(func(t *testing.T, data []byte) {
		checkBinary[int64](t, data)
		checkBinary[wide.Int128](t, data)
		checkBinary[wide.Uint256](t, data)
	})
}

func checkBinary[T Integer](t *testing.T, data []byte) {
	want, scale := oracle.Fail(kernel.ErrSyntax), 0
	if typ := typeOf[T](); len(data) == 1+typ.Bits/8 {
		if want, scale = typ.Fit(typ.Wrap(new(big.Int).SetBytes(data[1:]))), int(data[0]); scale > 38 {
			want = oracle.Fail(kernel.ErrDomain)
		}
	}
	var x Decimal[T]
	err := x.UnmarshalBinary(data)
	expect[T](t, want, scale, "UnmarshalBinary", quoted(data))(x, err)
}
