package fixed

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func checkParsers(t *testing.T, text string, s, r uint8) {
	for _, check := range []func(*testing.T, string, int, kernel.Rounding){
		checkParser[uint64], checkParser[int64], checkParser[wide.Uint128], checkParser[wide.Int128], checkParser[wide.Uint256], checkParser[wide.Int256],
	} {
		check(t, text, int(s%40), kernel.Rounding(r%9))
	}
}

type quoted string

func (q quoted) String() string { return strconv.Quote(string(q)) }

func checkParser[T Integer](t *testing.T, text string, s int, r kernel.Rounding) {
	if len(text) > MaxTextLen {
		return
	}
	want := typeOf[T]().Parse(text, s, r)
	expect[T](t, want, s, "Parse", quoted(text), r)(Parse[T](text, Scale(s), r))
	expect[T](t, want, s, "ParseBytes", quoted(text), r)(ParseBytes[T]([]byte(text), Scale(s), r))

	written, _ := oracle.Read(text)
	s = max(written.Scale, 0)
	want = typeOf[T]().Parse(text, s, kernel.Exact)
	expect[T](t, want, s, "ParseExact", quoted(text))(ParseExact[T](text))
	var x Decimal[T]
	if err := x.UnmarshalJSON([]byte(`"` + text + `"`)); !strings.Contains(text, `\`) {
		expect[T](t, want, s, "UnmarshalJSON", quoted(text))(x, err)
	}
}

func TestParseSeeded(t *testing.T) {
	src := oracle.NewSource(3)
	for range *rounds / 2 {
		x := src.Decimal(oracle.Type{Bits: []int{30, 64, 65, 129, 257}[src.N(5)], Signed: true})
		text, scale := x.String(), src.Scale()
		if src.N(2) == 0 && x.Scale > 0 {
			text, scale = text+[]string{"5", "50", "4999", "5000000000000000000000001", "0", "01"}[src.N(6)], x.Scale
		}
		if src.N(4) == 0 {
			text += fmt.Sprintf("e%+d", src.N(161)-80)
		}
		checkParsers(t, text, uint8(scale), uint8(src.Mode()))
	}
}

func FuzzParse(f *testing.F) {
	for i, text := range []string{
		"", ".", "-", "+.", ".5", "5.", "010", "-0", "-0.00", "-0.001", "+1", "4.5e+08", "4.5E-8", "1e", "1e+", "e1", ".e1", "1.e1",
		".-5", "1.2.3", "1x", " 1", "1 ", "1,5", "1_0", "0x10", "NaN", "Inf", "--1", "1e1.5", "1e--1", "٣", "1:", "1/",
		"1E1000000000", "1e-1000000000", "-1e-1000000000", "0e1000000000", "1e99999999999999999999999", "0.05e-99999999999999999999",
		"9223372036854775807", "9223372036854775808", "-9223372036854775808", "9999999999999999999", "18446744073709551615.5",
		"0." + strings.Repeat("0", 900) + "25e900", strings.Repeat("0", 900) + "1", "1" + strings.Repeat("0", 900) + "e-900",
	} {
		f.Add(text, uint8(0), uint8(kernel.Ceil))
		f.Add(text, uint8(i), uint8(i))
	}
	f.Fuzz(checkParsers)
}

func TestParseErrorsQuoteTheText(t *testing.T) {
	if _, err := Parse[int64](".-5", 2, kernel.Exact); err == nil || err.Error() != `parsing ".-5": not a number` {
		t.Error(err)
	}
	longest := "0." + strings.Repeat("3", MaxTextLen-2)
	expect[int64](t, oracle.I64.Fit(oracle.Int(34)), 2, "Parse")(Parse[int64](longest, 2, kernel.Ceil))
	if _, err := Parse[int64](longest+"3", 2, kernel.Ceil); !errors.Is(err, kernel.ErrSyntax) || !strings.Contains(err.Error(), "longer than 65536") || len(err.Error()) > 200 {
		t.Error(err)
	}
}
