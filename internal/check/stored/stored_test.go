package stored

import (
	"embed"
	"io/fs"
	"strings"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/verify"
	"github.com/widemath/widemath/vectors"
	"github.com/widemath/widemath/wide"
)

//go:embed testdata
var testdata embed.FS

// released returns the text of the file of this name from each release, oldest first.
func released(t *testing.T, name string) []string {
	paths, err := fs.Glob(testdata, "testdata/*/"+name)
	if err != nil || len(paths) != len(formats) {
		t.Fatalf("found %q for %d formats: %v", paths, len(formats), err)
	}
	var texts []string
	for _, path := range paths {
		texts = append(texts, string(must(testdata.ReadFile(path))))
	}
	return texts
}

// Each value must open, and must still be written the same way, so that a program on
// a release can read what a newer one stores.
func TestReleasedValues(t *testing.T) {
	forms := Forms(released(t, "values.tsv")...)
	all := Records()
	if len(all) != len(forms) {
		t.Errorf("%d records, but %d are stored", len(all), len(forms))
	}
	for _, record := range all {
		if forms[record.Key()] == nil {
			t.Errorf("%s is not stored", record.Key())
		}
		for _, data := range forms[record.Key()] {
			if err := record.Open(data); err != nil {
				t.Errorf("%s: %s: %v", record.Key(), data, err)
			}
			written, err := record.Write()
			if err != nil || written != data {
				t.Errorf("%s is written as %s, %v, want %s", record.Key(), written, err, data)
			}
		}
	}
}

func TestReleasedVectors(t *testing.T) {
	for _, text := range released(t, "vectors.tsv") {
		rows, err := vectors.Read("vectors.tsv", strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		const notRows = 2 // the notice and the header
		if want := strings.Count(text, "\n") - notRows; len(rows) != want {
			t.Errorf("read %d rows, want %d", len(rows), want)
		}
		for _, v := range rows {
			if err := verify.Check(v); err != nil {
				t.Error(err)
			}
		}
	}
}

// These stop compiling if a constraint loses a type, which apidiff would not see.
type (
	units[T column.Units]       struct{}
	word[T widemath.Word]       struct{}
	word128[T widemath.Word128] struct{}
)

func _[U ~int64 | wide.Int128, W ~int64 | ~uint64, X wide.Int128 | wide.Uint128](units[U], word[W], word128[X]) {
}
