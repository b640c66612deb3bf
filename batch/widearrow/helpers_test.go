package widearrow

import (
	"errors"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/widemath/widemath/batch/widearrow/internal/testfile"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

var (
	types   = arrow.PrimitiveTypes
	text    = arrow.BinaryTypes.String
	decimal = testfile.Decimal
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// exactly is the query that never rounds.
func exactly(formula, by string) Query {
	return Query{Formula: formula, By: by, Rounding: kernel.Exact, AutoScale: true}
}

func csvOf(totals *Totals) string {
	var out strings.Builder
	must(0, totals.WriteCSV(&out))
	return out.String()
}

// total returns the CSV of a query on some batches.
func total(q Query, batches ...arrow.RecordBatch) (string, error) {
	totals := must(NewTotals(q))
	for _, batch := range batches {
		if err := totals.Add(batch); err != nil {
			return "", err
		}
	}
	return csvOf(totals), nil
}

// stored returns integers as the units of a decimal type, whatever its scale.
func stored(t *testing.T, to arrow.DecimalType, list string) arrow.Array {
	whole := must(arrow.NewDecimalType(to.ID(), to.GetPrecision(), 0))
	a := testfile.Array(t, whole, list)
	data := array.NewData(to, a.Len(), a.Data().Buffers(), nil, a.NullN(), 0)
	defer data.Release()
	retyped := array.MakeFromData(data)
	t.Cleanup(retyped.Release)
	return retyped
}

// cells writes the rows of a result.
func cells(a arrow.Array) []string {
	out := make([]string, a.Len())
	for i := range out {
		value := oracle.Decimal{Scale: int(a.DataType().(arrow.DecimalType).GetScale())}
		switch a := a.(type) {
		case *array.Decimal32:
			value.Units = oracle.Int(int64(a.Value(i)))
		case *array.Decimal64:
			value.Units = oracle.Int(int64(a.Value(i)))
		case *array.Decimal256:
			value.Units = a.Value(i).BigInt()
		case *array.Decimal128:
			value.Units = a.Value(i).BigInt()
		}
		out[i] = value.String()
		if a.IsNull(i) {
			out[i] = "null"
		}
	}
	return out
}

// wantError checks an error's kind, and that its text has some parts.
func wantError(t *testing.T, err, kind error, parts ...string) {
	t.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) {
		t.Fatalf("got the error %v, want %v", err, kind)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
}
