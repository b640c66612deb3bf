package column_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// These are quotients just past what an estimate can take, each for one of its guards.

// A tiny quotient still rounds away from zero. Its estimate may underflow, and the low
// 128 bits of its numerator may be zero.
func TestTinyQuotients(t *testing.T) {
	underflows := &tree{op: "number", text: "1e-30"}
	for range 8 {
		underflows = join(underflows, "/", b)
	}
	wraps := join(join(a, "*", a), "/", join(b, "*", b))
	short := sampleOf(slices.Repeat([]*big.Int{oracle.Pow2(70)}, 9), 0)
	long := sampleOf(slices.Repeat([]*big.Int{oracle.Neg(oracle.Pow2(127))}, 9), 0)
	for _, formula := range []*tree{underflows, wraps} {
		tr := newTrial(formula, []sample{short, long, long, long}, 0, kernel.Away)
		if err := tr.check(oracle.NewSource(1)); err != nil {
			t.Error(err)
		}
	}
}

// doubtfulAmongShort draws a·b·c/(d·d) with a numerator and a result of about these lengths
// in a few rows, each some steps from a boundary. The other rows are short, so that the
// block is estimated.
func doubtfulAmongShort(src oracle.Source, numeratorBits, resultBits int) trial {
	const rows, oneIn, factorBits = 48, 6, 55
	var units [4][]*big.Int
	for i := range rows {
		y, z, w := src.Bits(factorBits), src.Bits(factorBits), src.Bits((numeratorBits-resultBits)/2)
		x := src.Bits(numeratorBits - 2*factorBits - resultBits + 20)
		if i%oneIn == 1 {
			x = oracle.Mul(src.Bits(resultBits+1), oracle.Mul(w, w))
			x.Quo(x, oracle.Mul(oracle.Int(2), oracle.Mul(y, z)))
			steps := oracle.Int(int64(src.N(33) - 16))
			x.Add(x, new(big.Int).Rsh(oracle.Mul(x, steps), 52))
		}
		for k, v := range [...]*big.Int{x, y, z, w} {
			units[k] = append(units[k], v)
		}
	}
	var samples []sample
	for _, column := range units {
		samples = append(samples, sampleOf(column, 0))
	}
	formula := join(join(join(a, "*", b), "*", c), "/", join(d, "*", d))
	return newTrial(formula, samples, 0, []kernel.Rounding{kernel.Floor, kernel.HalfEven}[src.N(2)])
}

func TestRowsTooLongToSettle(t *testing.T) {
	src := oracle.NewSource(4)
	for numeratorBits := 160; numeratorBits <= 184; numeratorBits += 2 {
		for _, resultBits := range []int{30, 42, 46, 50, 52} {
			if err := doubtfulAmongShort(src, numeratorBits, resultBits).check(src); err != nil {
				t.Fatalf("%d bits, for a result of %d: %v", numeratorBits, resultBits, err)
			}
		}
	}
}
