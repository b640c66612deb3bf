package column_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A group is what the oracle expects of one row of Totals.
type group struct {
	rows  []*big.Int
	sum   big.Int
	nulls int64
}

// addRows adds rows to groups up to the first that fails, and returns that and its cause.
func addRows(groups []group, indices []uint32, rows []oracle.Result) (stop int, cause error) {
	for i, row := range rows {
		exists := indices[i] < uint32(len(groups))
		switch {
		case row == oracle.Result{} && exists:
			groups[indices[i]].nulls++
		case row == oracle.Result{}:
		case !exists:
			return i, kernel.ErrDomain
		case row.Err != nil:
			return i, row.Err
		case !oracle.I256.Holds(oracle.Add(&groups[indices[i]].sum, row.Value)):
			return i, kernel.ErrOverflow
		default:
			g := &groups[indices[i]]
			g.rows = append(g.rows, row.Value)
			g.sum.Add(&g.sum, row.Value)
		}
	}
	return len(rows), nil
}

// compareTotals reads every row of every result.
func compareTotals(totals *column.Totals, want []group, scale int) error {
	results := [...]column.Column{totals.Count(), totals.Nulls(), totals.Sum(), totals.Min(), totals.Max()}
	for i := range want {
		g := &want[i]
		units := [...]*big.Int{oracle.Int(int64(len(g.rows))), oracle.Int(g.nulls), &g.sum, nil, nil}
		if len(g.rows) > 0 {
			units[3], units[4] = slices.MinFunc(g.rows, (*big.Int).Cmp), slices.MaxFunc(g.rows, (*big.Int).Cmp)
		}
		for k, wantScale := range [...]int{0, 0, scale, scale, scale} {
			got, err := results[k].At(i)
			right := errors.Is(err, column.ErrNull)
			if units[k] != nil {
				right = err == nil && got.Units().Big().Cmp(units[k]) == 0 && int(got.Scale()) == wantScale
			}
			if !right || results[k].Len() != len(want) {
				return fmt.Errorf("result %d of the totals' group %d is %v, %v, want %v units", k, i, got, err, units[k])
			}
		}
	}
	return nil
}

// checkTotals adds a trial in two parts by drawn groups, some bad. It adds the second part to
// the first's totals, or merges it in.
func checkTotals(src oracle.Source, tr trial, rows []oracle.Result) error {
	want, indices, badGroups := make([]group, 1+src.N(1<<src.N(6))), make([]uint32, len(rows)), src.N(6) == 0
	for i, row := range rows {
		indices[i] = uint32(src.N(len(want)))
		if row == (oracle.Result{}) && src.N(4) == 0 || badGroups && src.N(300) == 0 {
			indices[i] = []uint32{uint32(len(want)), 1 << 31, 1<<32 - 1}[src.N(3)]
		}
	}
	add := func(totals *column.Totals, want []group, from, to int) error {
		var in []column.Column
		for _, c := range tr.in {
			in = append(in, c.Slice(from, to))
		}
		stop, cause := addRows(want, indices[from:to], rows[from:to])
		return checkStop(totals.Add(tr.Formula, indices[from:to], tr.mode, in...), stop, cause)
	}

	totals, split := column.NewTotals(len(want), fixed.Scale(tr.scale)), src.N(len(rows)+1)
	err := add(totals, want, 0, split)
	if src.N(2) == 0 {
		return errors.Join(err, add(totals, want, split, len(rows)), compareTotals(totals, want, tr.scale))
	}
	other, wantOther := column.NewTotals(len(want), fixed.Scale(tr.scale)), make([]group, len(want))
	err = errors.Join(err, add(other, wantOther, split, len(rows)))
	merged, cause := make([]group, len(want)), error(nil)
	for i := range merged {
		merged[i].rows, merged[i].nulls = slices.Concat(want[i].rows, wantOther[i].rows), want[i].nulls+wantOther[i].nulls
		if !oracle.I256.Holds(merged[i].sum.Add(&want[i].sum, &wantOther[i].sum)) {
			cause = kernel.ErrOverflow
		}
	}
	if cause != nil {
		merged = want
	}
	if got := totals.Merge(other); !errors.Is(got, cause) {
		return fmt.Errorf("Merge gave %v, want %v", got, cause)
	}
	return errors.Join(err, compareTotals(totals, merged, tr.scale), compareTotals(other, wantOther, tr.scale))
}

