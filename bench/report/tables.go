package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

func markdown(rows ...[]string) string {
	var b strings.Builder
	for i, row := range rows {
		fmt.Fprintf(&b, "| %s |\n", strings.Join(row, " | "))
		if i == 0 {
			fmt.Fprintf(&b, "|%s\n", strings.Repeat("---|", len(row)))
		}
	}
	return b.String()
}

var ours = regexp.MustCompile(`^(widemath|avx|neon|generic)`)

// table has a column for each implementation. Ours show their speed beside the row's
// fastest peer, in bold where they lose by more than 5%.
func (r run) table(pattern string, keys ...string) string {
	var impls, works []string
	for _, name := range r.matching(pattern) {
		if impl := key(name, "impl"); !slices.Contains(impls, impl) {
			impls = append(impls, impl)
		}
		if work := with(name, "impl", "?"); !slices.Contains(works, work) {
			works = append(works, work)
		}
	}
	peers := slices.DeleteFunc(slices.Clone(impls), ours.MatchString)
	impls = append(slices.Clone(peers), slices.DeleteFunc(impls, func(impl string) bool { return !ours.MatchString(impl) })...)
	rows := [][]string{slices.Concat(keys, impls)}
	for _, work := range works {
		var row []string
		for _, k := range keys {
			row = append(row, key(work, k))
		}
		best := math.Inf(1)
		for i, impl := range impls {
			name, cell := with(work, "impl", impl), ""
			if slices.Contains(r.Names, name) {
				ns := r.ns(name)
				switch cell = figure(ns); {
				case i < len(peers):
					best = min(best, ns)
				case best/ns < 0.95:
					cell += fmt.Sprintf(" (**%s×**)", figure(best/ns))
				case !math.IsInf(best, 1):
					cell += fmt.Sprintf(" (%s×)", figure(best/ns))
				}
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return markdown(rows...)
}

func (r run) pauses() string {
	rows := [][]string{{"backend", "median", "99th percentile", "worst"}}
	for _, name := range r.matching(`^StopTheWorld/`) {
		worst := slices.Max(r.Sample(name, "worst-µs").Values)
		rows = append(rows, []string{key(name, "impl"), figure(r.median(name, "median-µs")), figure(r.median(name, "p99-µs")), figure(worst)})
	}
	return markdown(rows...)
}

func (r run) cycles() string {
	rows := [][]string{{"op", "in", "Neoverse N1", "Neoverse V1", "Neoverse V2"}}
	for _, name := range r.matching(`n1/impl=neon$`) {
		row := []string{key(name, "op"), key(name, "in")}
		for _, core := range []string{"n1", "v1", "v2"} {
			var cell []string
			for _, impl := range []string{"loop", "generic", "neon"} {
				if other := with(with(name, "core", "neoverse-"+core), "impl", impl); slices.Contains(r.Names, other) {
					cell = append(cell, fmt.Sprintf("%.1f", r.median(other, "cycles")))
				} else {
					cell = append(cell, "–")
				}
			}
			row = append(row, strings.Join(cell, " / "))
		}
		rows = append(rows, row)
	}
	return markdown(rows...)
}

func (r run) headline() string {
	rows := [][]string{{"Work", "Beside", "Speed"}}
	for _, h := range [][4]string{
		{"`MulRatio`, 1,024 elements, AVX-512", "a checked math/bits loop", slice("MulRatio/in=62x30:1e9", "avx512"), "loop"},
		{"`MulDiv` by 10⁹, 1,024 elements, AVX2", "the same", slice("MulDiv/in=44x36:1e9", "avx2"), "loop"},
		{"`Uint256.MulDiv`, full width", "holiman/uint256", "Wide/op=MulDiv/in=256x250:255/mode=u256-floor/measure=throughput/impl=avx512", "holiman"},
		{"`Decimal[int64].Mul`, half-even", "quagmt/udecimal", "Decimal/op=Mul/scale=6/impl=widemath", "udecimal"},
	} {
		rows = append(rows, []string{h[0], h[1], fmt.Sprintf("%.1f×", r.speed(h[2], h[3]))})
	}
	return markdown(rows...)
}

func slice(work, impl string) string {
	return "Slice/op=" + work + "/mode=u64-floor/n=1024/impl=" + impl
}
