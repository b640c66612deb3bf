//go:build race

package block

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Each case races with a plain store, in a process of its own.
func TestRaceDetectorSeesAssembly(t *testing.T) {
	const n, variable = 64, "WIDEMATH_TEST_RACE"
	dst, a, b := make([]int64, n), make([]int64, n), make([]int64, n)
	cases := map[string]func(){
		"first":  func() { Length(a) },
		"second": func() { Mul(dst, b, a) },
		"table":  func() { Gather64(dst, a, make([]uint32, n), new(Mask)) },
	}
	if call, ok := cases[os.Getenv(variable)]; ok {
		done := make(chan bool)
		go func() { a[9] = 1; close(done) }()
		call()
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
