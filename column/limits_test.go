package column_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Rows that are all as long as their bound allows fill a 64-bit sum as fast as any can. Some
// have nulls among them.
func TestLimitOfShortSums(t *testing.T) {
	src, f := oracle.NewSource(1), must(column.Compile("a", "a"))
	const n = 4*block.Rows + 100
	for length := 51; length <= 55; length++ {
		for _, sign := range []int64{1, -1} {
			x, hasNulls := sign*(1<<length-1), src.N(2) == 0 || length == 52
			valid, rows := make([]bool, n), make([]oracle.Result, n)
			for i := range valid {
				if valid[i] = !hasNulls || i%50 != 7; valid[i] {
					rows[i].Value = oracle.Int(x)
				}
			}
			in, groups := column.Of(slices.Repeat([]int64{x}, n), 0).WithValid(bitmapOf(src, valid)), make([]uint32, n)
			want := make([]group, 1)
			must(addRows(want, groups, rows))

			sums, totals := make([]wide.Int256, 1), column.NewTotals(1, 0)
			err := errors.Join(f.SumBy(sums, groups, 0, even, in), totals.Add(f, groups, even, in), compareTotals(totals, want, 0))
			if err != nil || sums[0].Big().Cmp(&want[0].sum) != 0 {
				t.Errorf("rows of %d: %v, with the sum %v, want %v", x, err, sums[0], &want[0].sum)
			}
		}
	}
}

// Each sequence of a few long rows is followed by short ones, which are added in 64 bits unless
// the total is known to be near its limit. Another group's long row must not make that forgotten.
func TestLimitOfLongSums(t *testing.T) {
	f := must(column.Compile("a", "a"))
	most, one := oracle.I256.Max(), oracle.Int(1)
	below := func(n int) *big.Int { return oracle.Sub(oracle.Pow2(n), one) }
	longs := []*big.Int{oracle.Int(0), below(253), oracle.Neg(below(253)), below(254), oracle.Pow2(254), oracle.Sub(most, oracle.Int(90)), most}
	const n = 128
	for _, start := range longs {
		for _, first := range longs {
			for _, second := range longs {
				units, groups := slices.Repeat([]*big.Int{one}, n), make([]uint32, n)
				units[50], units[51], units[52], groups[52] = first, second, oracle.Pow2(200), 1
				rows := make([]oracle.Result, n)
				for i, x := range units {
					rows[i].Value = x
				}
				in, want := columnOf(oracle.I256, units, 0), make([]group, 2)
				must(addRows(want, []uint32{0}, []oracle.Result{{Value: start}}))
				stop, cause := addRows(want, groups, rows)

				sums, totals := convert[wide.Int256]([]*big.Int{start, oracle.Int(0)}), column.NewTotals(2, 0)
				err := errors.Join(
					checkStop(f.SumBy(sums, groups, 0, even, in), stop, cause),
					totals.Add(f, []uint32{0}, even, columnOf(oracle.I256, []*big.Int{start}, 0)),
					checkStop(totals.Add(f, groups, even, in), stop, cause),
					compareTotals(totals, want, 0),
				)
				if err != nil || sums[0].Big().Cmp(&want[0].sum) != 0 {
					t.Fatalf("%v + %v + %v: %v, with the sum %v, want %v", start, first, second, err, sums[0], &want[0].sum)
				}
			}
		}
	}
}

// A merge overflows whichever of the two is near the limit, or if both are half way there.
func TestLimitOfMerging(t *testing.T) {
	f := must(column.Compile("a", "a"))
	totalOf := func(units ...*big.Int) *column.Totals {
		totals := column.NewTotals(1, 0)
		for _, x := range units {
			must(0, totals.Add(f, []uint32{0}, even, sampleOf([]*big.Int{x}, 0).Column))
		}
		return totals
	}
	most, one, half := oracle.I256.Max(), oracle.Int(1), oracle.Sub(oracle.Pow2(254), oracle.Int(1))
	checkError(t, "long and short", totalOf(most).Merge(totalOf(one)), kernel.ErrOverflow, "group 0")
	checkError(t, "short and long", totalOf(one).Merge(totalOf(most)), kernel.ErrOverflow, "group 0")
	checkError(t, "two halves", totalOf(half, one).Merge(totalOf(half, one)), kernel.ErrOverflow, "group 0")
}
