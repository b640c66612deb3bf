package main

import (
	"fmt"
	"log"
	"strings"
)

// A measure is a ratio that follows from one benchmark and its neighbours.
type measure func(r run, name string) float64

// A target holds every row of a selector to a bound. The table prints the selector, so a reader
// sees any row that is left out.
type target struct {
	what   string
	rows   selector
	ratio  measure
	bound  float64
	atMost bool
}

// beside measures speed beside the fastest of some peers.
func beside(peers ...string) measure {
	return func(r run, name string) float64 { return r.speed(name, peers...) }
}

// besideLoop is the speed beside the best hand-written loop.
var besideLoop = beside("loop", "literal")

// costOver measures time in units of a neighbour that differs in these keys and values.
func costOver(changes ...string) measure {
	return func(r run, name string) float64 {
		other := name
		for i := 0; i < len(changes); i += 2 {
			other = with(other, changes[i], changes[i+1])
		}
		return r.ns(name) / r.ns(other)
	}
}

// speedKept is the inverse of costOver.
func speedKept(changes ...string) measure {
	return func(r run, name string) float64 { return 1 / costOver(changes...)(r, name) }
}

// withoutOutliers measures the speed that is kept when one lane in a hundred is too wide.
func withoutOutliers(r run, name string) float64 {
	plain := map[string]string{"MulRatio": "44x30:1e9", "MulDiv": "44x36:1e9", "MulDivEach": "44x36:36", "MulDiv128": "80x72:1e18"}
	return speedKept("in", plain[key(name, "op")])(r, name)
}

// bytesBesideAdd measures the bytes moved in a second, beside unsigned Add of this many elements.
func bytesBesideAdd(n string) measure {
	bytes := map[string]float64{"Add": 24, "MulRatio": 16, "MulDiv": 24, "Add128": 48, "Sum128": 16, "Widen": 24, "Narrow": 24}
	return func(r run, name string) float64 {
		add := r.row(selector("Slice op=Add mode=u64-floor n=" + n + " impl=" + key(name, "impl")))
		return bytes[key(name, "op")] / r.ns(name) / (bytes["Add"] / r.ns(add))
	}
}

func inSingleCalls(r run, name string) float64 {
	return r.ns(name) / r.ns("Kernel/op=MulDiv/mode="+key(name, "mode")+"/measure=throughput/impl=widemath")
}

// The targets of formulas are in calls of one 128-bit mul-div, timed beside each job.
func inCalls(r run, name string) float64 { return r.median(name, "calls") }

func atMostCalls(bound float64, rows selector) target {
	return atMost(bound, "cost in calls of `Int128.MulDiv`", rows, inCalls)
}

// besideThreeTiers measures the cost of a choice among three branches beside theirs together.
func besideThreeTiers(r run, name string) float64 { return costOver("job", "tier")(r, name) / 3 }

func atLeast(bound float64, what string, rows selector, ratio measure) target {
	return target{what: what, rows: rows, ratio: ratio, bound: bound}
}

func atMost(bound float64, what string, rows selector, ratio measure) target {
	return target{what: what, rows: rows, ratio: ratio, bound: bound, atMost: true}
}

func besideALoop(bound float64, rows selector) target {
	return atLeast(bound, "speed beside a loop", rows, besideLoop)
}

func besidePeer(bound float64, peer string, rows selector) target {
	return atLeast(bound, "speed beside "+peer, rows, beside(peer))
}

const (
	backends  = " impl=avx512|avx2|generic"
	mulDivs   = "op=MulRatio|Divide|MulDiv|DivEach|MulDivEach"
	moves     = "Slice128 op=Add128|Sum128|Widen|Narrow"
	unrounded = "Parquet op=tpch-q1|unrounded|product|wide-product impl=widemath-parquet"
	// Single values that have assembly are named for the backend, and the others are not.
	wideImpl = " impl=widemath|avx512"
)

