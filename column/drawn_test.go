package column_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A trial is a formula on some columns, and the oracle's outcome for each row.
type trial struct {
	*column.Formula
	text  string
	in    []column.Column
	rows  []outcome
	scale int
	mode  kernel.Rounding
}

func newTrial(formula *tree, samples []sample, scale int, mode kernel.Rounding) trial {
	tr := trial{text: formula.String(), scale: scale, mode: mode}
	tr.Formula = must(column.Compile(tr.text, names...))
	for _, s := range samples {
		tr.in = append(tr.in, s.Column)
	}
	for i := range samples[0].rows {
		tr.rows = append(tr.rows, formula.eval(samples, i))
	}
	return tr
}

func drawTrial(src oracle.Source) trial {
	n := []int{src.N(10), src.N(100), src.N(100), src.N(block.Rows + 300)}[src.N(4)]
	samples := make([]sample, len(names))
	for i := range samples {
		samples[i] = drawSample(src, n)
	}
	for samples[0].endless { // Sum needs a length
		samples[0] = drawSample(src, n)
	}
	return newTrial(drawTree(src, 1+src.N(4)), samples, drawScale(src), src.Mode())
}

// expected returns each row's units in a type. A null row has neither a value nor an error.
func (tr trial) expected(t oracle.Type) []oracle.Result {
	want := make([]oracle.Result, len(tr.rows))
	for i, row := range tr.rows {
		switch {
		case row.null:
		case row.err != nil:
			want[i].Err = row.err
		default:
			want[i] = row.round(t, tr.scale, tr.mode)
		}
		if want[i].Err != nil {
			want[i].Value = nil
		}
	}
	return want
}

// checkStop compares err with a failure of the given row, or with none if cause is nil.
func checkStop(err error, row int, cause error) error {
	failure, indexed := errors.AsType[*widemath.IndexError](err)
	switch {
	case cause == nil && err == nil:
		return nil
	case cause != nil && indexed && failure.Index == row && errors.Is(err, cause):
		return nil
	}
	return fmt.Errorf("got %v, want %v at row %d", err, cause, row)
}

// checkEval runs Eval or TryEval into drawn memory, and compares every unit and bit.
func checkEval[T wide.Integer](src oracle.Source, tr trial, want []oracle.Result) error {
	dst := make([]T, len(want))
	for i := range dst {
		dst[i] = must(wide.Convert[T](src.Uint64() >> 1))
	}
	bitmap, offset := bitmapOf(src, make([]bool, len(dst)))
	for i := range dst {
		setBit(bitmap, offset+i, src.N(2) == 0)
	}
	try := src.N(2) == 0
	if src.N(3) == 0 {
		bitmap = nil
	}

	wantUnits, wantBitmap, wantFailed := slices.Clone(dst), slices.Clone(bitmap), 0
	var cause error
	stop := 0
	for ; stop < len(want); stop++ {
		row := want[stop]
		if row.Err != nil && !try {
			cause = row.Err
			break
		}
		if row.Value == nil && bitmap == nil {
			cause = column.ErrNull
			break
		}
		var units T
		if row.Err != nil {
			wantFailed++
		} else if row.Value != nil {
			units = must(wide.FromBig[T](row.Value))
		}
		wantUnits[stop] = units
		if bitmap != nil {
			setBit(wantBitmap, offset+stop, row.Value != nil)
		}
	}

	var failed int
	var err error
	out := viewOf(dst, tr.scale).WithValid(bitmap, offset)
	if try {
		failed, err = tr.TryEval(out, tr.mode, tr.in...)
	} else {
		err = tr.Eval(out, tr.mode, tr.in...)
	}
	for i := range dst {
		if dst[i] != wantUnits[i] {
			return fmt.Errorf("%T: row %d is %v, want %v (%v)", dst, i, dst[i], wantUnits[i], err)
		}
	}
	if failed != wantFailed || !bytes.Equal(bitmap, wantBitmap) {
		return fmt.Errorf("%T: %d failed with the bitmap %x, want %d and %x", dst, failed, bitmap, wantFailed, wantBitmap)
	}
	return checkStop(err, stop, cause)
}

