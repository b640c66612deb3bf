package bench

import (
	"maps"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/limb"
	"github.com/widemath/widemath/wide"
)

// A blockJob is the memory of one of package column's routines. The second half is results.
type blockJob struct {
	a, b               [block.Rows]int64
	x, y               [block.Rows]wide.Int128
	long               [block.Rows][4]int64
	estimates, squares [block.Rows]float64
	first              block.Mask
	indices            [block.Rows]uint32

	words         [block.Rows]int64
	wides         [block.Rows]wide.Int128
	floats        [block.Rows]float64
	marks, others block.Mask
}

func newBlockJob() *blockJob {
	j, src := new(blockJob), oracle.NewSource(14)
	draw := func() int64 { return int64(bitsOf(src, 30)) - 1<<29 }
	for i := range block.Rows {
		j.a[i], j.b[i], j.estimates[i], j.indices[i] = draw(), draw(), float64(draw())+0.25, uint32(src.N(40))
		j.x[i], j.y[i] = wide.Int128From64(draw()), wide.Int128From64(draw())
		j.long[i][0], j.squares[i] = draw(), j.estimates[i]*j.estimates[i]
		if src.N(2) == 0 {
			j.first.Add(i)
		}
	}
	return j
}

// BenchmarkBlock justifies each vector routine of package block beside its generic twin,
// whose answers it must match. That package's tests hold both to math/big.
func BenchmarkBlock(b *testing.B) {
	type table = *block.Routines
	routines := map[string]func(r table, j *blockJob){
		"Narrow":      func(r table, j *blockJob) { r.Narrow(j.words[:], j.x[:], &j.marks) },
		"Narrow256":   func(r table, j *blockJob) { r.Narrow256(j.wides[:], &j.long[0][0], -1, &j.marks) },
		"Magnitudes":  func(r table, j *blockJob) { j.words[0] = int64(r.Magnitudes(j.a[:])) },
		"Length128":   func(r table, j *blockJob) { j.words[0] = int64(r.Length128(j.x[:])) },
		"Least":       func(r table, j *blockJob) { j.words[0] = int64(r.Least(j.a[:])) },
		"Gather64":    func(r table, j *blockJob) { r.Gather64(j.words[:], j.a[:40], j.indices[:], &j.marks) },
		"Fill":        func(r table, j *blockJob) { r.Fill(j.words[:], 7) },
		"Abs":         func(r table, j *blockJob) { r.Abs(j.words[:], j.a[:]) },
		"Mul":         func(r table, j *blockJob) { r.Mul(j.words[:], j.a[:], j.b[:]) },
		"Min":         func(r table, j *blockJob) { r.Min(j.words[:], j.a[:], j.b[:]) },
		"Max":         func(r table, j *blockJob) { r.Max(j.words[:], j.a[:], j.b[:]) },
		"Order":       func(r table, j *blockJob) { r.Order(j.a[:], j.b[:], &j.marks, &j.others) },
		"Order128":    func(r table, j *blockJob) { r.Order128(j.x[:], j.y[:], &j.marks, &j.others) },
		"Select":      func(r table, j *blockJob) { r.Select(j.words[:], j.a[:], j.b[:], &j.first) },
		"Select128":   func(r table, j *blockJob) { r.Select128(j.wides[:], j.x[:], j.y[:], &j.first) },
		"Times":       func(r table, j *blockJob) { r.Times(j.floats[:], j.estimates[:], j.a[:]) },
		"Times128":    func(r table, j *blockJob) { r.Times128(j.floats[:], j.estimates[:], j.x[:]) },
		"TimesFloats": func(r table, j *blockJob) { r.TimesFloats(j.floats[:], j.estimates[:], j.estimates[:]) },
		"TimesRoot":   func(r table, j *blockJob) { r.TimesRoot(j.floats[:], j.estimates[:], j.squares[:]) },
		"Over":        func(r table, j *blockJob) { r.Over(j.floats[:], j.estimates[:], j.a[:]) },
		"Over128":     func(r table, j *blockJob) { r.Over128(j.floats[:], j.estimates[:], j.x[:]) },
		"OverFloats":  func(r table, j *blockJob) { r.OverFloats(j.floats[:], j.squares[:], j.estimates[:]) },
		"Signs":       func(r table, j *blockJob) { r.Signs(j.estimates[:], &j.marks, &j.others) },
		"Length":      func(r table, j *blockJob) { j.words[0] = int64(r.Length(j.estimates[:])) },
		"Round":       func(r table, j *blockJob) { r.Round(j.words[:], j.estimates[:], even, block.Tolerance(11), &j.marks) },
	}
	for _, name := range slices.Sorted(maps.Keys(routines)) {
		routine, want := routines[name], newBlockJob()
		routine(block.For(isa.Generic), want)
		eachBackend(b, "op="+name, func(b *testing.B) {
			r, got := block.For(isa.Current()), newBlockJob()
			perRow(b, block.Rows, func() { routine(r, got) })
			if *got != *want {
				b.Fatal("the routine differs from its twin")
			}
		})
	}
}

// BenchmarkLimb does the same for package limb, whose routines work only together: each job
// splits its operands and joins its result.
func BenchmarkLimb(b *testing.B) {
	const rows, aBits, bBits = 256, 62, 64
	src := oracle.NewSource(21)
	var x, y [rows]wide.Int128
	for i := range rows {
		x[i], y[i] = asInt128.from(oracle.Neg(src.Bits(aBits))), asInt128.from(src.Bits(bBits))
	}
	type number = limb.Number
	for _, job := range []struct {
		op   string
		run  func(w *limb.Work, x, y *number) (number, bool)
		want func(x, y *big.Int) *big.Int
	}{
		{"Add", func(w *limb.Work, x, y *number) (number, bool) { return w.Add(x, y, 1) }, oracle.Add},
		{"Mul", (*limb.Work).Mul, oracle.Mul},
		{"MulDiv", func(w *limb.Work, x, y *number) (number, bool) {
			square, _ := w.Mul(y, y)
			return w.Quotient(&square, x, even, nil)
		}, func(x, y *big.Int) *big.Int { return oracle.I128.MulDiv(y, y, x, even).Value }},
	} {
		eachBackend(b, "op="+job.op, func(b *testing.B) {
			var w limb.Work
			var arena block.Arena
			var got, want [rows]wide.Int128
			perRow(b, rows, func() {
				arena.Reset()
				w.Start(isa.Current(), &arena, rows)
				p, q := w.Split(&block.As[int64](x[:], 1)[0], 2, true, aBits), w.Split(&block.As[int64](y[:], 1)[0], 2, true, bBits)
				z, _ := job.run(&w, &p, &q)
				w.Join128(got[:], &z)
			})
			for i := range want {
				want[i] = asInt128.from(job.want(x[i].Big(), y[i].Big()))
			}
			agree(b, got[:], want[:])
		})
	}
}
