package bench

import (
	"fmt"
	"sync"
	"testing"
	"time"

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
	inCalls(b, func() { must(0, f.Eval(column.Of(got, j.To), j.Mode, in...)) })
	agree(b, got, j.answers)
}

func (j drawnJob) sumBy(b *testing.B) {
	f, in := must(column.Compile(j.Formula, j.Names()...)), j.Columns(j.units)
	got := make([]wide.Int256, book.Accounts)
	inCalls(b, func() {
		clear(got)
		must(0, f.SumBy(got, j.accounts, j.To, j.Mode, in...))
	})
	agree(b, got, j.sums())
}

// totals adds to the same Totals again and again, as a job does with each batch of its rows.
func (j drawnJob) totals(b *testing.B) {
	f, in := must(column.Compile(j.Formula, j.Names()...)), j.Columns(j.units)
	totals, batches := column.NewTotals(book.Accounts, j.To), int64(0)
	inCalls(b, func() {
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

// inCalls times a job, and reports a row's time in the unit of its targets too. The machine's
// speed drifts from one second to the next, so the unit is timed just before and just after.
func inCalls(b *testing.B, job func()) {
	before := oneCall(b)
	perRow(b, jobRows, job)
	unit := (before + oneCall(b)) / 2
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/jobRows/unit, "calls")
	b.ReportMetric(unit, "call-time")
}

// oneCall returns the nanoseconds of one 128-bit mul-div, of 80 by 72 bits over 10¹⁸.
func oneCall(b *testing.B) float64 {
	const passes = 200
	in, want := unitCalls()
	got := make([]i128, values)
	start := time.Now()
	for range passes {
		for i := range in {
			got[i], _ = in[i].a.MulDiv(in[i].b, in[i].d, even) // the answers are checked
		}
	}
	took := time.Since(start)
	agree(b, got, want)
	return float64(took.Nanoseconds()) / (passes * values)
}

var unitCalls = sync.OnceValues(func() (in []args[i128], answers []i128) {
	src, d := oracle.NewSource(9), oracle.Pow10(18)
	for range values {
		a, b := src.Bits(80), src.Bits(72)
		if src.N(2) == 0 {
			a.Neg(a)
		}
		in = append(in, args[i128]{a: asInt128.from(a), b: asInt128.from(b), d: asInt128.from(d)})
		answers = append(answers, asInt128.from(oracle.I128.MulDiv(a, b, d, even).Value))
	}
	return in, answers
})
