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

// Text is read a word at a time, in a way that depends on its length. So this puts the point,
// and then each kind of wrong byte, in every place of every length.
func TestParseEveryShape(t *testing.T) {
	const pattern = "98765432109182736450192837465056473829104"
	// Bytes beside the digits and the point, with other high bits, and ones that carry in a sum.
	const wrong = "./:-e\x00\x1e\x10\x70\xae\xb0\xb9\xba\xcf\xff"
	src := oracle.NewSource(4)
	for n := 1; n <= len(pattern); n++ {
		for point := 0; point <= n; point++ { // at n there is none
			text := []byte(pattern[:n])
			if point < n {
				text[point] = '.'
			}
			written := max(n-point-1, 0)
			for _, scale := range []int{written, max(written-1, 0), src.N(21)} {
				checkParser[int64](t, "-"+string(text), scale, src.Mode())
				checkParser[wide.Uint128](t, string(text), scale, src.Mode())
			}
			for i, right := range text {
				text[i] = wrong[src.N(len(wrong))]
				checkQuickly(t, string(text))
				text[i] = right
			}
		}
	}
	for n := 1; n <= 20; n++ {
		for i := range n {
			for b := range 256 {
				text := pattern[:i] + string([]byte{byte(b)}) + pattern[i+1:n]
				checkQuickly(t, text)
				checkQuickly(t, "1."+text)
			}
		}
	}
}

// checkQuickly is checkParser for one call.
func checkQuickly(t *testing.T, text string) {
	x, err := Parse[wide.Int128](text, 19, kernel.HalfEven)
	if want := oracle.I128.Parse(text, 19, kernel.HalfEven); !want.Is(x.units.Big(), err) {
		t.Fatalf("Parse(%q) = %v, %v, want the units %v", text, x, err, want)
	}
}

// These lie at the limits of a word, or on a tie, whose even side at scale 0 the whole part decides.
func TestParseAtLimitsAndTies(t *testing.T) {
	for _, text := range []string{
		"92233720368.5477", "92233720368.5478", "184467440737.095", "184467440737.096", "9999999999999999",
		"92233720368.547758074", "92233720368.547758075", "92233720368.547758085", "184467440737.095516155",
		"9999999999999999999.9999999999999999999", "1.25000000", "1.25000001", "0.000000005", "0.000000015", "2.5", "3.5",
	} {
		for _, r := range oracle.Modes {
			for _, scale := range []uint8{0, 2, 8, 18, 19, 20} {
				checkParsers(t, text, scale, uint8(r))
				checkParsers(t, "-"+text, scale, uint8(r))
			}
		}
	}
}

func TestRefusalsAllocateOnce(t *testing.T) {
	for text, want := range map[string]error{
		"64210.555": kernel.ErrInexact, "1e-3": kernel.ErrInexact, "64,210.55": kernel.ErrSyntax, "": kernel.ErrSyntax,
		"99999999999999999999": kernel.ErrOverflow, strings.Repeat("9", 500): kernel.ErrOverflow,
	} {
		data, quotedData := []byte(text), []byte(strconv.Quote(text))
		var price Int64[E2]
		for name, parse := range map[string]func() error{
			"Parse":           func() error { _, err := Parse[int64](text, 2, kernel.Exact); return err },
			"ParseInt64":      func() error { _, err := ParseInt64[E2](text, kernel.Exact); return err },
			"ParseInt64Bytes": func() error { _, err := ParseInt64Bytes[E2](data, kernel.Exact); return err },
			"UnmarshalJSON":   func() error { return price.UnmarshalJSON(quotedData) },
		} {
			var err error
			if n := testing.AllocsPerRun(3, func() { err = parse() }); n > 1 || !errors.Is(err, want) {
				t.Errorf("%s(%q): %v allocations, and %v", name, text, n, err)
			}
		}
	}
}

func TestErrorsOutliveTheBuffer(t *testing.T) {
	data := []byte("1.5x")
	_, err := ParseInt64Bytes[E2](data, kernel.Exact)
	clear(data)
	if err.Error() != `parsing "1.5x": not a number` {
		t.Error(err)
	}
	_, err = Parse[int64](strings.Repeat("x", 101), 2, kernel.Exact)
	if err.Error() != `parsing "`+strings.Repeat("x", 100)+`"… (101 bytes): not a number` {
		t.Error(err)
	}
}
