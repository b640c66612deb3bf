package column_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/limb"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// tightSample returns rows that reach both ends of their bounds: each is 2^length − 1 or
// 2^(length−1), of one sign or of both.
func tightSample(src oracle.Source, n, length int) sample {
	ends := []*big.Int{oracle.Sub(oracle.Pow2(length), oracle.Int(1)), oracle.Pow2(length - 1)}
	signs := [][]int64{{1}, {-1}, {1, -1}}[src.N(3)]
	if src.N(3) == 0 {
		ends = ends[src.N(2):][:1]
	}
	units := make([]*big.Int, n)
	for i := range units {
		units[i] = oracle.I256.Clamp(oracle.Mul(ends[src.N(len(ends))], oracle.Int(signs[src.N(len(signs))])))
	}
	s := sampleOf(units, 0)
	switch src.N(8) {
	case 0:
		s.Column = constant(units[0].String())
		for i := range s.rows {
			s.rows[i] = s.rows[0]
		}
	case 1:
		indices := make([]uint32, n)
		for i := range indices {
			indices[i] = uint32(i)
		}
		s.Column = s.Take(indices)
	case 2:
		valid := make([]bool, n)
		for i := range valid {
			valid[i] = i != 1
		}
		s = s.withNulls(src, valid)
	case 3:
		for _, t := range []oracle.Type{oracle.U256, oracle.U128, oracle.U64} {
			if length <= t.Bits && signs[len(signs)-1] > 0 {
				s.Column = columnOf(t, units, 0)
			}
		}
	}
	return s
}

// checkBounds checks the bounds of each vector, and the results in 64 and in 256 bits.
func (tr trial) checkBounds(src oracle.Source) error {
	want64, want256 := tr.expected(oracle.I64), tr.expected(oracle.I256)
	for backend := range isa.Each {
		err := errors.Join(
			tr.CheckBounds(len(tr.rows), fixed.Scale(tr.scale), tr.mode, false, tr.in...),
			tr.CheckBounds(len(tr.rows), fixed.Scale(tr.scale), tr.mode, true, tr.in...),
			checkEval[int64](src, tr, want64),
			checkEval[wide.Int256](src, tr, want256),
		)
		if err != nil {
			return fmt.Errorf("%s, %v to %d decimals, on %v: %w", tr.text, tr.mode, tr.scale, backend, err)
		}
	}
	return nil
}

