package cli

import (
	"io"
	"strings"
	"testing"
	"unicode/utf16"
)

func utf16LE(text string) string {
	var b []byte
	for _, u := range utf16.Encode([]rune(text)) {
		b = append(b, byte(u), byte(u>>8))
	}
	return string(b)
}

func utf16BE(text string) string {
	b := []byte(utf16LE(text))
	for i := 0; i < len(b); i += 2 {
		b[i], b[i+1] = b[i+1], b[i]
	}
	return string(b)
}

const clean = "item,price,qty\nCafé,1234.5,2\nTea,-0.25,1000\n"

// Each form holds the numbers of clean, whether columns are named or numbered.
func TestSavedAndTypedForms(t *testing.T) {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, text := range map[string]string{
		"clean":                 clean,
		"no last line end":      strings.TrimSpace(clean),
		"byte-order mark":       "\ufeff" + with("item", `"item"`),
		"UTF-16LE":              utf16LE("\ufeff" + with(",", "\t", "\n", "\r\n")),
		"UTF-16BE":              utf16BE("\ufeff" + clean),
		"UTF-16 with no mark":   utf16LE(clean),
		"UTF-16BE, no mark":     utf16BE(clean),
		"Windows-1252":          with("é", "\xe9", "1234", "1\xa0234"),
		"CRLF":                  with("\n", "\r\n"),
		"CR":                    with("\n", "\r"),
		"semicolons":            with(",", ";"),
		"tabs":                  with(",", "\t"),
		"pipes":                 with(",", "|"),
		"declared separator":    "sep=;\r\n" + with(",", ";"),
		"all quoted":            strings.TrimSuffix(`"`+with(",", `","`, "\n", "\"\n\""), `"`),
		"quoted line end":       with("Tea", "\"Tea,\n\"\"green\"\"; 3\""),
		"bare quote":            with("Tea", `12" pot`),
		"spaces":                with(",", " , "),
		"spaces around quotes":  with("1234.5", ` "1,234.5" `),
		"blank rows":            "\n" + with("\n", "\n\n,,\n  \n"),
		"title":                 "Price list\nPrinted 2026-03-02, page 1\n\n" + clean,
		"padded title":          "Price,,\n,,\n" + clean,
		"comments":              "# a\n# b\n# c\n# d\n" + clean,
		"other case":            with("price", " PRICE ", "qty", "Q ty"),
		"trailing separators":   with("\n", ",\n"),
		"only in the data":      with("2\n", "2,\n", "0\n", "0,\n"),
		"only in the header":    with("qty", "qty,"),
		"exponents":             with("1234.5", "1.2345E+03", "1000", "1e3"),
		"decimal commas":        with(",", ";", ".", ","),
		"quoted decimal commas": with("1234.5", `"1234,5"`, "-0.25", `"-0,25"`),
		"thousands":             with("1234.5", `"1,234.5"`, "1000", `"1,000"`),
		"German thousands":      with(",", ";", "1234.5", "1.234,5", ".", ",", "1000", "1.000"),
		"French thousands":      with(",", ";", "1234.5", "1\u202f234,5", ".", ",", "1000", "1 000"),
		"Swiss thousands":       with("1234", "1'234", "1000", "1’000"),
		"typeset minus":         with("-", "−"),
		"parentheses":           with("-0.25", "(0.25)"),
		"trailing minus":        with("-0.25", "0.25-"),
	} {
		t.Run(name, func(t *testing.T) {
			succeeds(t, "dot price qty --in -", text, "2219.00\n")
			succeeds(t, "dot @2 @3 --in -", text, "2219.00\n")
		})
	}
}

