package stored

import (
	_ "embed"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/verify"
	"github.com/widemath/widemath/vectors"
)

var (
	//go:embed testdata/values.tsv
	releasedValues string
	//go:embed testdata/vectors.tsv
	releasedVectors string
)

// Each value must open, and must still be written the same way, so that a program on
// the released commit can read what a newer one stores.
func TestReleasedValues(t *testing.T) {
	released := map[string]string{}
	for line := range strings.Lines(releasedValues) {
		name, data, isRecord := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		if isRecord {
			released[name] = data
		}
	}
	all := Records()
	if len(all) != len(released) {
		t.Errorf("%d records, but %d are stored", len(all), len(released))
	}
	for _, record := range all {
		data := released[record.Name]
		if err := record.Open(data); err != nil {
			t.Errorf("%s: %s: %v", record.Name, data, err)
		}
		written, err := record.Write()
		if err != nil || written != data {
			t.Errorf("%s is written as %s, %v, want %s", record.Name, written, err, data)
		}
	}
}

func TestReleasedVectors(t *testing.T) {
	rows, err := vectors.Read("vectors.tsv", strings.NewReader(releasedVectors))
	if err != nil {
		t.Fatal(err)
	}
	const notRows = 2 // the notice and the header
	if want := strings.Count(releasedVectors, "\n") - notRows; len(rows) != want {
		t.Errorf("read %d rows, want %d", len(rows), want)
	}
	for _, v := range rows {
		if err := verify.Check(v); err != nil {
			t.Error(err)
		}
	}
}
