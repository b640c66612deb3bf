package vectors_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/widemath/widemath/vectors"
)

const header = "op\ttype\tround\tscale\ta\tb\tc\twant\n"

func ExampleRead() {
	rows, err := vectors.Read("mine.tsv", strings.NewReader(header+"muldiv\ti64\tceil\t\t-6\t1\t3\t-2\n"))
	fmt.Println(rows[0], "→", rows[0].Want, err)
	// Output: mine.tsv:2: muldiv i64 ceil -6 1 3 → -2 <nil>
}

func TestReadKeepsCellsAsWritten(t *testing.T) {
	text := strings.ReplaceAll("\ufeff# note\n\n"+header+"parse\tu64\texact\t0\t 1\t\t\tsyntax\n\t\t\n", "\n", "\r\n")
	rows, err := vectors.Read("f", strings.NewReader(text))
	want := vectors.Vector{File: "f", Line: 4, Op: "parse", Type: "u64", Round: "exact", Scale: "0", A: " 1", Want: "syntax"}
	if err != nil || len(rows) != 1 || rows[0] != want {
		t.Errorf("got %#v, %v", rows, err)
	}
}

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "f: no vectors",
		header:                              "f: no vectors",
		"op,type\n":                         "f:1: want the header",
		header + "add\tu64\t\t\t1\t2\t3\n":  "f:2: 7 tab-separated columns",
		header + strings.Repeat("1", 2<<20): "f:2: the line is longer",
	} {
		if _, err := vectors.Read("f", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
