package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/widemath/widemath/bench/internal/results"
)

// Each value that a selector names must pick some row, or a renamed benchmark would drop out of
// its target unseen.
func TestEveryNamedValueHasRows(t *testing.T) {
	r := read("measured", "engines")
	for _, target := range targets {
		picked := strings.Join(r.rows(target.rows), "/ ") + "/"
		for _, term := range strings.Fields(string(target.rows))[1:] {
			k, choices, _ := strings.Cut(term, "=")
			missing := 0
			for value := range strings.SplitSeq(choices, "|") {
				if !strings.Contains(picked, "/"+k+"="+value+"/") {
					missing++
				}
			}
			// An operation on single values has one of the two names of wideImpl, and
			// plain division has no short slices.
			mayLackOne := strings.HasSuffix(wideImpl, term) || strings.HasPrefix(term, mulDivs)
			if missing > 1 || missing == 1 && !mayLackOne {
				t.Errorf("%s: not every value of %s has a row", target.rows, term)
			}
		}
	}
}

// A target covers every row of its operation: whichever row gets a thousand times slower, the
// target is missed, unless the selector that the table prints names a key to leave it out.
func TestTargetsCoverEveryRow(t *testing.T) {
	r := read("measured", "engines")
	for _, target := range targets {
		terms := strings.Fields(string(target.rows))
		pattern := "^(" + terms[0] + ")/"
		covered := 0
		for _, name := range r.Names {
			belongs := regexp.MustCompile(pattern).MatchString(name)
			for _, term := range terms[1:] {
				k, choices, _ := strings.Cut(term, "=")
				belongs = belongs && regexp.MustCompile("/"+k+"=("+choices+")(/|$)").MatchString(name)
			}
			if !belongs {
				continue
			}
			covered++
			slowed := func(r run, row string) float64 {
				switch {
				case row != name:
					return target.ratio(r, row)
				case target.atMost:
					return target.ratio(r, row) * 1000
				}
				return target.ratio(r, row) / 1000
			}
			s, _ := r.spreadOf(target.rows, slowed)
			if _, met := target.worst(s); met {
				t.Errorf("%s is met although %s is slow", target.rows, name)
			}
		}
		if covered == 0 {
			t.Errorf("%s has no rows", target.rows)
		}
	}
}

// These operations promise a speed for all their inputs, signs and modes, so some target must
// hold each of their rows.
func TestNoRowOfAPromiseIsLeftOut(t *testing.T) {
	r := read("measured")
	for promise, bound := range map[string]float64{
		`^Slice/op=MulRatio/.*/n=1024/impl=avx512$`:                  20,
		`^Slice/op=MulDiv/.*/n=1024/impl=avx2$`:                      1.8,
		`^Wide/op=MulDiv/.*mode=u256-.*impl=(widemath|avx512)$`:      2,
		`^Slice/op=(Mul|Div|Sqrt).*/n=8/impl=(avx512|avx2|generic)$`: 0.9,
	} {
		for _, name := range r.Names {
			held := !regexp.MustCompile(promise).MatchString(name)
			for _, target := range targets {
				held = held || target.rows.picks(name) && target.bound == bound
			}
			if !held {
				t.Errorf("no target holds %s to %v", name, bound)
			}
		}
	}
}

func TestWorstRowDecides(t *testing.T) {
	var text strings.Builder
	for in, ns := range map[string]int{"quick": 10, "typical": 20, "slow": 51} {
		fmt.Fprintf(&text, "BenchmarkX/in=%s/impl=loop 1 100 ns/op\nBenchmarkX/in=%[1]s/impl=ours 1 %d ns/op\n", in, ns)
	}
	parsed, err := results.Read(strings.NewReader(text.String()))
	if err != nil {
		t.Fatal(err)
	}
	target := besideALoop(2, "X impl=ours")
	s, _ := run{parsed}.spreadOf(target.rows, target.ratio)
	if _, met := target.worst(s); met || s.String() != "5.0× (2.0–10)" {
		t.Errorf("got %v, met: %v", s, met)
	}
}