func TestLayouts(t *testing.T) {
	for _, c := range [][3]string{
		{"sum @1", "1.5\n2\n", "3.5"},
		{"sum @2", "a,1.5\nb,2\n", "3.5"},
		{"sum @2", "Report\n1,1.5\n2,2\n", "3.5"},
		{"sum @2", "1,5;1,5\n2,5;2,0\n", "3.5"},
		{"sum @1", ",x\n0,5\n1,6\n", "1"},
		{"sum @2", ",x\n0,5\n1,6\n", "11"},
		{"sum x", "x\n1,5\n2\n", "3.5"},
		{"sum x", "Takings, March\nx\n1.5\n2\n", "3.5"},
		{"sum x", "x\n", "0"},
		{"sum @1 --header 1", "x\n1,5\n2,0\n", "3.5"},
		{"sum @2 --header 1", "id,2025\n1,3\n", "3"},
		{"sum @2 --header none", "id,2025\n1,3\n", "2028"},
		{"sum @1", "1,2\n3,456\n", "4"},
		{"sum @1 --sep ,", "1,234\n", "1"},
		{"sum @1 --sep ; --decimal point", "1,234\n5\n", "1239"},
		{"sum @2 --sep +", "1 2\n3 4\n", "6"},
		{"sum x", "x,y\n1.234,1\n", "1.234"},
		{"sum x", "x;y\n1,234;0,5\n", "1.234"},
		{"sum x", "x;y\n1,234;0.5\n", "1234"},
		{"sum x", "x\n\"12,34,567\"\n", "1234567"},
		{"sum x --decimal comma", "x\n\"1,234\"\n", "1.234"},
		{"sum x --decimal point", "x\n1,234\n", "1234"},
		{"sum x --totals keep", "n,x\na,2\nTotal,2\n", "4"},
		{"sum Größe", "n,gr\xf6\xdfe\na,2\n", "2"},
		{"sum цена --encoding windows-1251", "n,\xd6\xe5\xed\xe0\na,2\n", "2"},
		{"sum x", "X,x\n1,2\n", "2"},
	} {
		succeeds(t, c[0]+" --in -", c[1], c[2]+"\n")
	}
}

func TestDoubtsAndBadData(t *testing.T) {
	for _, c := range [][]string{
		{"sum x", "x,y\n\"1,234\",1\n", "line 2", "column x", `"1,234"`, "--decimal"},
		{"sum x", "x;y\n1.234;1\n", "line 2", "--decimal"},
		{"sum x", "x\ty\n1.5\t1\n2,5\t1\n", "line 3", "decimal mark", "point"},
		{"sum x", "x,y\n1,2\n1,234,5\n", "line 3", "cells is 3, not 2"},
		{"sum x", "x,y\n1,234,5\n2,345,6\n", "line 2", "cells is 3, not 2"},
		{"sum @1", "x\n1,5\n2,5\n", "--header 1"},
		{"sum @2", "id,2025\n1,3\n2,4\n", "--header none"},
		{"sum @1", "1,234\n12,500.5\n", "line 1", "--sep"},
		{"sum @2", "a,\nb,2\n", "line 1", "column @2", "empty"},
		{"sum @2", "a,N/A\nb,2\n", "line 1", `"N/A"`},
		{"sum @1", "12x\n2\n", "line 1", `"12x"`},
		{"sum x", "n,x\na,2\n\nTotal,2\n", "line 4", "--totals"},
		{"sum x", "n,x\n\"a\nb\",1\n\nc,1 2\n", "line 5", `"1 2"`},
		{"sum x", "x,y\n\"1,23,4\",1\n", "not a number"},
		{"sum x", "x\n(-5)\n", "not a number"},
		{"sum x", "x\n1\n1e99\n", "line 3", "column x", "1e99", "256 bits"},
		{"mul x y", "x,y\n1,\n", "line 2", "column y", "--allow-empty"},
		{"div x y --scale 1", "x,y\n1,2\n3,0\n4,z\n", "line 3", `column x, value "3"; column y, value "0"`, "division by zero"},
		{"sum x", "x,y\n1,\"a\n2,b\n", "line 2", "quote"},
		{"sum x", "", "empty"},
		{"sum x", "PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00!\x00b\xee\x9dh^\x01\x00\x00\x90\x04", "not a text file"},
	} {
		fails(t, c[0]+" --in -", c[1], 1, c[2:]...)
	}
	fails(t, "sum cost --in -", clean, 2, `"cost"`, "@1 item, @2 price, @3 qty")
	fails(t, "sum @4 --in -", clean, 2, "@3 qty")
	fails(t, "sum x --in -", "1,2\n", 2, "no header", "@1 to @2")
	fails(t, "sum x --in -", "x,x\n1,2\n", 2, "@1 or @2")
	fails(t, "sqrt qty --in - --as Price", clean, 2, "already")
}

