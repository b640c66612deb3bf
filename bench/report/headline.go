package main

import (
	"fmt"
	"strings"
)

// What the README and the chart show.

// A job is a whole task, done by us and by what a user would pick instead.
type job struct {
	title       string
	ours, peers []entry
}

// An entry is one way to do a job. If it has several rows, it shows their median and their worst.
type entry struct {
	label string
	rows  selector
}

const (
	everyday = "EngineJob impl="
	revalue  = "Engine job=revalue impl="
	parquet  = "Parquet n=10000000 "
	fill     = "Fill measure=throughput impl="
)

var jobs = []job{
	{
		title: "**16 everyday formulas**, of up to 270 bits, totalled by account: the median job (the worst)",
		ours:  []entry{{"avx512", everyday + "avx512"}, {"avx2", everyday + "avx2"}, {"portable Go", everyday + "generic"}},
		peers: []entry{{"DuckDB in floats, inexact", everyday + floats}, {"math/big, reusing its memory", everyday + "big"}},
	},
	{
		title: "`qty*price*fx` rounded to cents, in memory",
		ours:  []entry{{"avx512", revalue + "avx512"}, {"inside DuckDB", revalue + extension}},
		peers: []entry{{"DuckDB", revalue + "duckdb"}, {"DuckDB, unrounded", revalue + "duckdb-unrounded"}, {"DuckDB in floats", revalue + floats}},
	},
	{
		title: "The same from Parquet, on two cores",
		ours:  []entry{{"rounded", parquet + "op=totalby impl=widemath-parquet"}, {"unrounded", parquet + "op=unrounded impl=widemath-parquet"}},
		peers: []entry{
			{"DuckDB", parquet + "op=totalby impl=duckdb"},
			{"DuckDB, unrounded", parquet + "op=unrounded impl=duckdb"},
			{"DuckDB in floats", parquet + "op=beside-floats impl=duckdb"},
		},
	},
	{
		title: "A fill in a matching engine",
		ours:  []entry{{"`fixed.Int64`", fill + "widemath"}, {"scales set at run time", fill + "widemath-decimal"}},
		peers: []entry{{"checked int64, by hand", fill + "int64"}, {"udecimal", fill + "udecimal"}, {"shopspring", fill + "shopspring"}},
	},
}

func (r run) jobs() string {
	rows := [][]string{{"Nanoseconds for each row or fill", "widemath", "Instead"}}
	for _, j := range jobs {
		rows = append(rows, []string{j.title, r.entries(j.ours), r.entries(j.peers)})
	}
	return markdown(rows...)
}

func (r run) entries(all []entry) string {
	var lines []string
	for _, e := range all {
		s, ran := r.spreadOf(e.rows, run.ns)
		if !ran { // a run from a CPU that lacks the backend
			continue
		}
		line := fmt.Sprintf("%s: %s", e.label, rounded(s.median))
		if s.least != s.most {
			line += fmt.Sprintf(" (%s)", rounded(s.most))
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "<br>")
}

// A kernel is a group of slice operations, with every input and mode that is measured.
type kernel struct {
	label string
	rows  selector
}

var kernels = []kernel{
	{label: "MulRatio", rows: "Slice op=MulRatio|Divide"},
	{label: "MulDiv", rows: "Slice op=MulDiv"},
	{label: "DivEach, MulDivEach", rows: "Slice op=DivEach|MulDivEach"},
	{label: "128-bit mul-div", rows: "Slice128 op=MulRatio128|MulDiv128|MulDivEach128"},
	{label: "Sqrt, Sqrt128", rows: "Slice|Slice128 op=Sqrt|Sqrt128"},
}

var backendNames = []string{"avx512", "avx2", "generic"}

func (r run) kernelSpread(k kernel, backend string) (spread, bool) {
	return r.spreadOf(k.rows+selector(" n=1024 impl="+backend), besideLoop)
}

// singleValues sets each type beside a peer of its own width.
func (r run) singleValues() string {
	rows := [][]string{{"One value at a time", "Beside", "Speed"}}
	for _, c := range []struct {
		label, peer string
		rows        selector
	}{
		{label: "`fixed.Int64`: `Add`, `Less`", peer: "int64", rows: "Decimal op=Add|Less impl=widemath-typed64"},
		{label: "`fixed.Int128`: `Mul`, `Div`", peer: "udecimal", rows: "Decimal op=Mul|Div impl=widemath-typed128"},
		{label: "`Decimal[wide.Int128]`: `Mul`, `Div`", peer: "udecimal", rows: "Decimal op=Mul|Div impl=widemath-i128"},
		{label: "`wide.Uint256.MulDiv`", peer: "holiman", rows: "Wide op=MulDiv mode=u256-floor" + wideImpl},
	} {
		s, _ := r.spreadOf(c.rows, beside(c.peer))
		rows = append(rows, []string{c.label, c.peer, s.String()})
	}
	return markdown(rows...)
}