// These sizes are where rows go to a longer summary, or take the longest to its limit.
func TestTotalsAtTheirLimits(t *testing.T) {
	src := oracle.NewSource(5)
	for _, length := range []int{52, 53, 63, 64, 127, 247, 253, 255} {
		for _, sign := range []int64{1, -1} {
			units := make([]*big.Int, 1200)
			for i := range units {
				units[i] = oracle.Mul(src.Bits(length), oracle.Int(sign))
				if i > 600 && length > 127 { // short rows must not pass a limit that long ones came near
					units[i] = oracle.Mul(src.Bits(40), oracle.Int(sign))
				}
			}
			s := sampleOf(units, 0)
			tr := newTrial(a, []sample{s, s, s, s}, 0, kernel.Exact)
			for range 1 + rounds()/100 {
				if err := checkTotals(src, tr, tr.expected(oracle.I256)); err != nil {
					t.Fatalf("%d bits: %v", length, err)
				}
			}
		}
	}
}

func TestShortRowsOverflowALongTotal(t *testing.T) {
	f, totals := must(column.Compile("x", "x")), column.NewTotals(1, 0)
	nearlyMost := must(wide.Int256{W3: -1 << 63}.Not().Sub(wide.Int256From64(2)))
	must(0, totals.Add(f, make([]uint32, 1), even, column.OfWide([]wide.Int256{nearlyMost}, 0)))
	err := totals.Add(f, make([]uint32, 4), even, column.Of([]int64{1, 1, 1, 1}, 0))
	if err := checkStop(err, 2, kernel.ErrOverflow); err != nil {
		t.Error(err)
	}
	checkError(t, "merging", totals.Merge(totals), kernel.ErrOverflow, "group 0")
}

func TestBadTotalsAreRefused(t *testing.T) {
	f, x, groups := must(column.Compile("x", "x")), column.Of([]int64{1}, 0), make([]uint32, 1)
	checkError(t, "scales", column.NewTotals(1, 2).Merge(column.NewTotals(1, 4)), fixed.ErrScaleMismatch, "at 2 cannot take those at 4")
	checkError(t, "groups", column.NewTotals(1, 2).Merge(column.NewTotals(3, 2)), widemath.ErrLength, "1 groups")
	checkError(t, "nil", column.NewTotals(1, 2).Merge(nil), kernel.ErrDomain, "nil")
	checkError(t, "negative", column.NewTotals(-1, 2).Add(f, groups, even, x), kernel.ErrDomain, "-1 groups")
	_, err := f.Sum(0, even, column.NewTotals(-1, 2).Count())
	checkError(t, "their results", err, kernel.ErrDomain, "-1 groups")
	checkError(t, "scale", column.NewTotals(1, 39).Add(f, groups, even, x), kernel.ErrDomain, "39")
	checkError(t, "length", column.NewTotals(1, 2).Add(f, nil, even, x), widemath.ErrLength, `input "x"`)
}

func TestResultsOfTotalsAreCopies(t *testing.T) {
	f, totals := must(column.Compile("x", "x")), column.NewTotals(1, 0)
	before := []column.Column{totals.Count(), totals.Nulls(), totals.Sum()}
	must(0, totals.Add(f, make([]uint32, 2), even, column.Of([]int64{7, 8}, 0).WithValid([]byte{1}, 0)))
	for k, c := range before {
		if x, err := c.At(0); err != nil || !x.IsZero() {
			t.Errorf("result %d became %v, %v", k, x, err)
		}
	}
}
