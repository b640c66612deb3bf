//go:build race

package widemath

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Each case races with a plain store, in a process of its own.
func TestRaceDetectorSeesAssembly(t *testing.T) {
	const n, variable = 64, "WIDEMATH_TEST_RACE"
	dst, a, products := make([]uint64, n), make([]uint64, n), make([]wide.Uint128, n)
	pairs := make([]wide.Uint128, n)
	cases := map[string]struct {
		word *uint64
		call func()
	}{
		"dst":      {&dst[9], func() { MulRatio(dst, a, 1, 3, kernel.Floor) }},
		"input":    {&a[9], func() { Sqrt(dst, a, kernel.Floor) }},
		"dst128":   {&products[9].Hi, func() { Sqrt128(products, pairs, kernel.Floor) }},
		"input128": {&pairs[9].Hi, func() { Add128(products, products, pairs) }},
		"Sum128":   {&pairs[9].Hi, func() { Sum128(pairs) }},
		"Sum":      {&a[9], func() { Sum(a) }},
		"Dot":      {&a[9], func() { Dot(dst, a) }},
		"MulWide":  {&products[9].Hi, func() { MulWide(products, a, a) }},
	}
	if c, ok := cases[os.Getenv(variable)]; ok {
		done := make(chan bool)
		go func() { *c.word = 1; close(done) }()
		c.call()
		<-done
		return
	}
	for name := range cases {
		child := exec.Command(os.Args[0], "-test.run=^TestRaceDetectorSeesAssembly$")
		child.Env = append(os.Environ(), variable+"="+name)
		if out, _ := child.CombinedOutput(); !strings.Contains(string(out), "DATA RACE") {
			t.Errorf("a race on %s went unseen:\n%s", name, out)
		}
	}
}
