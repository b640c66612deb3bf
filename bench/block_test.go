package bench

import (
	"maps"
	"slices"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

// A blockJob is the memory of one of package column's routines. The second half is results.
type blockJob struct {
	a, b      [block.Rows]int64
	x, y      [block.Rows]wide.Int128
	estimates [block.Rows]float64
	indices   [block.Rows]uint32

	words  [block.Rows]int64
	wides  [block.Rows]wide.Int128
	floats [block.Rows]float64
	marks  block.Mask
}

func newBlockJob() *blockJob {
	j, src := new(blockJob), oracle.NewSource(14)
	draw := func() int64 { return int64(bitsOf(src, 30)) - 1<<29 }
	for i := range block.Rows {
		j.a[i], j.b[i], j.estimates[i], j.indices[i] = draw(), draw(), float64(draw())+0.25, uint32(src.N(40))
		j.x[i], j.y[i] = wide.Int128From64(draw()), wide.Int128From64(draw())
	}
	return j
}

// scaling starts from the same floats each time, so that they never overflow.
func (j *blockJob) scaling() []float64 {
	j.floats = j.estimates
	return j.floats[:]
}

// BenchmarkBlock justifies each vector routine of package column beside its generic twin,
// whose answers it must match. The tests of internal/block hold both to math/big.
func BenchmarkBlock(b *testing.B) {
	routines := map[string]func(j *blockJob){
		"Narrow":     func(j *blockJob) { block.Narrow(j.words[:], j.x[:], &j.marks) },
		"Length":     func(j *blockJob) { j.words[0] = int64(block.Length(j.a[:])) },
		"Length128":  func(j *blockJob) { j.words[0] = int64(block.Length128(j.x[:])) },
		"Least":      func(j *blockJob) { j.words[0] = int64(block.Least(j.a[:])) },
		"Gather64":   func(j *blockJob) { block.Gather64(j.words[:], j.a[:40], j.indices[:], &j.marks) },
		"Abs":        func(j *blockJob) { block.Abs(j.words[:], j.a[:]) },
		"Mul":        func(j *blockJob) { block.Mul(j.words[:], j.a[:], j.b[:]) },
		"Min":        func(j *blockJob) { block.Min(j.words[:], j.a[:], j.b[:]) },
		"Max":        func(j *blockJob) { block.Max(j.words[:], j.a[:], j.b[:]) },
		"Max128":     func(j *blockJob) { block.Max128(j.wides[:], j.x[:], j.y[:]) },
		"Compare":    func(j *blockJob) { block.Compare(j.words[:], j.a[:], j.b[:], 1, 0, 0) },
		"Compare128": func(j *blockJob) { block.Compare128(j.words[:], j.x[:], j.y[:], 1, 0, 0) },
		"Times":      func(j *blockJob) { block.Times(j.scaling(), j.a[:]) },
		"Times128":   func(j *blockJob) { block.Times128(j.scaling(), j.x[:]) },
		"Over":       func(j *blockJob) { block.Over(j.scaling(), j.a[:]) },
		"Over128":    func(j *blockJob) { block.Over128(j.scaling(), j.x[:]) },
		"Round":      func(j *blockJob) { block.Round(j.words[:], j.estimates[:], even, block.Tolerance(11), &j.marks) },
	}
	defer widemath.SetBackend(widemath.Backend())
	for _, name := range slices.Sorted(maps.Keys(routines)) {
		routine, want := routines[name], newBlockJob()
		must(0, widemath.SetBackend("generic"))
		routine(want)
		eachBackend(b, "op="+name, func(b *testing.B) {
			got := newBlockJob()
			perRow(b, block.Rows, func() { routine(got) })
			if *got != *want {
				b.Fatal("the routine differs from its twin")
			}
		})
	}
}
