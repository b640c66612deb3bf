package main

import (
	"fmt"

	"github.com/widemath/widemath/bench/internal/results"
	"golang.org/x/perf/benchmath"
)

// allowed is the slowdown that passes.
const allowed = 0.10

// A finding is a benchmark that got worse.
type finding struct{ name, what string }

// compare returns the benchmarks whose median time is significantly more than allowed
// above the base's, and those that allocate more in every run than the base did in any.
func compare(base, head *results.Run) (slower, allocating []finding) {
	for _, name := range head.Names {
		before, after := base.Sample(name, "sec/op"), head.Sample(name, "sec/op")
		if before == nil || after == nil {
			continue
		}
		test, change := benchmath.AssumeNothing.Compare(before, after), results.Median(after)/results.Median(before)-1
		if test.P < test.Alpha && change > allowed {
			slower = append(slower, finding{name, fmt.Sprintf("%.0f%% slower (p=%.3f)", 100*change, test.P)})
		}
		before, after = base.Sample(name, "allocs/op"), head.Sample(name, "allocs/op")
		if before != nil && after != nil {
			if most, least := before.Values[len(before.Values)-1], after.Values[0]; least > most {
				allocating = append(allocating, finding{name, fmt.Sprintf("%v allocations, up from %v", least, most)})
			}
		}
	}
	return slower, allocating
}

// A round measures both sides: the named benchmarks, or with none named, all of them.
type round func(names []string) (base, head *results.Run, err error)

// verdict returns every new allocation, and each slowdown that a second round confirms.
func verdict(measure round) ([]finding, error) {
	base, head, err := measure(nil)
	if err != nil {
		return nil, err
	}
	shared := 0
	for _, name := range head.Names {
		if base.Sample(name, "sec/op") != nil {
			shared++
		}
	}
	if shared == 0 {
		return nil, fmt.Errorf("the two sides have no benchmark in common")
	}
	suspects, findings := compare(base, head)
	if suspects == nil {
		return findings, nil
	}
	var names []string
	for _, s := range suspects {
		names = append(names, s.name)
	}
	if base, head, err = measure(names); err != nil {
		return nil, err
	}
	confirmed, _ := compare(base, head)
	return append(findings, confirmed...), nil
}
