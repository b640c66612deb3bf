// Package results reads the output of go test -bench.
package results

import (
	"io"
	"regexp"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/perf/benchmath"
)

// A Run is the samples of some benchmarks.
type Run struct {
	Names   []string          // in order of first appearance, without Benchmark and -N
	Config  map[string]string // such as cpu
	samples map[[2]string][]float64
}

var procs = regexp.MustCompile(`-\d+$`)

// Read reads a run. Times are in seconds, under the unit sec/op.
func Read(r io.Reader) (*Run, error) {
	run := &Run{Config: map[string]string{}, samples: map[[2]string][]float64{}}
	reader, seen := benchfmt.NewReader(r, "results"), map[string]bool{}
	for reader.Scan() {
		switch record := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			return nil, record
		case *benchfmt.Result:
			name := procs.ReplaceAllString(record.Name.String(), "")
			if !seen[name] {
				seen[name], run.Names = true, append(run.Names, name)
			}
			for _, v := range record.Values {
				key := [2]string{name, v.Unit}
				run.samples[key] = append(run.samples[key], v.Value)
			}
			for _, c := range record.Config {
				run.Config[c.Key] = string(c.Value)
			}
		}
	}
	return run, reader.Err()
}

// Sample returns a benchmark's values in a unit, sorted, or nil if it has none.
func (r *Run) Sample(name, unit string) *benchmath.Sample {
	values := r.samples[[2]string{name, unit}]
	if values == nil {
		return nil
	}
	return benchmath.NewSample(values, &benchmath.DefaultThresholds)
}

// Median returns the middle of a sample.
func Median(s *benchmath.Sample) float64 {
	return (s.Values[(len(s.Values)-1)/2] + s.Values[len(s.Values)/2]) / 2
}
