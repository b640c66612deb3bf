package widemath

import (
	"math/big"
	"slices"
	"testing"
	"unsafe"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
)

// A routine may stop anywhere and the answer still comes out, from a slower tier. So these
// tests alone show that the fast tiers take the work that they are meant for.

// A workload is operands of given sizes in bits, with quotients that fit.
type workload struct{ a, b, d int }

func (w workload) isNarrow() bool { return max(w.a, w.b, w.d, w.a+w.b-w.d) < 50 }
func (w workload) fitsWord() bool { return max(w.a, w.b, w.d, w.a+w.b-w.d) < 63 }

var workloads = map[int][]workload{
	64:  {{a: 40, b: 30, d: 30}, {a: 40, b: 44, d: 44}, {a: 61, b: 30, d: 30}, {a: 61, b: 1, d: 30}, {a: 60, b: 60, d: 62}},
	128: {{a: 44, b: 36, d: 36}, {a: 80, b: 40, d: 30}, {a: 80, b: 72, d: 60}, {a: 103, b: 100, d: 102}, {a: 124, b: 120, d: 122}},
}

// call returns n elements that succeed. Under Exact, b is d and a is a square.
func (w workload) call(src oracle.Source, op *operation, r kernel.Rounding, n int) call {
	sized := func(bits int) *big.Int { return fitted(src, op.in, src.Bits(bits)) }
	factors := func() (b, d *big.Int) {
		d = sized(w.d)
		if r == kernel.Exact && op.family == mulDivs {
			return d, d
		}
		return sized(w.b), d
	}
	c := call{op: op, r: r}
	c.m, c.div = factors()
	for range 16 {
		a := sized(w.a)
		b, d := factors()
		switch {
		case op.family == squareRoots:
			a = oracle.Pow(src.Bits(w.a/2), 2)
		case op.family == sums:
			b = quotient(a, oracle.Int(3))
		case op.family == resizes:
			a = sized(min(w.a, 62))
		case r == kernel.Exact && op.shape != shapeMulDivEach:
			b, d = c.m, c.div
		}
		c.push(a, b, d)
	}
	return c.repeated(n)
}

// fastest returns the tier that should do a workload.
func (w workload) fastest(op *operation, s setup) tally.Kind {
	isPair := op.in.Bits == 128
	switch {
	case isPair && op.rounds() && w.fitsWord():
		return tally.Narrowed
	case s.backend == isa.Generic:
		return tally.Scalar
	case isPair && op.family == sums && s.backend == isa.NEON:
		return tally.Assembly
	case !op.rounds():
		return tally.Vector
	case op.family == squareRoots:
		if isPair && (s.backend == isa.NEON || s.backend == isa.AVX2 && w.a > 103) {
			return tally.Scalar
		}
		return tally.Vector
	case isPair:
		if s.backend == isa.AVX512 && w.a <= 104 || s.backend == isa.AVX2 && w.a+w.b < 160 {
			return tally.Vector
		}
		if op.shape.hasD() && s.backend != isa.NEON && !s.host.SlowDivider {
			return tally.Scalar
		}
		return tally.Assembly
	case s.backend == isa.AVX2 && op.shape == shapeRatio && !w.isNarrow() && (!op.in.Signed || w.d > 36):
		return tally.Assembly
	case s.backend != isa.NEON || w.isNarrow():
		return tally.Vector
	case op.shape.hasD() || op.shape == shapeMulDiv && s.host.SlowDivider:
		return tally.Assembly
	}
	return tally.Scalar
}

// counted checks the call with dst at this many words past the start of a cache line, and
// returns which tiers did its work.
func (c call) counted(t *testing.T, s setup, offset int) tally.Counts {
	x := c.arguments()
	memory := make([]uint64, len(x.dst)+2*cacheLine/8)
	aligned := int(-uintptr(unsafe.Pointer(&memory[0])) % cacheLine / 8)
	x.dst = memory[aligned+offset:][:len(x.dst)]
	return tally.Of(func() { c.check(t, s, x) })
}

func TestWhichTierRuns(t *testing.T) {
	const n = 96
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		for _, w := range workloads[op.in.Bits] {
			for _, r := range modesOf(op) {
				c := w.call(src, op, r, n)
				for s := range everywhere {
					counts, want := c.counted(t, s, 0), w.fastest(op, s)
					if counts[want] != n || counts[tally.Checked] != 0 {
						t.Errorf("%v, %+v, %v: tallies are %v, want %d of kind %d", s, w, r, counts, n, want)
					}
				}
			}
		}
	})
}

// Short slices go round the driver, but still reach the vector routines.
func TestShortSlicesUseVectors(t *testing.T) {
	const n = 8
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		if op.in.Bits != 64 || !op.rounds() {
			return
		}
		for _, w := range workloads[64] {
			c := w.call(src, op, kernel.HalfEven, n)
			for s := range everywhere {
				counts := c.counted(t, s, 0)
				takesAnySize := s.backend == isa.AVX512 || s.backend == isa.AVX2
				if counts[tally.Vector] != n && (takesAnySize || w.fastest(op, s) == tally.Vector) {
					t.Errorf("%v, %+v: tallies are %v", s, w, counts)
				}
			}
		}
	})
}

