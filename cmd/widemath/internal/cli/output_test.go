package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
)

// holds checks that a directory has one file, with this text.
func holds(t *testing.T, name, want string) {
	t.Helper()
	got, err := os.ReadFile(name)
	if entries, _ := os.ReadDir(filepath.Dir(name)); err != nil || string(got) != want || len(entries) != 1 {
		t.Errorf("the file has %.100q, %v, among %v; want %.100q", got, err, entries, want)
	}
}

func TestOutInPlaceKeepsTheEncoding(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, store := range []func(string) string{
		func(s string) string { return s },
		func(s string) string { return "\ufeff" + s },
		func(s string) string { return utf16LE("\ufeff" + s) },
		func(s string) string { return utf16BE(strings.ReplaceAll(s, "\n", "\r")) },
	} {
		os.WriteFile("t.csv", []byte(store("x,é\n4,😀\n")), 0o666)
		succeeds(t, "sqrt x --in t.csv --out t.csv", "", "")
		holds(t, "t.csv", store("x,é,result\n4,😀,2\n"))
	}
}

func TestOutIsUntouchedByAFailure(t *testing.T) {
	t.Chdir(t.TempDir())
	text := "x\n" + strings.Repeat("4\n", table.BlockSize) + "-4\n"
	os.WriteFile("t.csv", []byte(text), 0o666)
	fails(t, "sqrt x --in t.csv --out t.csv", "", 1, "line 131074")
	fails(t, "sqrt x --in t.csv --out new.csv", "", 1, "line 131074")
	fails(t, "sum x --in t.csv --out ./t.csv", "", 2, "would replace")
	fails(t, "mul x x --in t.csv --out no/dir.csv", "", 1, "writing no/dir.csv")
	holds(t, "t.csv", text)
}