// Each formula has lengths that add up to the limit of some width, or to just past it.
func TestBoundsAtTheLimits(t *testing.T) {
	abs := func(x *tree) *tree { return &tree{op: "abs", x: x} }
	ab := join(a, "*", b)
	formulas := []*tree{
		ab, join(ab, "+", c), join(join(a, "+", b), "-", c), abs(ab), join(abs(a), "*", b), join(c, "/", abs(ab)),
		join(ab, "/", c), join(ab, "/", join(c, "*", d)), join(join(ab, "*", d), "/", c), join(join(ab, "+", d), "/", c),
		join(whole(join(ab, "/", c), kernel.Away), "+", d), join(ab, "mod", c),
		join(a, "min", c), join(c, "max", a), join(d, "/", &tree{op: "if", x: join(a, "<", b), y: abs(a), z: c}),
		join(a, "*", root(abs(b))),
	}
	limits := []int{32, 43, 46, 49, 63, 64, 94, 127, 128, 255}
	for seed := range uint64(2 * rounds()) {
		src := oracle.NewSource(seed)
		limit := limits[src.N(len(limits))] + src.N(3) - 1
		cBits := []int{1, 2, 1 + src.N(40), limit}[src.N(4)]
		total := limit + src.N(2)*(cBits-1) // so that either a·b or a·b/c is at the limit
		aBits := []int{total / 2, total - 1, limit, 1 + src.N(total)}[src.N(4)]
		var samples []sample
		for _, length := range []int{aBits, total - aBits, cBits, 1 + src.N(2)*src.N(64)} {
			samples = append(samples, tightSample(src, 16, min(max(length, 1), 256)))
		}
		if err := newTrial(formulas[src.N(len(formulas))], samples, 0, src.Mode()).checkBounds(src); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestBoundsOfDrawnFormulas(t *testing.T) {
	for seed := range uint64(rounds() / 2) {
		src := oracle.NewSource(seed)
		samples := make([]sample, len(names))
		for i := range samples {
			samples[i] = drawSample(src, 30)
		}
		if err := newTrial(drawTree(src, 1+src.N(3)), samples, drawScale(src), src.Mode()).checkBounds(src); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func repeated(x *big.Int, n int) sample { return sampleOf(slices.Repeat([]*big.Int{x}, n), 0) }

// Each of these needs the last bit of one bound, on a path that drawn rows seldom take.
func TestBoundsOnRarePaths(t *testing.T) {
	src, one := oracle.NewSource(1), oracle.Int(1)
	check := func(formula *tree, r kernel.Rounding, x, y, z sample) {
		t.Helper()
		if err := newTrial(formula, []sample{x, y, z, z}, 0, r).checkBounds(src); err != nil {
			t.Error(err)
		}
	}
	ones := func(length int) sample { return repeated(oracle.Sub(oracle.Pow2(length), one), 2) }
	amongOnes := func(x *big.Int) sample { return sampleOf(append(slices.Repeat([]*big.Int{one}, 31), x), 0) }
	ab, least64 := join(a, "*", b), oracle.I64.Min()

	unsigned, same := ones(64), ones(64)
	unsigned.Column, same.Column = viewOf([]uint64{1<<64 - 1, 1<<64 - 1}, 0), constant("18446744073709551615")
	check(a, even, unsigned, unsigned, unsigned)
	check(join(whole(a, even), "+", b), even, unsigned, unsigned, unsigned)
	check(ab, even, same, same, same)
	check(join(ab, "+", c), even, ones(63), same, ones(126))

	check(join(a, "/", b), even, amongOnes(least64), amongOnes(one), amongOnes(one))
	check(join(ab, "/", c), kernel.Exact, amongOnes(least64), repeated(oracle.Pow2(64), 32), amongOnes(one))
	nearPower, divisor := repeated(oracle.Sub(oracle.Pow2(200), oracle.Pow2(149)), 2), repeated(oracle.Pow2(150), 2)
	check(join(whole(join(a, "/", b), kernel.Ceil), "+", c), even, nearPower, divisor, divisor)
	for range 30 {
		// The quotient is just above 1, and its estimate may be just below.
		x, y := src.Bits(34), src.Bits(34)
		check(join(join(ab, "*", a), "/", c), kernel.Ceil, repeated(x, 2), repeated(y, 2), repeated(oracle.Sub(oracle.Mul(oracle.Mul(x, y), x), one), 2))
		// The root is as long as an estimate can be with no doubt.
		check(join(a, "*", root(b)), even, amongOnes(src.Bits(46)), amongOnes(oracle.Int(3)), amongOnes(one))
	}
}

// Numbers and products are as long as limbs can be, or a few bits to either side.
func TestBoundsAtTheLimitOfLimbs(t *testing.T) {
	src := oracle.NewSource(1)
	const factors = 7
	for length := limb.MostBits - 12; length <= limb.MostBits+2; length++ {
		rest := length - factors*250
		number := join(raised(literal(oracle.Pow2(250)), factors), "*", literal(oracle.Pow2(rest-1)))
		sum := join(join(raised(a, factors), "*", b), "+", c)
		samples := []sample{repeated(src.Bits(250), 4), repeated(oracle.Neg(src.Bits(rest)), 4), sampleOfInts(1, -1, 2, 0), sampleOfInts(0, 1, 0, 1)}
		chosen := &tree{op: "if", x: d, y: number, z: literal(oracle.Int(1))}
		for _, formula := range []*tree{join(chosen, ">", literal(oracle.Int(0))), join(&tree{op: "abs", x: sum}, ">", d), join(d, "/", sum)} {
			if err := newTrial(formula, samples, 0, kernel.Away).checkBounds(src); err != nil {
				t.Fatalf("%d bits: %v", length, err)
			}
		}
	}
}
