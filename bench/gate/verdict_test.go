package main

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/widemath/widemath/bench/internal/results"
)

// The recordings are of one build twice, of one whose Sqrt does a quarter more work, and of
// one whose Sqrt allocates. Add is the same in all.
func recorded(t *testing.T, name string, change func([]byte) []byte) *results.Run {
	text, err := os.ReadFile("testdata/" + name + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	if change != nil {
		text = change(text)
	}
	run, err := results.Read(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return run
}

const sqrt = "Slice/op=Sqrt/in=63/mode=u64-floor/n=1024/impl=avx512"

func TestVerdict(t *testing.T) {
	for _, c := range []struct {
		base   string
		rounds []string
		want   string
	}{
		{"base", []string{"same"}, ""},
		{"slower", []string{"base"}, ""},
		{"base", []string{"slower", "slower"}, "% slower"},
		{"base", []string{"slower", "same"}, ""},
		{"base", []string{"allocating"}, "1 allocations, up from 0"},
		{"allocating", []string{"base"}, ""},
	} {
		done := 0
		findings, err := verdict(func(names []string) (base, head *results.Run, err error) {
			if done > 0 && fmt.Sprint(names) != "["+sqrt+"]" {
				t.Errorf("%v: the second round is for %v", c, names)
			}
			done++
			return recorded(t, c.base, nil), recorded(t, c.rounds[done-1], nil), nil
		})
		if err != nil || done != len(c.rounds) || len(findings) != min(len(c.want), 1) ||
			c.want != "" && (findings[0].name != sqrt || !strings.Contains(findings[0].what, c.want)) {
			t.Errorf("%v: %v, %v after %d rounds", c, findings, err, done)
		}
	}
}

func TestSlowdownMustBeLargeAndSignificant(t *testing.T) {
	times := regexp.MustCompile(`[\d.]+ ns/op`)
	scaled := func(factor float64) func([]byte) []byte {
		return func(text []byte) []byte {
			return times.ReplaceAllFunc(text, func(old []byte) []byte {
				var ns float64
				fmt.Sscan(string(old), &ns)
				return fmt.Appendf(nil, "%f ns/op", ns*factor)
			})
		}
	}
	base := recorded(t, "base", nil)
	for factor, want := range map[float64]int{1.09: 0, 1.11: 2} {
		if slower, _ := compare(base, recorded(t, "base", scaled(factor))); len(slower) != want {
			t.Errorf("at %v times the time: %v", factor, slower)
		}
	}
	oneRun := func(text []byte) []byte { return text[:bytes.IndexByte(text, '\n')+1] }
	if slower, _ := compare(base, recorded(t, "slower", oneRun)); slower != nil {
		t.Errorf("one run is taken as significant: %v", slower)
	}
}

func TestNothingToCompareIsAnError(t *testing.T) {
	renamed := func(text []byte) []byte { return bytes.ReplaceAll(text, []byte("Slice"), []byte("Other")) }
	if _, err := verdict(func([]string) (base, head *results.Run, err error) {
		return recorded(t, "base", nil), recorded(t, "same", renamed), nil
	}); err == nil {
		t.Error("the gate passed without comparing anything")
	}
}

func TestExactly(t *testing.T) {
	if got := exactly([]string{"A/in=62+62", "B"}); got != `^BenchmarkA$/^in=62\+62$|^BenchmarkB$` {
		t.Error(got)
	}
}