func TestRowsPassThroughUnchanged(t *testing.T) {
	for _, c := range [][3]string{
		{"", "T\r\n\r\n\"x\", n\r\n1.5,\"a\r\nb\"\r\n,\r\n\r\n2,\xe9", "T\r\n\r\n\"x\", n,result\r\n1.5,\"a\r\nb\",3.0\r\n,\r\n\r\n2,\xe9,4"},
		{"", "x;n\n1.000,5;a\n\n\n", "x;n;result\n1.000,5;a;2001,0\n\n\n"},
		{"", "x,n\n\"1,5\",a\n", "x,n,result\n\"1,5\",a,\"3,0\"\n"},
		{"", "x,result\n1,2,\n", "x,result,,result2\n1,2,,2\n"},
		{"--as a,\"b", "x,n\n1,b\n", "x,n,\"a,\"\"b\"\n1,b,2\n"},
		{"--as =A1*2", "x,n\n1,b\n", "x,n,'=A1*2\n1,b,2\n"},
		{"", "x,n,m\n1\n2,b,c\n", "x,n,m,result\n1,,,2\n2,b,c,4\n"},
		{"--as é", "x,\xe8\n1,b\n", "x,\xe8,\xe9\n1,b,2\n"},
		{"", utf16LE("\ufeffx\té\n1\tb\n"), "x\té\tresult\n1\tb\t2\n"},
	} {
		succeeds(t, "mul x 2 --in - "+c[0], c[1], c[2])
	}
	if out, _, _ := runLine("div 6 x --in -", "x\n1\n0\n2\n"); out != "x,result\n1,6\n" {
		t.Errorf("before a failure, standard output has %q", out)
	}
}

// A mark that only shows after the sample cannot change what was already written.
func TestLateDecimalMark(t *testing.T) {
	input := "x;y\n" + strings.Repeat("1;1\n", 100_000) + "0,5;1\n"
	succeeds(t, "sum x --in -", input, "100000.5\n")
	succeeds(t, "mul x 2 --in -", input, "x;y;result\n"+strings.Repeat("1;1;2\n", 100_000)+"0,5;1;1,0\n")
	fails(t, "div x 2 --in -", input, 1, "line 100002", "--decimal comma")
	input = "x,y\n" + strings.Repeat("1,1\n", 6000)
	succeeds(t, "sum x --in -", input+"1.234,1\n", "6001.234\n")
	fails(t, "sum x --in -", input+"\"1,234\",1\n", 1, "line 6002", "--decimal")
}

type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	e.read += len(p)
	return copy(p, strings.Repeat("7", len(p))), nil
}

func TestLongRowIsRefusedEarly(t *testing.T) {
	for start, place := range map[string]string{"": "line 1", "x\n1\n": "line 3", "x\n\"\n": "line 2"} {
		var rest endless
		var message strings.Builder
		status := Run(words("sum x --in -"), Streams{io.MultiReader(strings.NewReader(start), &rest), io.Discard, &message})
		if status != 1 || !strings.Contains(message.String(), place+": the row is longer than 1 MiB") || rest.read > 3<<20 {
			t.Errorf("after %q and %d bytes: %s", start, rest.read, &message)
		}
	}
}

// Whatever the file, a run that succeeds only adds to it.
func FuzzTable(f *testing.F) {
	f.Add(clean)
	f.Add("T\n;x\n\"1,5\" ;2\r\n\n")
	f.Fuzz(func(t *testing.T, text string) {
		runLine("sum x --in -", text)
		out, _, status := runLine("mul @1 @2 --in - --allow-empty", text)
		if status != 0 || strings.ContainsAny(text, "\x00\r\ufeff") || strings.IndexByte(text, 0xff) >= 0 {
			return
		}
		for i := range len(text) {
			at := strings.IndexByte(out, text[i])
			if at < 0 {
				t.Fatalf("byte %d of %q is lost", i, text)
			}
			out = out[at+1:]
		}
	})
}
