package bench

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

var (
	allLengths = []int{1, 8, 64, 1024, 64 << 10, 16 << 20}
	inCache    = []int{1024}
	// The longer is more than a branch predictor can learn by heart.
	irregular = []int{1024, 64 << 10}
)

// pool is the number of distinct inputs. Longer slices repeat them.
const pool = 64 << 10

// A workload is an operation on one kind of input.
type workload struct {
	op, in  string
	lengths []int
	draw    func(src oracle.Source) (a, b, d uint64)
}

// bitsOf returns a uniform number below 2ⁿ.
func bitsOf(src oracle.Source, n int) uint64 { return src.Uint64() >> (64 - n) }

// fixedSizes draws a and b below 2^bits, and d of exactly its bits. A size above
// 64 stands for itself, as a constant.
func fixedSizes(a, b, d uint64) func(oracle.Source) (uint64, uint64, uint64) {
	return func(src oracle.Source) (x, y, z uint64) {
		x, y, z = bitsOf(src, int(a)), b, d
		if b <= 64 {
			y = bitsOf(src, int(b))
		}
		if d <= 64 {
			z = bitsOf(src, int(d)) | 1<<(d-1)
		}
		return x, y, z
	}
}

// outliers makes one a in a hundred a 62-bit number, which is too wide for the narrow method.
func outliers(b, d uint64) func(oracle.Source) (uint64, uint64, uint64) {
	return func(src oracle.Source) (x, y, z uint64) {
		if x, y, z = fixedSizes(44, b, d)(src); src.N(100) == 0 {
			x = bitsOf(src, 62)
			if b <= 64 {
				y >>= 8
			}
		}
		return x, y, z
	}
}

var workloads = []workload{
	{"MulRatio", "62x30:1e9", allLengths, fixedSizes(62, 1_000_123_457, 1e9)},
	{"MulRatio", "62x60:1e18", inCache, fixedSizes(62, 997_000_000_123_456_789, 1e18)},
	{"MulRatio", "44x30:1e9", irregular, fixedSizes(44, 1_000_123_457, 1e9)},
	{"MulRatio", "outliers", irregular, outliers(1_000_123_457, 1e9)},
	{"Divide", "63:1e9", inCache, func(src oracle.Source) (a, b, d uint64) { return bitsOf(src, 63), 1, 1e9 }},
	{"MulDiv", "44x36:1e9", allLengths, fixedSizes(44, 36, 1e9)},
	{"MulDiv", "60x60:1e18", inCache, fixedSizes(60, 60, 1e18)},
	{"MulDiv", "outliers", irregular, outliers(36, 1e9)},
	{"MulDiv", "mixed", irregular, func(src oracle.Source) (a, b, d uint64) {
		n := 1 + src.N(62)
		return bitsOf(src, n), bitsOf(src, 1+src.N(min(62, 91-n))), 1e9
	}},
	{"DivEach", "44x30:36", allLengths, fixedSizes(44, 1e9, 36)},
	{"MulDivEach", "60x60:62", allLengths, fixedSizes(60, 60, 62)},
	{"MulDivEach", "44x36:36", irregular, fixedSizes(44, 36, 36)},
	{"MulDivEach", "outliers", irregular, outliers(36, 36)},
	{"Sqrt", "63", allLengths, fixedSizes(63, 1, 1)},
	{"Add", "62+62", allLengths, fixedSizes(62, 62, 1)},
	{"Sub", "62-62", inCache, func(src oracle.Source) (a, b, d uint64) {
		a, b = bitsOf(src, 62), bitsOf(src, 62)
		return max(a, b), min(a, b), 1
	}},
}

type word interface{ int64 | uint64 }

// columns are a workload's operands and the oracle's answers.
type columns[T word] struct{ a, b, d, want []T }

func (w workload) columns(signed bool, n int) (c columns[uint64]) {
	src := oracle.NewSource(8)
	typ, r, value := oracle.U64, kernel.Floor, oracle.U64.Wrap
	if signed {
		typ, r, value = oracle.I64, kernel.HalfEven, oracle.I64.Wrap
	}
	for range min(pool, n) {
		a, b, d := w.draw(src)
		if signed && w.op != "Sqrt" && src.N(2) == 0 {
			a = -a
		}
		x, y := value(oracle.Word(a)), oracle.Word(b)
		var want oracle.Result
		switch w.op {
		case "Sqrt":
			want = typ.Sqrt(x, oracle.Int(1), r)
		case "Add":
			want = typ.Fit(oracle.Add(x, y))
		case "Sub":
			want = typ.Fit(oracle.Sub(x, y))
		default:
			want = typ.MulDiv(x, y, oracle.Word(d), r)
		}
		c.a, c.b, c.d, c.want = append(c.a, a), append(c.b, b), append(c.d, d), append(c.want, oracle.ToWord[uint64](want.Value))
	}
	return c
}

// tile repeats s up to length n, as another type.
func tile[T word](s []uint64, n int) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = T(s[i&(len(s)-1)])
	}
	return out
}

