package main

import "fmt"

// What the README and the chart show.

// A job is a whole task, done by us and by what a user would pick instead.
type job struct {
	title, unit string
	entries     []entry
}

// An entry is one way to do a job.
type entry struct {
	label  string
	row    selector
	series string // a backend, "ours" or "peer"
}

const (
	fill    = "Fill measure=throughput impl="
	revalue = "Revalue in=plain n=1000000 impl="
	engine  = "Engine job=revalue impl="
)

var jobs = []job{
	{title: "A fill in a matching engine", unit: "fill", entries: []entry{
		{label: "fixed.Int64", row: fill + "widemath", series: "ours"},
		{label: "fixed.Int128", row: fill + "widemath-i128", series: "ours"},
		{label: "Decimal[int64], run-time scales", row: fill + "widemath-decimal", series: "ours"},
		{label: "checked int64, by hand", row: fill + "int64", series: "peer"},
		{label: "udecimal (128 bits)", row: fill + "udecimal", series: "peer"},
		{label: "shopspring", row: fill + "shopspring", series: "peer"},
	}},
	{title: "Revaluing 128-bit positions by account", unit: "row", entries: []entry{
		{label: "column, avx512", row: revalue + "avx512", series: "avx512"},
		{label: "column, avx2", row: revalue + "avx2", series: "avx2"},
		{label: "column, generic", row: revalue + "generic", series: "generic"},
		{label: "a loop on package wide", row: revalue + "loop", series: "peer"},
		{label: "udecimal", row: revalue + "udecimal", series: "peer"},
		{label: "shopspring", row: revalue + "shopspring", series: "peer"},
		{label: "arrow-go", row: engine + "arrow-go", series: "peer"},
		{label: "DuckDB", row: engine + "duckdb", series: "peer"},
	}},
}

func (r run) jobs() string {
	rows := [][]string{{"One core, for each fill or row", "widemath", "Instead"}}
	for _, j := range jobs {
		cells := map[bool]string{}
		for _, e := range j.entries {
			isPeer := e.series == "peer"
			if cells[isPeer] != "" {
				cells[isPeer] += "<br>"
			}
			cells[isPeer] += fmt.Sprintf("%s: %s ns", e.label, rounded(r.ns(r.row(e.row))))
		}
		rows = append(rows, []string{j.title, cells[false], cells[true]})
	}
	table := markdown(rows...)
	s, ran := r.spreadOf("Formula impl=avx512", run.ns)
	if !ran {
		return table
	}
	return table + fmt.Sprintf("\nThe revaluation is `qty*price*fx` rounded to cents. Other formulas and scales take %s ns a row at the median\n"+
		"on avx512, and from %s to %s.\n", rounded(s.median), rounded(s.least), rounded(s.most))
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

func (r run) ranges() string {
	rows := [][]string{append([]string{"Slices of 1,024 beside a checked loop"}, backendNames...)}
	for _, k := range kernels {
		row := []string{k.label}
		for _, backend := range backendNames {
			cell := "–"
			if s, ran := r.kernelSpread(k, backend); ran {
				cell = s.String()
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return markdown(rows...)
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
