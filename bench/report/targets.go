package main

import (
	"fmt"
	"log"
	"slices"
)

// A target holds the worst of some benchmarks to a bound.
type target struct {
	what, pattern string
	ratio         func(r run, name string) float64
	bound         float64
	atMost        bool
}

func beside(peer string) func(run, string) float64 {
	return func(r run, name string) float64 { return r.speed(name, peer) }
}

func atLeast(bound float64, what, pattern, peer string) target {
	return target{what, pattern, beside(peer), bound, false}
}

func onSlices(bound float64, what, work, impl string) target {
	return atLeast(bound, what+", "+impl, "^"+slice(work, impl), "loop")
}

const (
	backends   = "impl=(avx512|avx2|generic)$"
	throughput = "/mode=u...-floor/measure=throughput/impl=(widemath|avx512)"
)

var targets = []target{
	onSlices(25, "`MulRatio` by 10⁹, 62-bit operands", "MulRatio/in=62x30:1e9", "avx512"),
	onSlices(25, "`MulRatio`, the worst of its inputs", "MulRatio/in=[46][^/]*", "avx512"),
	onSlices(20, "`MulDiv` by 10⁹", "MulDiv/in=44x36:1e9", "avx512"),
	onSlices(10, "`MulDiv` by 10¹⁸", "MulDiv/in=60x60:1e18", "avx512"),
	onSlices(10, "`DivEach`", "DivEach/in=44x30:36", "avx512"),
	onSlices(10, "`MulDivEach`, 44 × 36 / 36 bits", "MulDivEach/in=44x36:36", "avx512"),
	onSlices(10, "`MulDivEach`, 60 × 60 / 62 bits", "MulDivEach/in=60x60:62", "avx512"),
	onSlices(10, "`Sqrt`", "Sqrt/in=63", "avx512"),
	onSlices(20, "plain division beside Go's `/`", "Divide/in=63:1e9", "avx512"),
	atLeast(3.5, "`Dot`, avx512", "^Total/op=Dot.*n=1024/impl=avx512", "loop"),
	onSlices(4, "`MulRatio`", "MulRatio/in=[46][^/]*", "avx2"),
	onSlices(6, "`MulDiv` by 10⁹", "MulDiv/in=44x36:1e9", "avx2"),
	onSlices(1.2, "`MulDiv` by 10¹⁸", "MulDiv/in=60x60:1e18", "avx2"),
	onSlices(3, "`Sqrt`", "Sqrt/in=63", "avx2"),
	onSlices(2.5, "`MulRatio`", "MulRatio/in=[46][^/]*", "generic"),
	atLeast(0.95, "any operation and backend, 1,024 elements", "^(Slice|Total)/.*n=1024/"+backends, "loop"),
	atLeast(1, "8 elements, mul-div and roots, avx512", "^Slice/op=[MDS].*n=8/impl=avx512", "loop"),
	atLeast(1, "8 elements, any operation and backend", "^(Slice|Total)/.*n=8/"+backends, "loop"),
	{"cost of a slice of 1 in calls of `kernel.MulDiv`", "^Slice/op=(Mul|Div).*n=1/" + backends, func(r run, name string) float64 {
		return r.ns(name) / r.ns("Kernel/op=MulDiv/mode="+key(name, "mode")+"/measure=throughput/impl=widemath")
	}, 4, true},
	{"cost of signed half-even in unsigned floor", "^Slice/.*i64-half-even/n=1024/" + backends, func(r run, name string) float64 {
		return r.ns(name) / r.ns(with(name, "mode", "u64-floor"))
	}, 1.7, true},
	{"speed kept with 1% of lanes too wide", "^Slice/.*in=outliers.*" + backends, func(r run, name string) float64 {
		return r.ns(with(name, "in", map[string]string{"MulRatio": "44x30:1e9", "MulDiv": "44x36:1e9", "MulDivEach": "44x36:36"}[key(name, "op")])) / r.ns(name)
	}, 0.5, false},
	{"bytes a second at 16 Mi beside `Add`, avx512", "^Slice/op=Mul(Ratio|Div)/.*u64-floor/n=16777216/impl=avx512", func(r run, name string) float64 {
		arrays := map[string]float64{"MulRatio": 2, "MulDiv": 3}[key(name, "op")]
		return arrays / r.ns(name) * r.ns(with(with(name, "op", "Add"), "in", "62+62")) / 3
	}, 0.85, false},
	atLeast(0.9, "`kernel.MulDiv` and `MulDivInt` beside bare code", "^Kernel/op=MulDiv/.*impl=widemath", "loop"),
	atLeast(4, "`Uint128.MulDiv` beside holiman", "^Wide/op=MulDiv/in=128x120:127"+throughput, "holiman"),
	atLeast(2, "`Uint256.MulDiv` beside holiman", "^Wide/op=MulDiv/in=(256|100)x[^/]*"+throughput, "holiman"),
	atLeast(15, "`Uint128.Sqrt` beside holiman", "^Wide/op=Sqrt/in=128"+throughput, "holiman"),
	atLeast(8, "`Uint256.Sqrt` beside holiman", "^Wide/op=Sqrt/in=256"+throughput, "holiman"),
	atLeast(3, "`Decimal[int64]` `Mul` and `Div` beside udecimal", "^Decimal/op=(Mul|Div)/scale=6/impl=widemath", "udecimal"),
	atLeast(1.2, "`Parse` beside udecimal", "^Decimal/op=Parse/scale=6/impl=widemath", "udecimal"),
	atLeast(1.1, "`String` beside govalues", "^Decimal/op=String/scale=6/impl=widemath", "govalues"),
	atLeast(1, "`Mul`, `Div` and `Sqrt` at WAD beside udecimal", "^Decimal/op=(Mul|Div|Sqrt)/scale=18/impl=widemath", "udecimal"),
	atLeast(1, "the same beside cosmos", "^Decimal/op=(Mul|Div|Sqrt)/scale=18/impl=widemath", "cosmos"),
	atLeast(1, "`Pow`, `Exp` and `Ln` beside govalues", "^Decimal/op=(Pow|Exp|Ln).*impl=widemath", "govalues"),
	atLeast(3, "the command beside encoding/csv and shopspring", "^Command/.*impl=widemath", "shopspring"),
}

func (r run) targets() string {
	rows := [][]string{{"Work", "Target", "Worst case", ""}}
	for _, t := range targets {
		var ratios []float64
		for _, name := range r.matching(t.pattern) {
			ratios = append(ratios, t.ratio(r, name))
		}
		if ratios == nil { // a run from a CPU that lacks the backend
			log.Printf("no benchmark for: %s", t.what)
			continue
		}
		sign, worst, verdict := "≥", slices.Min(ratios), "met"
		if t.atMost {
			sign, worst = "≤", slices.Max(ratios)
		}
		if worst != t.bound && worst > t.bound == t.atMost {
			verdict = "**missed**"
		}
		rows = append(rows, []string{t.what, fmt.Sprintf("%s %v×", sign, t.bound), figure(worst) + "×", verdict})
	}
	return markdown(rows...)
}
