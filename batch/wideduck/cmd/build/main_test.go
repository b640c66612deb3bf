package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/widemath/widemath/batch/wideduck/internal/stamp"
)

// The builds that succeed are in internal/sqltest.
func TestSaysWhatIsMissing(t *testing.T) {
	for _, c := range []struct{ file, variable, value, want string }{
		{file: "exact.duckdb_extension", want: "only by the name widemath.duckdb_extension"},
		{file: "absent/" + stamp.File, want: "no folder"},
		{file: stamp.File, variable: "CC", value: "absent-cc -O2", want: "the C compiler absent-cc is missing"},
		{file: stamp.File, variable: "PATH", value: "", want: "cannot run Go"},
		{file: stamp.File, variable: "GOARCH", value: "s390x", want: "cannot be built for"},
	} {
		t.Run(c.want, func(t *testing.T) {
			if c.variable != "" {
				t.Setenv(c.variable, c.value)
			}
			folder := t.TempDir()
			if err := build(filepath.Join(folder, c.file)); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
			if left, _ := os.ReadDir(folder); len(left) > 0 {
				t.Errorf("it left %v", left)
			}
		})
	}
}
