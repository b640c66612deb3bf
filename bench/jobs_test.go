package bench

import (
	"fmt"
	"sync"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/book"
	"github.com/widemath/widemath/internal/check/jobs"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

// A job's columns have this many rows, which fit the caches.
const jobRows = 16 << 10

// A drawnJob has its rows, their answers, and an account for each.
type drawnJob struct {
	jobs.Job
	units    [][]wide.Int128
	answers  []wide.Int128
	accounts []uint32
}

func drawJob(j jobs.Job) func() drawnJob {
	return sync.OnceValue(func() drawnJob {
		units := j.Draw(jobRows)
		return drawnJob{Job: j, units: units, answers: j.Answers(units), accounts: book.New(jobRows).Account}
	})
}

// BenchmarkJob writes each row of an everyday formula, and totals them by account in two ways.
func BenchmarkJob(b *testing.B) { benchmarkJobs(b, jobs.Everyday()) }

// BenchmarkRisk does the same for conditions and roots.
func BenchmarkRisk(b *testing.B) { benchmarkJobs(b, jobs.Risk()) }

func benchmarkJobs(b *testing.B, all []jobs.Job) {
	for _, j := range all {
		drawn := drawJob(j)
		eachBackend(b, fmt.Sprint("job=", j.Name, "/call=Eval"), func(b *testing.B) { drawn().eval(b) })
		eachBackend(b, fmt.Sprint("job=", j.Name, "/call=SumBy"), func(b *testing.B) { drawn().sumBy(b) })
		eachBackend(b, fmt.Sprint("job=", j.Name, "/call=Totals"), func(b *testing.B) { drawn().totals(b) })
	}
}

func (j drawnJob) eval(b *testing.B) {
	f, in := must(column.Compile(j.Formula, j.Names()...)), j.Columns(j.units)
	got := make([]wide.Int128, jobRows)
	perRow(b, jobRows, func() { must(0, f.Eval(column.Of(got, j.To), j.Mode, in...)) })
	agree(b, got, j.answers)
}

func (j drawnJob) sumBy(b *testing.B) {
	f, in := must(column.Compile(j.Formula, j.Names()...)), j.Columns(j.units)
	got := make([]wide.Int256, book.Accounts)
	perRow(b, jobRows, func() {
		clear(got)
		must(0, f.SumBy(got, j.accounts, j.To, j.Mode, in...))
	})
	agree(b, got, j.sums())
}

// totals adds to the same Totals again and again, as a job does with each batch of its rows.
func (j drawnJob) totals(b *testing.B) {
	f, in := must(column.Compile(j.Formula, j.Names()...)), j.Columns(j.units)
	totals, batches := column.NewTotals(book.Accounts, j.To), int64(0)
	perRow(b, jobRows, func() {
		must(0, totals.Add(f, j.accounts, j.Mode, in...))
		batches++
	})
	got, want, sums := make([]wide.Int256, book.Accounts), j.sums(), totals.Sum()
	for i := range want {
		got[i], want[i] = must(sums.At(i)).Units(), must(want[i].Mul(wide.Int256From64(batches)))
	}
	agree(b, got, want)
}

func (j drawnJob) sums() []wide.Int256 {
	sums := make([]wide.Int256, book.Accounts)
	for i, account := range j.accounts {
		sums[account] = must(wide.FromBig[wide.Int256](oracle.Add(sums[account].Big(), j.answers[i].Big())))
	}
	return sums
}

// BenchmarkCall is the unit that the jobs' targets are in: one 128-bit mul-div, of 80 by 72
// bits over 10¹⁸.
func BenchmarkCall(b *testing.B) {
	draw := func(src oracle.Source) problem {
		p := problem{a: src.Bits(80), b: src.Bits(72), d: oracle.Pow10(18)}
		if src.N(2) == 0 {
			p.a.Neg(p.a)
		}
		p.want = oracle.I128.MulDiv(p.a, p.b, p.d, even).Value
		return p
	}
	contest(b, "op=MulDiv", draw, asInt128.enter(ours, func(out []i128, in []args[i128]) {
		for i := range in {
			out[i], _ = in[i].a.MulDiv(in[i].b, in[i].d, even) // the answers are checked
		}
	}))
}
