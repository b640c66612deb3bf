package column_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/limb"
	"github.com/widemath/widemath/wide"
)

// wantRow checks a formula on one row of integers, on every backend.
func wantRow(t *testing.T, text string, want *big.Int, units ...*big.Int) {
	t.Helper()
	var in []column.Column
	for _, x := range units {
		in = append(in, columnIn[wide.Int256]([]*big.Int{x}, 0))
	}
	f := must(column.Compile(text, names[:len(in)]...))
	for backend := range isa.Each {
		dst := make([]wide.Int256, 1)
		if err := f.Eval(column.OfWide(dst, 0), even, in...); err != nil || dst[0].Big().Cmp(want) != 0 {
			t.Errorf("%.50s of %v on %v: got %v, %v, want %v", text, units, backend, dst[0], err, want)
		}
	}
}

// In floats, 49 times its reciprocal is below 1. The quotient still needs two bits, and with
// one its 63rd power would seem to fit a word.
func TestAQuotientJustAboveOneRoundsToTwo(t *testing.T) {
	divisor := oracle.Mul(oracle.Int(49), oracle.Pow2(200))
	text := "1" + strings.Repeat(`*round(a/b,0,"ceil")`, 63)
	wantRow(t, text, oracle.Pow2(63), oracle.Add(divisor, oracle.Int(1)), divisor)
}

// A magnitude is worked out as a difference, which has one more bit. Near limb.FloatBits,
// that bit decides whether its floats are scaled.
func TestAMagnitudeAtTheLimitOfFloats(t *testing.T) {
	const each = 230
	a, d := oracle.Pow2(each), oracle.Pow2(each-5)
	for length := limb.FloatBits - 10; length <= limb.FloatBits+10; length++ {
		b := oracle.Neg(oracle.Pow2(length - 4*each - 10))
		want := oracle.Mul(oracle.Neg(b), oracle.Pow2(4*5)) // the 1 is far below half a unit
		wantRow(t, "abs(a*a*a*a*b + 1) / (c*c*c*c)", want, a, b, d)
	}
}

// The result would depend on how many rows are read before the first is added.
func TestSumByRefusesItsTotalsAsAnInput(t *testing.T) {
	f, totals := must(column.Compile("a", "a")), make([]wide.Int256, 3)
	totals[0] = wide.Int256From64(1)
	for _, in := range []column.Column{column.OfWide(totals[:2], 0), column.OfWide(totals, 0).Take([]uint32{0, 0})} {
		err := f.SumBy(totals, []uint32{1, 2}, 0, even, in)
		if !errors.Is(err, widemath.ErrOverlap) || totals[1].Sign() != 0 {
			t.Errorf("got %v, %v", totals, err)
		}
	}
	if err := f.SumBy(totals[2:], []uint32{0, 0}, 0, even, column.OfWide(totals[:2], 0)); err != nil || totals[2] != totals[0] {
		t.Errorf("beside its input: got %v, %v", totals, err)
	}
}