type sliceFunc[T word] func(dst, a, b, d []T) error

func library[T word](op string, r kernel.Rounding) sliceFunc[T] {
	return map[string]sliceFunc[T]{
		"MulRatio":   func(dst, a, b, d []T) error { return widemath.MulRatio(dst, a, b[0], d[0], r) },
		"Divide":     func(dst, a, _, d []T) error { return widemath.MulRatio(dst, a, 1, d[0], r) },
		"MulDiv":     func(dst, a, b, d []T) error { return widemath.MulDiv(dst, a, b, d[0], r) },
		"DivEach":    func(dst, a, b, d []T) error { return widemath.DivEach(dst, a, b[0], d, r) },
		"MulDivEach": func(dst, a, b, d []T) error { return widemath.MulDivEach(dst, a, b, d, r) },
		"Sqrt":       func(dst, a, _, _ []T) error { return widemath.Sqrt(dst, a, r) },
		"Add":        func(dst, a, b, _ []T) error { return widemath.Add(dst, a, b) },
		"Sub":        func(dst, a, b, _ []T) error { return widemath.Sub(dst, a, b) },
	}[op]
}

var floorLoops = map[string]sliceFunc[uint64]{
	"MulRatio":   func(dst, a, b, d []uint64) error { return loopMulRatio(dst, a, b[0], d[0]) },
	"Divide":     func(dst, a, _, d []uint64) error { return loopDivide(dst, a, d[0]) },
	"MulDiv":     func(dst, a, b, d []uint64) error { return loopMulDiv(dst, a, b, d[0]) },
	"DivEach":    func(dst, a, b, d []uint64) error { return loopDivEach(dst, a, b[0], d) },
	"MulDivEach": func(dst, a, b, d []uint64) error { return loopMulDivEach(dst, a, b, d) },
	"Sqrt":       func(dst, a, _, _ []uint64) error { return loopSqrt(dst, a) },
	"Add":        func(dst, a, b, _ []uint64) error { return loopAdd(dst, a, b) },
	"Sub":        func(dst, a, b, _ []uint64) error { return loopSub(dst, a, b) },
}

func evenLoop(op string) sliceFunc[int64] {
	switch op {
	case "Sqrt":
		return func(dst, a, _, _ []int64) error { return loopSqrtEven(dst, a) }
	case "Add":
		return func(dst, a, b, _ []int64) error { return loopAddInt(dst, a, b) }
	case "Sub":
		return func(dst, a, b, _ []int64) error { return loopSubInt(dst, a, b) }
	}
	return func(dst, a, b, d []int64) error { return loopEven(dst, a, b, d) }
}

func BenchmarkSlice(b *testing.B) {
	for _, w := range workloads {
		benchSlices(b, w, "u64-floor", loopDivideLiteral, floorLoops[w.op], library[uint64](w.op, kernel.Floor))
		benchSlices(b, w, "i64-half-even", loopDivideLiteralEven, evenLoop(w.op), library[int64](w.op, kernel.HalfEven))
	}
}

func benchSlices[T word](b *testing.B, w workload, mode string, literal, loop, ours sliceFunc[T]) {
	for _, n := range w.lengths {
		size := max(n, 1024) // a short slice is a window that moves through the inputs
		data := sync.OnceValues(func() (columns[T], []T) {
			c := w.columns(^T(0) < 0, size)
			return columns[T]{tile[T](c.a, size), tile[T](c.b, size), tile[T](c.d, size), tile[T](c.want, size)}, make([]T, size)
		})
		name := fmt.Sprintf("op=%s/in=%s/mode=%s/n=%d", w.op, w.in, mode, n)
		run := func(b *testing.B, f sliceFunc[T]) {
			c, dst := data()
			clear(dst)
			at := 0
			for b.Loop() {
				end := at + n
				if err := f(dst[at:end], c.a[at:end], c.b[at:end], c.d[at:end]); err != nil {
					b.Fatal(err)
				}
				at = end & (size - 1)
			}
			if done := min(size, n*min(b.N, size)); !slices.Equal(dst[:done], c.want[:done]) {
				b.Fatal("wrong answers")
			}
		}
		if w.op == "Divide" {
			b.Run(name+"/impl=literal", func(b *testing.B) { run(b, literal) })
		}
		eachImpl(b, name, loop, ours, run)
	}
}

// eachImpl runs a benchmark with the hand-written loop, then with the library on
// each backend.
func eachImpl[F any](b *testing.B, name string, loop, ours F, run func(*testing.B, F)) {
	b.Run(name+"/impl=loop", func(b *testing.B) { run(b, loop) })
	eachBackend(b, name, func(b *testing.B) { run(b, ours) })
}

func eachBackend(b *testing.B, name string, run func(*testing.B)) {
	defer widemath.SetBackend(widemath.Backend())
	for _, backend := range widemath.Backends() {
		if err := widemath.SetBackend(backend); err != nil {
			b.Fatal(err)
		}
		b.Run(name+"/impl="+backend, run)
	}
}
