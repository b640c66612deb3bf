package column_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

var a, b, c, d = input(0), input(1), input(2), input(3)

func input(i int) *tree                      { return &tree{op: "name", input: i} }
func join(x *tree, op string, y *tree) *tree { return &tree{op: op, x: x, y: y} }

// sampleOf returns a plain column, in the shortest signed type that holds it.
func sampleOf(units []*big.Int, scale int) sample {
	s, t := sample{}, oracle.I64
	for _, x := range units {
		s.rows = append(s.rows, outcome{value: oracle.Decimal{Units: x, Scale: scale}.Rat()})
		for !t.Holds(x) {
			t.Bits *= 2
		}
	}
	s.Column = columnOf(t, units, scale)
	return s
}

// nearBoundaries draws a·b·c/d so that some rows lie on an integer or a half, or as near
// to one as a's length allows: from well outside an estimate's error to far inside it.
func nearBoundaries(src oracle.Source) trial {
	const rows = 200
	aBits, bBits, cBits, resultBits := 30+src.N(90), 20+src.N(50), 20+src.N(50), src.N(52)
	if src.N(3) == 0 { // long numerators, as far from a boundary as doubtful rows can be
		aBits, bBits, cBits, resultBits = 46+src.N(6), 55+src.N(15), 55+src.N(15), src.N(40)
	}
	excess := max(aBits+bBits+cBits-resultBits, 0) // what the divisor must take away
	formula, dBits := join(join(a, "*", b), "*", c), 0
	if src.N(2) == 0 {
		formula, dBits = join(formula, "/", d), 1+src.N(min(excess, 119)+1)
	}
	decimals := max(excess-dBits, 0) * 3 / 10
	var units [4][]*big.Int
	for range rows {
		x, y, z, w := src.Bits(aBits), src.Bits(bBits), src.Bits(cBits), src.Bits(max(dBits, 1))
		if src.N(8) == 0 {
			if src.N(3) == 0 { // powers of two and ten divide, and so give exact ties
				y, z = oracle.Pow10(bBits*3/10), oracle.Pow2(min(cBits, decimals/2))
			}
			halves := src.Bits(resultBits + 1 - src.N(2)*src.N(resultBits+2))
			x = oracle.Mul(oracle.Mul(halves, w), oracle.Pow10(decimals))
			x = oracle.I128.Clamp(oracle.Add(x.Quo(x, oracle.Mul(oracle.Int(2), oracle.Mul(y, z))), oracle.Int(int64(src.N(3)-1))))
		}
		for k, v := range [...]*big.Int{x, y, z, w} {
			if src.N(2) == 0 {
				v = oracle.Neg(v)
			}
			units[k] = append(units[k], v)
		}
	}
	third := decimals / 3
	samples := []sample{sampleOf(units[0], decimals-2*third), sampleOf(units[1], third), sampleOf(units[2], third), sampleOf(units[3], 0)}
	return newTrial(formula, samples, 0, oracle.Modes[1+src.N(7)])
}

func TestRowsNearBoundaries(t *testing.T) {
	for seed := range uint64(rounds() / 2) {
		src := oracle.NewSource(seed)
		tr := nearBoundaries(src)
		for mode := range floatmode.Each {
			if mode != floatmode.Nearest && uint64(mode) != seed%4 {
				continue
			}
			if err := tr.check(src); err != nil {
				t.Fatalf("seed %d, floats rounded %v: %v", seed, mode, err)
			}
		}
	}
}

// Each block's bounds are those of its one value, so each pair tries the guards exactly.
func TestLimitsOfEachWidth(t *testing.T) {
	var limits []*big.Int
	for _, n := range []int{0, 32, 42, 43, 62, 63, 64, 126, 127} {
		limits = append(limits, oracle.Sub(oracle.Pow2(n), oracle.Int(1)), oracle.Neg(oracle.Pow2(n)))
	}
	absolute, three := &tree{op: "abs", x: a}, &tree{op: "number", text: "3"}
	tiny := &tree{op: "number", text: "1e-37"} // over eight long factors, no float is this small
	for range 8 {
		tiny = join(tiny, "/", a)
	}
	formulas := []*tree{
		tiny, join(b, "/", join(b, "/", a)),
		join(a, "+", b), join(a, "-", b), join(a, "*", b), join(a, "/", b), join(a, "min", b), join(a, "<", b),
		join(absolute, "max", b), join(join(a, "*", b), "/", three), join(join(join(a, "*", b), "*", b), "-", a),
	}
	src := oracle.NewSource(1)
	for _, x := range limits {
		for _, y := range limits {
			if testing.Short() && src.N(16) != 0 {
				continue
			}
			xs, ys := sampleOf(slices.Repeat([]*big.Int{x}, 9), 0), sampleOf(slices.Repeat([]*big.Int{y}, 9), 0)
			for _, formula := range formulas {
				if err := newTrial(formula, []sample{xs, ys, xs, xs}, 0, kernel.Away).check(src); err != nil {
					t.Fatalf("a = %v, b = %v: %v", x, y, err)
				}
			}
		}
	}
}

// A long call prefetches, and fills its 64-bit partial sums many times over.
func TestLongCall(t *testing.T) {
	src := oracle.NewSource(2)
	units := make([]*big.Int, 35*block.Rows+3)
	for i := range units {
		units[i] = src.Bits(52)
	}
	s := sampleOf(units, 2)
	tr := newTrial(a, []sample{s, s, s, s}, 2, kernel.Exact)
	want := tr.expected(oracle.I256)
	for range 1 + rounds()/50 { // with various counts of groups
		if err := checkSumBy(src, tr, want); err != nil {
			t.Fatal(err)
		}
	}
}

// A long formula has short blocks, and lists of factors that are multiplied out.
func TestLongFormula(t *testing.T) {
	src := oracle.NewSource(3)
	samples := make([]sample, len(names))
	for k := range samples {
		units := make([]*big.Int, 150)
		for i := range units {
			units[i] = src.Bits(1 + src.N(4))
		}
		samples[k] = sampleOf(units, 0)
	}
	sum, product := a, a
	for i := range 300 {
		sum = join(sum, []string{"+", "-"}[src.N(2)], join(input(src.N(4)), "*", input(src.N(4))))
		if i < 30 {
			product = join(product, []string{"*", "/"}[src.N(2)], input(src.N(4)))
		}
	}
	for _, formula := range []*tree{sum, product} {
		if err := newTrial(formula, samples, 3, kernel.HalfEven).check(src); err != nil {
			t.Error(err)
		}
	}
}