var targets = []target{
	// Formulas. Where a row has two bounds, they are a floor and a goal.
	atMostCalls(1.5, "Job impl=avx512"),
	atMostCalls(2.5, "Job impl=avx2"),
	atMostCalls(8, "Job impl=generic"),
	atMostCalls(0.5, "Job impl=avx512"),
	atMostCalls(1, "Job impl=avx2"),
	atMostCalls(4, "Job impl=generic"),
	atMost(2, "cost beside a plain division", "Risk job=guarded-division", costOver("job", "division")),
	atMost(2, "cost beside its three branches", "Risk job=three-tiers", besideThreeTiers),
	atMostCalls(1, "Risk job=value-at-risk impl=avx512"),
	atMostCalls(2, "Risk job=value-at-risk impl=avx2"),
	atMostCalls(10, "Risk job=root-18|value-at-risk-18"),
	atMost(2, "cost beside `SumBy`", "Job|Risk call=Totals", costOver("call", "SumBy")),

	// Whole jobs.
	atMost(1.5, "cost beside checked int64", "Fill measure=throughput impl=widemath-decimal", costOver("impl", "int64")),
	besideALoop(6, "Revalue in=plain impl=avx512"),
	besideALoop(1.5, "Revalue in=plain impl=avx2"),
	besideALoop(0.9, "Revalue in=plain impl=generic"),
	atLeast(0.5, "speed kept with 1% of rows odd", "Revalue|TryEval in=nulls|outliers|failures", speedKept("in", "plain")),
	atMost(1.3, "cost in direct kernel calls", "OneMulDiv call=formula", costOver("call", "kernel")),
	atMost(1.1, "cost of a row at ten times the rows", "Revalue n=10000000", costOver("n", "1000000", "impl", "avx512")),
	besidePeer(8, "duckdb", "Engine job=sum-of-products"+backends),
	besidePeer(100, "duckdb", "Engine job=revalue"+backends),
	besidePeer(1, "duckdb", "Engine job=tpch-q1"+backends),
	besidePeer(12, "duckdb", "Engine job=revalue impl="+extension), // the floor
	besidePeer(30, "duckdb", "Engine job=revalue impl="+extension), // the goal
	besidePeer(1, floats, "EngineJob impl=avx512"),
	besidePeer(1, floats, "EngineJob impl=avx2"),
	besidePeer(1, floats, "EngineJob impl=generic"),
	besidePeer(1, floats, "EngineJob impl="+extension),
	besidePeer(3, "shopspring", "Command impl=widemath"),
	besidePeer(2, "duckdb", "CSV impl=widemath"),
	besidePeer(10, "duckdb", "Parquet op=totalby n=10000000 impl=widemath-parquet"),
	besidePeer(1, "duckdb", unrounded),
	besidePeer(2, "duckdb", unrounded),
	atMost(1.1, "cost of a row at ten times the rows", "Parquet n=100000000", costOver("n", "10000000")),

	// 64-bit slices.
	besideALoop(25, "Slice op=MulRatio mode=u64-floor n=1024 impl=avx512"),
	besideALoop(20, "Slice op=MulRatio n=1024 impl=avx512"),
	besideALoop(20, "Slice op=MulDiv in=44x36:1e9 n=1024 impl=avx512"),
	besideALoop(10, "Slice op=MulDiv n=1024 impl=avx512"),
	besideALoop(10, "Slice op=DivEach|MulDivEach mode=u64-floor n=1024 impl=avx512"),
	besideALoop(7, "Slice op=MulDivEach in=60x60:62 n=1024 impl=avx512"),
	besideALoop(10, "Slice op=Sqrt n=1024 impl=avx512"),
	atLeast(20, "speed beside `/` by a variable", "Slice op=Divide impl=avx512", beside("loop")),
	besideALoop(3.5, "Total op=Dot n=1024 impl=avx512"),
	besideALoop(4, "Slice op=MulRatio n=1024 impl=avx2"),
	besideALoop(6, "Slice op=MulDiv in=44x36:1e9 n=1024 impl=avx2"),
	besideALoop(1.8, "Slice op=MulDiv n=1024 impl=avx2"),
	besideALoop(1.2, "Slice op=DivEach|MulDivEach n=1024 impl=avx2"),
	besideALoop(3, "Slice op=Sqrt n=1024 impl=avx2"),
	besideALoop(2.5, "Slice op=MulRatio n=1024 impl=generic"),
	besideALoop(0.95, "Slice|Total n=1024"+backends),
	besideALoop(0.9, "Slice "+mulDivs+"|Sqrt n=8 impl=avx512|avx2"),
	besideALoop(0.9, "Slice "+mulDivs+"|Sqrt n=8 impl=generic"),
	besideALoop(1, "Slice|Total n=8"+backends),
	atMost(4, "cost in calls of `kernel.MulDiv`", "Slice "+mulDivs+" n=1"+backends, inSingleCalls),
	atMost(1.7, "cost beside unsigned floor", "Slice mode=i64-half-even n=1024"+backends, costOver("mode", "u64-floor")),
	atLeast(0.5, "speed kept with 1% of lanes too wide", "Slice|Slice128 in=outliers"+backends, withoutOutliers),
	atLeast(0.85, "bytes a second beside `Add`", "Slice op=MulRatio|MulDiv n=16777216 impl=avx512", bytesBesideAdd("16777216")),

	// 128-bit slices.
	besideALoop(8, "Slice128 op=MulDiv128 in=80x72:1e18 n=1024 impl=avx512"),
	besideALoop(1.6, "Slice128 op=MulDiv128 in=80x72:1e18 n=1024 impl=avx2"),
	besideALoop(10, "Slice128 op=MulDiv128 in=44x36:1e9 impl=avx512"),
	besideALoop(4, "Slice128 op=MulDiv128 in=44x36:1e9 impl=avx2"),
	besideALoop(1, "Slice128 op=MulRatio128|MulDiv128 n=1024"+backends),
	besideALoop(5, "Slice128 op=MulDivEach128 in=80x72:70 impl=avx512"),
	besideALoop(1, "Slice128 op=MulDivEach128 impl=avx2"),
	besideALoop(0.95, "Slice128 op=MulDivEach128 impl=generic"),
	besideALoop(3, "Slice128 op=Sqrt128 impl=avx512"),
	atLeast(0.7, "bytes a second beside `Add` of 1,024", moves+" n=512|1024 impl=avx512|avx2", bytesBesideAdd("1024")),
	atLeast(0.7, "bytes a second beside `Add` of 16 Mi", moves+" n=8388608 impl=avx512|avx2", bytesBesideAdd("16777216")),

	// Single values.
	atLeast(0.9, "speed beside bare arithmetic", "Kernel op=MulDiv impl=widemath", beside("loop")),
	besidePeer(4, "holiman", "Wide op=MulDiv mode=u128-floor"+wideImpl),
	besidePeer(2, "holiman", "Wide op=MulDiv mode=u256-floor"+wideImpl),
	besidePeer(15, "holiman", "Wide op=Sqrt mode=u128-floor"+wideImpl),
	besidePeer(8, "holiman", "Wide op=Sqrt mode=u256-floor"+wideImpl),
	besidePeer(1, "holiman", "Wide mode=u256-floor|u256-exact measure=throughput"+wideImpl),
	besidePeer(0.7, "int64", "Decimal op=Add|Less impl=widemath-typed64"),
	besidePeer(6, "udecimal", "Decimal op=Mul impl=widemath-typed64"),
	besidePeer(2, "udecimal", "Decimal op=Mul impl=widemath-typed256"),
	besidePeer(3, "udecimal", "Decimal op=Mul|Div impl=widemath"),
	besidePeer(1, "udecimal", "Decimal op=Mul|Div|Sqrt impl=widemath-i128|widemath-u256|widemath-typed128|widemath-typed256"),
	besidePeer(2, "udecimal", "Decimal op=Parse impl=widemath|widemath-i128"),
	atLeast(2, "speed beside the fastest peer", "Decimal op=String impl=widemath|widemath-i128", beside("govalues", "udecimal")),
	besidePeer(1, "govalues", "Decimal op=Pow2|Pow12|Pow365|Exp|Ln impl=widemath-i128"),
	besidePeer(3, "govalues", "Power scale=18 impl=widemath-i128"),
}

// worst returns the least favourable ratio of a spread, and whether that meets the target.
func (t target) worst(s spread) (ratio float64, met bool) {
	if t.atMost {
		return s.most, s.most <= t.bound
	}
	return s.least, s.least >= t.bound
}

func (r run) verdicts() string {
	rows := [][]string{{"Rows", "Measure", "Target", "Worst row", "Median", ""}}
	for _, t := range targets {
		s, ran := r.spreadOf(t.rows, t.ratio)
		if !ran { // a run from a CPU that lacks the backend
			log.Printf("no benchmark is %s", t.rows)
			continue
		}
		sign, verdict := "≥", "**missed**"
		if t.atMost {
			sign = "≤"
		}
		worst, met := t.worst(s)
		if met {
			verdict = "met"
		}
		picked := strings.ReplaceAll(string(t.rows), "|", ", ")
		rows = append(rows, []string{picked, t.what, fmt.Sprintf("%s %v×", sign, t.bound), figure(worst) + "×", figure(s.median) + "×", verdict})
	}
	return markdown(rows...)
}