func checkSum(tr trial, want []oracle.Result) error {
	got, err := tr.Sum(fixed.Scale(tr.scale), tr.mode, tr.in...)
	total := new(big.Int)
	for i, row := range want {
		if row.Err != nil {
			return checkStop(err, i, row.Err)
		}
		if row.Value != nil {
			total.Add(total, row.Value)
		}
	}
	if !oracle.I256.Fit(total).Is(got.Units().Big(), err) || err == nil && int(got.Scale()) != tr.scale {
		return fmt.Errorf("the sum is %v, %v, want %v", got, err, total)
	}
	return nil
}

// checkSumBy adds to drawn totals, some of them near a limit, by drawn groups, some bad.
func checkSumBy(src oracle.Source, tr trial, want []oracle.Result) error {
	sums, extreme := make([]*big.Int, 1+src.N(1<<src.N(8))), src.N(6) == 0
	for i := range sums {
		sums[i] = src.Value(oracle.I128)
		if extreme {
			sums[i] = src.Value(oracle.I256)
		}
	}
	totals, groups, badGroups := convert[wide.Int256](sums), make([]uint32, len(want)), src.N(6) == 0
	for i, row := range want {
		groups[i] = uint32(src.N(len(sums)))
		if row == (oracle.Result{}) && src.N(2) == 0 || badGroups && src.N(300) == 0 {
			groups[i] = []uint32{uint32(len(sums)), 1 << 31, 1<<32 - 1}[src.N(3)]
		}
	}

	var cause error
	stop := -1
	for cause == nil && stop+1 < len(want) {
		stop++
		row, g := want[stop], groups[stop]
		switch {
		case row == oracle.Result{}:
		case g >= uint32(len(sums)):
			cause = kernel.ErrDomain
		case row.Err != nil:
			cause = row.Err
		case !oracle.I256.Holds(oracle.Add(sums[g], row.Value)):
			cause = kernel.ErrOverflow
		default:
			sums[g] = oracle.Add(sums[g], row.Value)
		}
	}

	err := tr.SumBy(totals, groups, fixed.Scale(tr.scale), tr.mode, tr.in...)
	if wantTotals := convert[wide.Int256](sums); !slices.Equal(totals, wantTotals) {
		return fmt.Errorf("the totals are %v, %v, want %v, %v", totals, err, wantTotals, cause)
	}
	return checkStop(err, stop, cause)
}

// Each trial writes to the two types of Of, and to one of these.
var otherTypes = []struct {
	t         oracle.Type
	checkEval func(oracle.Source, trial, []oracle.Result) error
}{
	{oracle.I256, checkEval[wide.Int256]}, {oracle.U64, checkEval[uint64]},
	{oracle.U128, checkEval[wide.Uint128]}, {oracle.U256, checkEval[wide.Uint256]},
}

// check runs every call on every backend.
func (tr trial) check(src oracle.Source) error {
	want64, want128, want256 := tr.expected(oracle.I64), tr.expected(oracle.I128), tr.expected(oracle.I256)
	other := otherTypes[src.N(len(otherTypes))]
	wantOther := tr.expected(other.t)
	for backend := range isa.Each {
		err := errors.Join(
			other.checkEval(src, tr, wantOther),
			checkTotals(src, tr, want256),
			checkEval[int64](src, tr, want64),
			checkEval[wide.Int128](src, tr, want128),
			checkSum(tr, want256),
			checkSumBy(src, tr, want256),
		)
		if err != nil {
			return fmt.Errorf("%s, %v to %d decimals, %d rows, on %v: %w", tr.text, tr.mode, tr.scale, len(tr.rows), backend, err)
		}
	}
	return nil
}

func TestDrawnFormulas(t *testing.T) {
	for seed := range uint64(rounds()) {
		src := oracle.NewSource(seed)
		if err := drawTrial(src).check(src); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
