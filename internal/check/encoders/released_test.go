package encoders

import (
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/stored"
)

// released returns the bytes that the releases wrote, by Key.
func released(t *testing.T) map[string][][]byte {
	var files []string
	for _, path := range must(filepath.Glob("testdata/*/values.tsv")) {
		files = append(files, string(must(os.ReadFile(path))))
	}
	if len(files) == 0 {
		t.Fatal("no test data")
	}
	all := map[string][][]byte{}
	for key, forms := range stored.Forms(files...) {
		for _, quoted := range forms {
			all[key] = append(all[key], []byte(must(strconv.Unquote(quoted))))
		}
	}
	return all
}

func TestReleasedValuesOpen(t *testing.T) {
	written := released(t)
	for _, e := range All {
		for _, sample := range stored.Samples() {
			for _, data := range written[e.Key(sample)] {
				err := e.Open(data, Row(sample.Value))
				if e.Name == BSON.Name && isBareZero(sample) {
					// The releases wrote every other amount in the same way.
					if err == nil || !strings.Contains(err.Error(), "holds no amount") {
						t.Errorf("%s: got %v, want a refusal", e.Key(sample), err)
					}
				} else if err != nil {
					t.Errorf("%s: %v", e.Key(sample), err)
				}
			}
			delete(written, e.Key(sample))
		}
	}
	for key := range written {
		t.Errorf("%s is stored, and was not read", key)
	}
}

// isBareZero reports whether a sample is a decimal with no bit set, or an sql.Null of one.
func isBareZero(s stored.Sample) bool {
	return hasDecimal(s) && !strings.HasPrefix(s.Name, "NullDecimal") && reflect.ValueOf(s.Value).IsZero()
}

// A program that moves to version 2 of MongoDB's driver keeps what it stored with version 1.
func TestBSON1OpensInVersion2(t *testing.T) {
	written := released(t)
	for _, sample := range stored.Samples() {
		for _, data := range written[BSON1.Key(sample)] {
			if err := BSON.Open(data, Row(sample.Value)); err != nil && !isBareZero(sample) {
				t.Errorf("%s: %v", sample.Name, err)
			}
		}
	}
}
