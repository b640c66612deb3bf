package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/widemath/widemath/bench/internal/results"
)

// A run is stored benchmarks, whose names are a family and then key=value parts.
type run struct{ *results.Run }

func read(names ...string) run {
	var all []byte
	for _, name := range names {
		text, err := os.ReadFile("../runs/" + name + ".txt")
		check(err)
		all = append(all, text...)
	}
	r, err := results.Read(bytes.NewReader(all))
	check(err)
	return run{r}
}

// key returns the value of one of a name's parts, or "".
func key(name, k string) string {
	_, rest, _ := strings.Cut(name, "/"+k+"=")
	value, _, _ := strings.Cut(rest, "/")
	return value
}

// with returns the name with one part changed.
func with(name, k, value string) string {
	return strings.Replace(name, "/"+k+"="+key(name, k), "/"+k+"="+value, 1)
}

// A selector picks benchmarks by their family and the values of some keys, as in
// "Slice op=Add|Sub n=1024". It has no way to leave a row out but to name the key that does so.
type selector string

func (s selector) picks(name string) bool {
	among := func(value, choices string) bool { return slices.Contains(strings.Split(choices, "|"), value) }
	terms := strings.Fields(string(s))
	family, _, _ := strings.Cut(name, "/")
	for _, term := range terms[1:] {
		k, choices, _ := strings.Cut(term, "=")
		if !among(key(name, k), choices) {
			return false
		}
	}
	return among(family, terms[0])
}

// rows returns the names that a selector picks.
func (r run) rows(s selector) []string {
	return slices.DeleteFunc(slices.Clone(r.Names), func(name string) bool { return !s.picks(name) })
}

// row returns the one name that a selector picks.
func (r run) row(s selector) string {
	names := r.rows(s)
	if len(names) != 1 {
		log.Fatalf("%d benchmarks are %s", len(names), s)
	}
	return names[0]
}

func (r run) has(name string) bool { return r.Sample(name, "sec/op") != nil }

func (r run) median(name, unit string) float64 {
	s := r.Sample(name, unit)
	if s == nil {
		log.Fatalf("the run has no %s for %s", unit, name)
	}
	return results.Median(s)
}

// ns returns the time for one row, element or value.
func (r run) ns(name string) float64 {
	if r.Sample(name, "sec/row") != nil { // the reader turns every ns into sec
		return r.median(name, "sec/row") * 1e9
	}
	n, err := strconv.ParseFloat(key(name, "n"), 64)
	if err != nil { // a single value
		n = 1
	}
	return r.median(name, "sec/op") * 1e9 / n
}

// speed returns how many times faster a benchmark is than the fastest of these
// implementations that ran it.
func (r run) speed(name string, peers ...string) float64 {
	var times []float64
	for _, peer := range peers {
		if other := with(name, "impl", peer); r.has(other) {
			times = append(times, r.ns(other))
		}
	}
	if times == nil {
		log.Fatalf("none of %v ran %s", peers, name)
	}
	return slices.Min(times) / r.ns(name)
}

// A spread is the least, the middle and the greatest of some ratios.
type spread struct{ least, median, most float64 }

// spreadOf applies a measure to the rows of a selector, and reports whether there are any.
func (r run) spreadOf(s selector, ratio measure) (spread, bool) {
	var all []float64
	for _, name := range r.rows(s) {
		all = append(all, ratio(r, name))
	}
	if all == nil {
		return spread{}, false
	}
	slices.Sort(all)
	middle := (all[(len(all)-1)/2] + all[len(all)/2]) / 2
	return spread{least: all[0], median: middle, most: all[len(all)-1]}, true
}

// String gives the typical ratio, with the range if there is one.
func (s spread) String() string {
	if s.least == s.most {
		return ratio(s.median)
	}
	return fmt.Sprintf("%s (%s–%s)", ratio(s.median), rounded(s.least), rounded(s.most))
}

// figure keeps three digits of a time, and two or three of a ratio.
func figure(x float64) string {
	switch {
	case x >= 100:
		return fmt.Sprintf("%.0f", x)
	case x >= 10:
		return fmt.Sprintf("%.1f", x)
	case x >= 0.1:
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.3f", x)
}

// rounded keeps two digits, which is all that a headline can claim.
func rounded(x float64) string {
	switch {
	case x >= 9.95:
		return fmt.Sprintf("%.0f", x)
	case x >= 0.995:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.2f", x)
}

func ratio(x float64) string { return rounded(x) + "×" }
