package fixed

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestAtScale(t *testing.T) {
	before := Decimal[int64]{77, 2}
	for _, text := range []string{"0", "10.000000000000000000", "0.25000000000000000000", "1.005", "1e30", "x"} {
		for _, r := range []kernel.Rounding{kernel.Exact, kernel.Ceil} {
			for name, decode := range map[string]func(*Decoder[int64]) error{
				"column": func(d *Decoder[int64]) error { return d.Scan([]byte(text)) },
				"text":   func(d *Decoder[int64]) error { return d.UnmarshalText([]byte(text)) },
				"JSON":   func(d *Decoder[int64]) error { return json.Unmarshal([]byte(`"`+text+`"`), d) },
			} {
				want := oracle.I64.Parse(text, 2, r)
				if want.Err != nil {
					want.Value = unitsOf(before)
				}
				x, n := before, NullDecimal[int64]{Decimal: before}
				err, nullErr := decode(x.AtScale(2, r)), decode(n.AtScale(2, r))
				if !want.Is(unitsOf(x), err) || x.scale != 2 || !errors.Is(nullErr, want.Err) || n.Decimal != x || n.Valid != (err == nil) {
					t.Errorf("%s %s, %v: got %v, %v and %v, %v", name, text, r, x, err, n, nullErr)
				}
			}
		}
	}
	if err := new(Decoder[int64]).Scan("1"); !errors.Is(err, kernel.ErrDomain) {
		t.Errorf("the zero Decoder gives %v", err)
	}
}

func TestAtScaleNulls(t *testing.T) {
	x := notNull.Decimal
	d := x.AtScale(2, kernel.Exact)
	if d.Scan(nil) == nil || d.UnmarshalText(nil) == nil || d.UnmarshalJSON([]byte("null")) != nil || x != notNull.Decimal {
		t.Errorf("a Decimal takes null, or became %v", x)
	}
	for name, decode := range map[string]func(*Decoder[int64]) error{
		"column": func(d *Decoder[int64]) error { return d.Scan(nil) },
		"text":   func(d *Decoder[int64]) error { return d.UnmarshalText(nil) },
		"field": func(d *Decoder[int64]) error {
			return json.Unmarshal([]byte(`{"N": null}`), &struct{ N Decoder[int64] }{N: *d})
		},
	} {
		n := notNull
		if err := decode(n.AtScale(2, kernel.Exact)); err != nil || n.Valid {
			t.Errorf("%s: got %v, %v", name, n, err)
		}
	}
}

func TestJSONNumber(t *testing.T) {
	var list []JSONNumber[Decimal[wide.Int128]]
	if err := json.Unmarshal([]byte(`[-12345678901234567890.10, "\u0032", null]`), &list); err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(list)
	if err != nil || string(text) != `[-12345678901234567890.10,2,0]` {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestFmtScanner(t *testing.T) {
	var x Decimal[int64]
	var n wide.Int128
	_, err := fmt.Sscanf(" -1.50e+1,0x1F", "%f,%d", FmtScanner(&x), FmtScanner(&n))
	if err != nil || x != (Decimal[int64]{-150, 1}) || n != wide.Int128From64(31) {
		t.Errorf("got %v, %v, %v", x, n, err)
	}
	for text, want := range map[string]error{"1.5kg": kernel.ErrSyntax, "1_000": kernel.ErrSyntax, "$1": kernel.ErrSyntax, " ": io.ErrUnexpectedEOF} {
		if _, err := fmt.Sscan(text, FmtScanner(&x)); !errors.Is(err, want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
	if _, err := fmt.Sscanf("10", "%x", FmtScanner(&n)); !errors.Is(err, kernel.ErrDomain) {
		t.Errorf("%%x gives %v, %v", n, err)
	}
}
