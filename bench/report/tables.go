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
func (r run) table(s selector, keys ...string) string {
	var impls, works []string
	for _, name := range r.rows(s) {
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
			if r.has(name) {
				ns := r.ns(name)
				cell = figure(ns)
				switch {
				case i < len(peers):
					best = min(best, ns)
				case !math.IsInf(best, 1):
					cell += " (" + speedCell(best/ns) + ")"
				}
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return markdown(rows...)
}

// speedCell is in bold for a loss of more than 5%.
func speedCell(speed float64) string {
	if speed < 0.95 {
		return "**" + figure(speed) + "×**"
	}
	return figure(speed) + "×"
}

func (r run) pauses() string {
	rows := [][]string{{"backend", "median", "99th percentile", "worst"}}
	for _, name := range r.rows("StopTheWorld") {
		worst := slices.Max(r.Sample(name, "worst-µs").Values)
		rows = append(rows, []string{key(name, "impl"), figure(r.median(name, "median-µs")), figure(r.median(name, "p99-µs")), figure(worst)})
	}
	return markdown(rows...)
}

func (r run) cycles() string {
	rows := [][]string{{"op", "in", "Neoverse N1", "Neoverse V1", "Neoverse V2"}}
	for _, name := range r.rows("Model core=neoverse-n1 impl=neon") {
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

func (r run) machine() string {
	rounds := func(s selector) int { return len(r.Sample(r.rows(s)[0], "sec/op").Values) }
	noise, _ := r.spreadOf("Slice", func(r run, name string) float64 {
		times := r.Sample(name, "sec/op").Values
		return slices.Max(times) / slices.Min(times)
	})
	return fmt.Sprintf("%s, %s/%s, %s. Each figure is the median of %d rounds, or of %d where DuckDB takes part.\n"+
		"For the typical slice benchmark, the slowest round took %s as long as the quickest.\n",
		strings.TrimSpace(r.Config["cpu"]), r.Config["goos"], r.Config["goarch"], r.Config["go"],
		rounds("Slice"), rounds("Engine"), ratio(noise.median))
}

func (r run) fills() string {
	rows := [][]string{{"", "mean", "beside int64", "median with the clock", "99.9th percentile with the clock", "the clock alone"}}
	for _, name := range r.rows("Fill measure=throughput") {
		timed := with(name, "measure", "latency")
		ns := func(metric string) string { return figure(r.median(timed, metric+"-sec") * 1e9) }
		rows = append(rows, []string{
			key(name, "impl"), figure(r.ns(name)), figure(r.speed(name, "int64")) + "×",
			ns("p50"), ns("p99.9"), ns("clock"),
		})
	}
	return markdown(rows...)
}

func (r run) parquetCosts() string {
	const job = "Parquet op=totalby threads=2 "
	once, tenfold := r.row(job+"n=10000000 impl=widemath-parquet"), r.row(job+"n=100000000")
	beam := with(once, "impl", "widemath-beam")
	peak := func(name string) float64 { return r.median(name, "peak-MiB") }
	return fmt.Sprintf("On `totalby`, `widemath-parquet` peaks at %.0f MiB, and at %.0f MiB on ten times the rows.\n"+
		"`widemath-beam` takes %s as long, and peaks at %.0f MiB.\n",
		peak(once), peak(tenfold), ratio(r.ns(beam)/r.ns(once)), peak(beam))
}

// calls sums up the everyday formulas, in the unit of their targets.
func (r run) calls() string {
	unit, _ := r.spreadOf("Job", func(r run, name string) float64 { return r.median(name, "call-time") })
	rows := [][]string{append([]string{fmt.Sprintf("In calls of about %s ns: the median job, and the range", rounded(unit.median))}, backendNames...)}
	for _, call := range []string{"Eval", "SumBy", "Totals"} {
		row := []string{"`" + call + "`"}
		for _, backend := range backendNames {
			s, _ := r.spreadOf(selector("Job call="+call+" impl="+backend), inCalls)
			row = append(row, s.String())
		}
		rows = append(rows, row)
	}
	return markdown(rows...)
}
