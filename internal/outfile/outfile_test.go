package outfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
)

func writeText(name, text string) error {
	return Write(name, nil, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func wantText(t *testing.T, name, want string) {
	t.Helper()
	got, err := os.ReadFile(name)
	if err != nil || string(got) != want {
		t.Errorf("%s has %q, %v; want %q", name, got, err, want)
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := writeText("out", "old"); err != nil {
		t.Fatal(err)
	}
	bad := errors.New("bad row")
	err := Write("out", nil, func(w io.Writer) error {
		io.WriteString(w, "new")
		return bad
	})
	entries, _ := os.ReadDir(".")
	if err != bad || len(entries) != 1 {
		t.Errorf("got %v, with the files %v", err, entries)
	}
	wantText(t, "out", "old")
}

func TestErrorNamesTheOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	err := writeText("no/folder", "x")
	_, ours := errors.AsType[*Error](err)
	if !ours || !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "writing no/folder: ") {
		t.Errorf("got %v", err)
	}
}
