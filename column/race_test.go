//go:build race

package column_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/wide"
)

const raceDetector = true

// Each case races with a plain store, in a process of its own.
func TestRaceDetectorSeesAssembly(t *testing.T) {
	const n, variable = 64, "WIDEMATH_TEST_RACE"
	words, pairs, long, indices := make([]int64, n), make([]wide.Int128, n), make([]wide.Uint256, n), make([]uint32, n)
	cases := map[string]struct {
		in    column.Column
		store func()
	}{
		"64 bits":  {column.Of(words, 0), func() { words[9] = 1 }},
		"128 bits": {column.Of(pairs, 0), func() { pairs[9].Lo = 1 }},
		"256 bits": {column.OfWide(long, 0), func() { long[9].W0 = 1 }},
		"table":    {column.Of(words, 0).Take(indices), func() { words[0] = 1 }},
		"indices":  {column.Of(words, 0).Take(indices), func() { indices[9] = 1 }},
	}
	if c, ok := cases[os.Getenv(variable)]; ok {
		done, f := make(chan bool), must(column.Compile("abs(x) * x", "x"))
		go func() { c.store(); close(done) }()
		must(f.Sum(0, even, c.in))
		<-done
		return
	}
	for name := range cases {
		child := exec.Command(os.Args[0], "-test.run=^TestRaceDetectorSeesAssembly$")
		child.Env = append(os.Environ(), variable+"="+name)
		if out, _ := child.CombinedOutput(); !strings.Contains(string(out), "DATA RACE") {
			t.Errorf("a race on the %s input went unseen:\n%s", name, out)
		}
	}
}
