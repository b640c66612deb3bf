package main

import (
	"fmt"
	"slices"
)

// The tables of bench/duckdb's jobs in memory.

const (
	extension = "widemath-extension"
	floats    = "duckdb-floats"
)

// inMemory are our ways to do a job on rows in memory.
var inMemory = slices.Concat(backendNames, []string{extension})

func (r run) engines() string {
	// The first table has the peers that give our answers, and the others those that do less.
	equalAnswers := r.table("Engine impl=duckdb|arrow-go|avx512|avx2|generic", "job")
	return equalAnswers + `
Nearly all of DuckDB's time on the revaluation is its ` + "`round`" + `. Here it also totals the products unrounded, and as
floats, neither of which gives the job's answers. ` + "`" + extension + "`" + ` is DuckDB with [our extension](duckdb.md).

` + r.revaluations() + `
Each everyday formula, totalled by account. Ours round every row exactly, from 128-bit decimals. DuckDB has
the same numbers as floats, and rounds nothing. The million rows are 25,000, each held 40 times. The peer ` + "`big`" + ` is each job
written out by hand on math/big, with no allocation, on those 25,000.

` + r.table("EngineJob", "job") + "\n" + r.besideFloats()
}

// revaluations sets each of our ways beside each of DuckDB's.
func (r run) revaluations() string {
	const job = "Engine/job=revalue/impl="
	peers := []string{"duckdb", "duckdb-unrounded", floats}
	heading := []string{"revalue", "ns"}
	for _, peer := range peers {
		heading = append(heading, fmt.Sprintf("beside %s, at %s", peer, figure(r.ns(job+peer))))
	}
	rows := [][]string{heading}
	for _, impl := range inMemory {
		if !r.has(job + impl) {
			continue
		}
		row := []string{impl, figure(r.ns(job + impl))}
		for _, peer := range peers {
			row = append(row, speedCell(r.speed(job+impl, peer)))
		}
		rows = append(rows, row)
	}
	return markdown(rows...)
}

// besideFloats sums up the everyday formulas.
func (r run) besideFloats() string {
	rows := [][]string{{"Speed beside DuckDB's floats", "median", "best job", "worst job", "jobs that take longer"}}
	for _, impl := range inMemory {
		all := selector("EngineJob impl=" + impl)
		s, ran := r.spreadOf(all, beside(floats))
		if !ran {
			continue
		}
		names, longer := r.rows(all), 0
		for _, name := range names {
			if r.speed(name, floats) < 1 {
				longer++
			}
		}
		rows = append(rows, []string{impl, speedCell(s.median), speedCell(s.most), speedCell(s.least), fmt.Sprintf("%d of %d", longer, len(names))})
	}
	return markdown(rows...)
}