// withOutliers returns an ordinary call with an element that no vector routine takes, though
// it succeeds, at each of the positions.
func withOutliers(src oracle.Source, op *operation, n int, positions ...int) call {
	w := workloads[op.in.Bits][0]
	if op.in.Bits == 128 {
		w = workloads[128][2]
	}
	c := w.call(src, op, kernel.Exact, n)
	c.push(oracle.Sub(op.in.Max(), oracle.Int(2)), c.m, c.div)
	for _, at := range positions {
		c.rows[at] = c.rows[n]
	}
	return c.with(c.rows[:n])
}

func TestAnOutlierCostsOneVector(t *testing.T) {
	const n = 1024
	positions := []int{0, 100, 333, 700, n - 1}
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		if op.family != mulDivs {
			return
		}
		c := withOutliers(src, op, n, positions...)
		for s := range everywhere {
			if s.backend == isa.Generic || op.in.Bits == 128 && s.backend == isa.NEON {
				continue
			}
			counts := c.counted(t, s, 0)
			if n-counts[tally.Vector] != len(positions)*s.backend.Lanes() {
				t.Errorf("%v: tallies are %v", s, counts)
			}
			inAssembly := s.host.SlowDivider && (op.in.Bits == 128 || op.shape == shapeRatio && s.backend != isa.NEON)
			if inAssembly && counts[tally.Assembly] != counts[tally.Scalar] {
				t.Errorf("%v: the scalar routine is not in assembly: %v", s, counts)
			}
		}
	})
}

// A streaming store to a misaligned address is a crash. And after an outlier, at any
// alignment, streaming has to go on.
func TestStreamingAtEveryAlignment(t *testing.T) {
	const n, slack = bounds.Chunk + 200, 64
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		c := workloads[op.in.Bits][2].call(src, op, kernel.Exact, n)
		if op.family == mulDivs {
			c = withOutliers(src, op, n, 9)
		}
		for s := range everywhere {
			for offset := range cacheLine / 8 {
				if s.host.LastCache == 0 {
					continue
				}
				counts := c.counted(t, s, offset)
				canAlign := offset%wordsOf(op.out) == 0
				if canAlign && counts[tally.Vector] > 0 && counts[tally.Streamed] < n-slack {
					t.Errorf("%v, %d words past a line: tallies are %v", s, offset, counts)
				}
			}
		}
	})
}

// Streaming pays only for a dst that is larger than a known cache, and that is not read anyway.
func TestWhenToStream(t *testing.T) {
	defer func(host tuning.CPU) { tuning.Host = host }(tuning.Host)
	const n = 64
	dst, other := unsafe.Pointer(new([n]uint64)), unsafe.Pointer(new([n]uint64))
	if uintptr(dst)%wordSize != 0 {
		t.Skip("words are not aligned to their size here")
	}
	for name, c := range map[string]struct {
		host tuning.CPU
		job  job
		want bool
	}{
		"beyond the cache": {host: tuning.CPU{LastCache: n*wordSize - 1}, job: job{a: other}, want: true},
		"within the cache": {host: tuning.CPU{LastCache: n * wordSize}, job: job{a: other}},
		"no known cache":   {job: job{a: other}},
		"in place of a":    {host: tuning.CPU{LastCache: 1}, job: job{a: dst}},
		"in place of b":    {host: tuning.CPU{LastCache: 1}, job: job{a: other, b: dst}},
		"in place of d":    {host: tuning.CPU{LastCache: 1}, job: job{a: other, d: dst}},
	} {
		tuning.Host = c.host
		j := c.job
		j.dst = dst
		j.start(n, false, kernel.Floor)
		doesAll := func(_, to int) int { return to }
		j.drive(0, n, wordSize, doesAll, doesAll, nil)
		if j.stream != c.want {
			t.Errorf("%s: the routines are told to stream: %v", name, j.stream)
		}
	}
}

// The driver on its own, with routines that record their ranges.
func TestDriver(t *testing.T) {
	const n, lanes, head = 3*bounds.Chunk + 5, 4, 3
	for name, declines := range map[string]func(i int) bool{
		"nothing":            func(int) bool { return false },
		"everything":         func(int) bool { return true },
		"every other vector": func(i int) bool { return i%(2*lanes) == 0 },
		"some":               func(i int) bool { return i%97 == 0 },
		"a stretch":          func(i int) bool { return i < 2000 && i%7 == 0 },
	} {
		var done []int
		attempts := 0
		d := driver{lanes: lanes, head: head}
		d.vector = func(from, to int) int {
			attempts++
			if (from-head)%lanes != 0 || to-from > bounds.Chunk {
				t.Fatalf("%s: a vector call from %d to %d", name, from, to)
			}
			for ; from+lanes <= to; from += lanes {
				vector := []int{from, from + 1, from + 2, from + 3}
				if slices.ContainsFunc(vector, declines) {
					break
				}
				done = append(done, vector...)
			}
			return from
		}
		d.scalar = func(from, to int) int {
			if to-from > bounds.Chunk {
				t.Fatalf("%s: a scalar call from %d to %d", name, from, to)
			}
			for ; from < to && from%11 != 0; from++ {
				done = append(done, from)
			}
			return from
		}
		d.checked = func(i int) error {
			done = append(done, i)
			return nil
		}
		stop, err := d.run(0, n)
		if stop != n || err != nil || len(done) != n || !slices.IsSorted(done) || len(slices.Compact(done)) != n {
			t.Errorf("%s: stopped at %d with %v, after %d elements", name, stop, err, len(done))
		}
		mostAttempts := map[string]int{"everything": 8, "every other vector": 16}[name]
		if mostAttempts > 0 && attempts > mostAttempts {
			t.Errorf("%s: %d vain vector attempts", name, attempts)
		}
	}
}
