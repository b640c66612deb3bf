package widearrow

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/widemath/widemath/batch/internal/ledger"
	"github.com/widemath/widemath/batch/widearrow/internal/testfile"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

func valuesOf(l ledger.Ledger, scale int, r kernel.Rounding) []string {
	want := make([]string, len(l))
	for i, p := range l {
		want[i] = "null"
		if units := p.Value(scale, r); units != nil {
			want[i] = oracle.Decimal{Units: units, Scale: scale}.String()
		}
	}
	return want
}

// rechunk returns a table in which each column is cut in a way of its own.
func rechunk(t *testing.T, batch arrow.RecordBatch) arrow.Table {
	chunks := make([][]arrow.Array, batch.NumCols())
	for i, a := range batch.Columns() {
		for from, size := 0, 0; from < a.Len(); from, size = from+size, size+37+i {
			chunk := array.NewSlice(a, int64(from), int64(min(from+size, a.Len()))) // the first is empty
			defer chunk.Release()
			chunks[i] = append(chunks[i], chunk)
		}
	}
	table := array.NewTableFromSlice(batch.Schema(), chunks)
	t.Cleanup(table.Release)
	return table
}

func TestEval(t *testing.T) {
	l := ledger.New(spanRows + 100)
	slice := testfile.Positions(t, l, ledger.PriceScale).NewSlice(5, int64(len(l)))
	defer slice.Release()
	f, mem := must(Compile(ledger.Formula)), testfile.Allocator(t)
	for _, r := range oracle.Modes[1:] {
		got := must(f.Eval(mem, decimal(30, 2), r, slice))
		want := valuesOf(l[5:], 2, r)
		if !slices.Equal(cells(got), want) || got.NullN() != strings.Count(fmt.Sprint(want), "null") {
			t.Errorf("%v: the values or the count of nulls differ from math/big's", r)
		}
		got.Release()
	}
}

func TestEvalTable(t *testing.T) {
	l := ledger.New(1000)
	table := rechunk(t, testfile.Positions(t, l, ledger.PriceScale))
	f, mem := must(Compile(ledger.Formula)), testfile.Allocator(t)
	result := must(f.EvalTable(mem, decimal(30, 3), kernel.Floor, table))
	defer result.Release()
	var got []string
	for _, chunk := range result.Chunks() {
		got = append(got, cells(chunk)...)
	}
	if !slices.Equal(got, valuesOf(l, 3, kernel.Floor)) {
		t.Error("the values differ from math/big's")
	}
	_, err := f.EvalTable(mem, decimal(38, ledger.ExactScale-1), kernel.Exact, table)
	wantError(t, err, kernel.ErrInexact, "row 667 (qty=0.00000001, price=0.0001, lot=8)")
}

func TestEvalKeepsToPrecision(t *testing.T) {
	f, mem := must(Compile("x / y")), testfile.Allocator(t)
	for id, most := range maxPrecision {
		for _, precision := range []int32{2, most} {
			to := must(arrow.NewDecimalType(id, precision, 0))
			nines := strings.Repeat("9", int(precision))
			eval := func(xs, ys string, r kernel.Rounding) (arrow.Array, error) {
				x, y := testfile.Array(t, &arrow.Decimal256Type{Precision: 76}, xs), testfile.Array(t, decimal(38, 37), ys)
				return f.Eval(mem, to, r, testfile.Batch(t, "x y", x, y))
			}
			got := must(eval(fmt.Sprintf(`["%s", "-%[1]s", null]`, nines), `[1, 1, 0]`, kernel.Exact))
			if !slices.Equal(cells(got), []string{nines, "-" + nines, "null"}) || !arrow.TypeEqual(got.DataType(), to) {
				t.Errorf("%s: got %v", to, got)
			}
			got.Release()

			// 10^precision is one too many, and comes before the zero divisor.
			tenth := "1" + strings.Repeat("0", int(precision)-1)
			for _, sign := range []string{"", "-"} {
				_, err := eval(fmt.Sprintf(`[1, "%s%s", 1]`, sign, tenth), `[1, "0.1", 0]`, kernel.Trunc)
				wantError(t, err, kernel.ErrOverflow, "row 2 (x="+sign+tenth, to.String())
			}
		}
	}
}

func TestEvalRefusesWrongCalls(t *testing.T) {
	one := testfile.Array(t, types.Int64, `[]`)
	batch := testfile.Batch(t, "x twice twice day", one, one, one, testfile.Array(t, arrow.FixedWidthTypes.Date32, `[]`))
	for _, c := range []struct {
		formula string
		to      arrow.DecimalType
		r       kernel.Rounding
		kind    error
		part    string
	}{
		{formula: "y", to: decimal(5, 0), kind: ErrNoField, part: `"y" is not among x, twice`},
		{formula: "twice", to: decimal(5, 0), kind: arrow.ErrInvalid, part: `"twice"`},
		{formula: "day", to: decimal(5, 0), kind: arrow.ErrType, part: `"day"`},
		{formula: "x", to: nil, kind: arrow.ErrType},
		{formula: "x", to: decimal(39, 0), kind: arrow.ErrType},
		{formula: "x", to: decimal(0, 0), kind: arrow.ErrType},
		{formula: "x", to: &arrow.Decimal256Type{Precision: 77}, kind: arrow.ErrType},
		{formula: "x", to: decimal(5, -1), kind: kernel.ErrDomain},
		{formula: "x", to: decimal(5, 0), r: 99, kind: kernel.ErrDomain},
	} {
		_, err := must(Compile(c.formula)).Eval(testfile.Allocator(t), c.to, c.r, batch)
		wantError(t, err, c.kind, c.part)
	}
	empty := must(must(Compile("x")).Eval(testfile.Allocator(t), decimal(5, 0), kernel.Exact, batch))
	defer empty.Release()
	if empty.Len() != 0 {
		t.Errorf("no rows gave %v", empty)
	}
}

func TestTheFormulaSaysWhichRowsAreNull(t *testing.T) {
	batch := testfile.Batch(t, "whole gaps none",
		testfile.Array(t, types.Uint64, `[1, 18446744073709551615, 3]`),
		testfile.Array(t, text, `["0.5", null, "2"]`),
		testfile.Array(t, arrow.Null, `[null, null, null]`))
	for formula, want := range map[string][]string{
		"where(whole < 4, whole)":       {"1.0", "null", "3.0"},
		"coalesce(gaps, -1)":            {"0.5", "-1.0", "2.0"},
		"if(whole > 3, 7, none)":        {"null", "7.0", "null"},
		"coalesce(none, mod(whole, 4))": {"1.0", "3.0", "3.0"},
	} {
		for id, precision := range maxPrecision {
			got := must(must(Compile(formula)).Eval(testfile.Allocator(t), must(arrow.NewDecimalType(id, precision, 1)), kernel.Exact, batch))
			if !slices.Equal(cells(got), want) {
				t.Errorf("%s as a %s: got %q", formula, id, cells(got))
			}
			got.Release()
		}
	}
}
