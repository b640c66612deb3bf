package wide

import (
	"database/sql"
	"encoding"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

type decoder[T any] interface {
	*T
	sql.Scanner
	json.Unmarshaler
	encoding.TextUnmarshaler
	encoding.BinaryUnmarshaler
}

// Users store these. No line may ever change.
func TestGoldenEncodings(t *testing.T) {
	golden(t, Uint128{}, "0", "00000000000000000000000000000000")
	golden(t, Uint128{Lo: 2, Hi: 1}, "18446744073709551618", "00000000000000010000000000000002")
	golden(t, Int128{Hi: -1 << 63}, "-170141183460469231731687303715884105728", "80000000000000000000000000000000")
	golden(t, Int128From64(-258), "-258", "fffffffffffffffffffffffffffffefe")
	golden(t, Uint256{4, 3, 2, 1}, "6277101735386680764516354157049543343084444891548699590660",
		"0000000000000001000000000000000200000000000000030000000000000004")
	golden(t, Uint256{}.Not(), "115792089237316195423570985008687907853269984665640564039457584007913129639935", strings.Repeat("ff", 32))
	golden(t, Int256From64(-2), "-2", strings.Repeat("ff", 31)+"fe")
}

func golden[T wideType[T], P decoder[T]](t *testing.T, x T, text, binary string) {
	gotText, _ := x.MarshalText()
	gotJSON, _ := json.Marshal(x)
	gotBinary, _ := x.MarshalBinary()
	gotSQL, _ := x.Value()
	if string(gotText) != text || string(gotJSON) != `"`+text+`"` || hex.EncodeToString(gotBinary) != binary || gotSQL != text {
		t.Errorf("%T %s encodes as %s, %s, %x, %v", x, text, gotText, gotJSON, gotBinary, gotSQL)
	}
	stored, _ := hex.DecodeString(binary)
	for i, decode := range []func(P) error{
		func(p P) error { return p.UnmarshalText([]byte(text)) },
		func(p P) error { return json.Unmarshal([]byte(`"`+text+`"`), p) },
		func(p P) error { return json.Unmarshal([]byte(text), p) },
		func(p P) error { return p.UnmarshalBinary(stored) },
		func(p P) error { return p.Scan(text) },
		func(p P) error { return p.Scan([]byte(text + ".000")) },
	} {
		var got T
		if err := decode(&got); err != nil || got != x {
			t.Errorf("%T %s: decoder %d gives %v, %v", x, text, i, got, err)
		}
	}
}

func TestDecodersRefuse(t *testing.T) {
	testDecodersRefuse[Uint128](t)
	testDecodersRefuse[Int128](t)
	testDecodersRefuse[Uint256](t)
	testDecodersRefuse[Int256](t)
}

func testDecodersRefuse[T wideType[T], P decoder[T]](t *testing.T) {
	seven := from[T](oracle.Int(7))
	x := seven
	p, above := P(&x), oracle.Add(typeOf[T]().Max(), oracle.Int(1)).String()
	for cause, err := range map[string]error{
		above:      p.UnmarshalJSON([]byte(above)),
		"overflow": p.Scan(oracle.Sub(typeOf[T]().Min(), oracle.Int(1)).String()),
		`"1.5"`:    p.UnmarshalJSON([]byte(`1.5`)),
		`"1.50"`:   p.Scan("1.50"),
		`""`:       p.UnmarshalJSON([]byte(`""`)),
		`"true"`:   p.UnmarshalJSON([]byte(`true`)),
		"NULL":     p.Scan(nil),
		"float64":  p.Scan(1.0),
		"15 bytes": p.UnmarshalBinary(make([]byte, 15)),
		"33 bytes": p.UnmarshalBinary(make([]byte, 33)),
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%T: %v does not name %s", x, err, cause)
		}
	}
	if err := p.UnmarshalJSON([]byte("null")); err != nil || x != seven {
		t.Errorf("%T: the receiver became %v, %v", x, x, err)
	}
	var null sql.Null[T]
	if err := null.Scan(int64(7)); err != nil || null.V != seven {
		t.Errorf("%T: sql.Null holds %v, %v", x, null, err)
	}
}

func TestFormat(t *testing.T) {
	x := Int256From64(-255)
	got := fmt.Sprintf("%v %d %x %#X %6s %-6d| %06d %q %+d %+v", x, x, x, x, x, x, x, x, Uint128{Lo: 5}, struct{ N Int128 }{Int128{Lo: 5}})
	if want := `-255 -255 -ff -0XFF   -255 -255  | -00255 "-255" +5 {N:5}`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestParse(t *testing.T) {
	src := oracle.NewSource(4)
	values := besideLimits()
	for range *rounds / 4 {
		values = append(values, src.Value(oracle.Type{Bits: 260, Signed: true}))
	}
	for _, x := range values {
		checkParsers(t, x.String())
		checkParsers(t, fmt.Sprintf("%#x", x))
		checkParsers(t, fmt.Sprintf("%+#90.85X", x))
	}
	long := strings.Repeat("9", 1<<12)
	if _, err := ParseUint256(long); !errors.Is(err, kernel.ErrOverflow) || len(err.Error()) > 200 {
		t.Errorf("a long number gives %v", err)
	}
	checkParsers(t, long+"x")
}

func TestMustParse(t *testing.T) {
	if MustParseInt128("-0x10") != Int128From64(-16) || MustParseUint256("7") != Uint256From64(7) {
		t.Error("a constant is misread")
	}
	defer func() {
		err, _ := recover().(error)
		if !errors.Is(err, kernel.ErrOverflow) {
			t.Errorf("the panic is %v", err)
		}
	}()
	MustParseUint128("-1")
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"", "-", "+0", "-0", "010", "0x", "-0x0", "0xG", "0b1", "1_0", " 1", "1e3", "1.0", "--1", "0x-1", "ff", "1:", "٣"} {
		f.Add(text)
	}
	f.Fuzz(checkParsers)
}

func checkParsers(t *testing.T, text string) {
	checkParser(t, text, ParseUint128)
	checkParser(t, text, ParseInt128)
	checkParser(t, text, ParseUint256)
	checkParser(t, text, ParseInt256)
}

var grammar = regexp.MustCompile(`^([+-]?)(?:([0-9]+)|0[xX]([0-9a-fA-F]+))$`)

func checkParser[T wideType[T], P decoder[T]](t *testing.T, text string, parse func(string) (T, error)) {
	want := oracle.Fail(kernel.ErrSyntax)
	if m := grammar.FindStringSubmatch(text); m != nil {
		x, _ := new(big.Int).SetString(m[1]+m[2]+m[3], map[bool]int{true: 10, false: 16}[m[3] == ""])
		want = typeOf[T]().Fit(x)
	}
	x, err := parse(text)
	if !want.Is(value(x), err) || x.String() != want.Value.String() {
		t.Fatalf("%T from %q is %v, %v, want %v", x, text, x, err, want)
	}
	var viaJSON, viaBinary T
	if err := P(&viaJSON).UnmarshalJSON([]byte(`"` + text + `"`)); !strings.Contains(text, `\`) && !want.Is(value(viaJSON), err) {
		t.Fatalf("%T from JSON %q is %v, %v, want %v", x, text, viaJSON, err, want)
	}
	if typ := typeOf[T](); P(&viaBinary).UnmarshalBinary([]byte(text)) == nil && value(viaBinary).Cmp(typ.Wrap(new(big.Int).SetBytes([]byte(text)))) != 0 {
		t.Fatalf("%T from bytes %x is %v", x, text, viaBinary)
	}
}
