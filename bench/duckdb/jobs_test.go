package duckdb

import (
	"database/sql/driver"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/book"
	"github.com/widemath/widemath/internal/check/jobs"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// math/big would take minutes over a million rows of every job. So fewer are drawn, and each
// engine holds that many rows again and again, in memory of their own.
const (
	drawnRows = 25_000
	repeats   = engineRows / drawnRows
)

// BenchmarkEngineJob totals each everyday formula by account. Ours round each row exactly, from
// 128-bit decimals. DuckDB has the same numbers as floats, and rounds nothing.
func BenchmarkEngineJob(b *testing.B) {
	for _, j := range jobs.Everyday() {
		b.Run("job="+j.Name, func(b *testing.B) { raceJob(b, j) })
	}
}

func raceJob(b *testing.B, j jobs.Job) {
	units, accounts := j.Draw(drawnRows), book.New(drawnRows).Account
	want, near := jobTotals(j, j.Answers(units), accounts)

	var repeated [][]wide.Int128
	for _, drawn := range units {
		repeated = append(repeated, slices.Repeat(drawn, repeats))
	}
	f, in, groups := sure(column.Compile(j.Formula, j.Names()...)), j.Columns(repeated), slices.Repeat(accounts, repeats)
	raceBackends(b, want, func() []wide.Int256 {
		totals := make([]wide.Int256, book.Accounts)
		return sure(totals, f.SumBy(totals, groups, j.To, j.Mode, in...))
	})
	raceBig(b, j, units, accounts, want)

	t := jobTable(j, units, accounts)
	t.raceExtension(b, want, fmt.Sprintf("select sum(exact%d('%s', struct_pack(%s), '%s')) from t %s",
		j.To, j.Formula, strings.Join(j.Names(), ", "), j.Mode, byAccount))
	inSQL := strings.ReplaceAll(j.Formula, "max(", "greatest(")
	t.raceFloats(b, near, fmt.Sprintf("select sum((%s)::double) from floats %s", inSQL, byAccount))
}

func jobTotals(j jobs.Job, answers []wide.Int128, accounts []uint32) ([]wide.Int256, []estimate) {
	sums, near := make([]big.Int, book.Accounts), make([]estimate, book.Accounts)
	unit := math.Pow10(-int(j.To))
	slack := unit
	if j.Mode == kernel.Exact {
		slack = 0
	}
	for i, account := range accounts {
		units := oracle.Mul(answers[i].Big(), oracle.Int(repeats))
		sums[account].Add(&sums[account], units)
		x, _ := units.Float64()
		near[account].add(x*unit, repeats*slack)
	}
	return totalsOf(sums), near
}

// jobTable makes the table t of decimals, and the table floats.
func jobTable(j jobs.Job, units [][]wide.Int128, accounts []uint32) table {
	row := func(i int) (cells []driver.Value) {
		for k, in := range j.Inputs {
			cells = append(cells, oracle.Decimal{Units: units[k][i].Big(), Scale: int(in.Scale)}.String())
		}
		return append(cells, fmt.Sprint(accounts[i]))
	}
	var decimals, floats string
	for _, in := range j.Inputs {
		decimals += fmt.Sprintf("%s::decimal(38, %d) as %[1]s, ", in.Name, in.Scale)
		floats += fmt.Sprintf("%s::double as %[1]s, ", in.Name)
	}
	repeat := func(name, columns string) string {
		return fmt.Sprintf("create or replace table drawn as select %s account::integer as account from raw; create or replace table %s as %s;",
			columns, name, strings.Join(slices.Repeat([]string{"from drawn"}, repeats), " union all "))
	}
	return newTable(append(j.Names(), "account"), "varchar", drawnRows, row, repeat("t", decimals)+repeat("floats", floats))
}
