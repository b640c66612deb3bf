package widearrow

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/extensions"
	"github.com/apache/arrow-go/v18/parquet"

	"github.com/widemath/widemath/batch/internal/ledger"
	"github.com/widemath/widemath/batch/widearrow/internal/testfile"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestAnySplitGivesTheSameTotals(t *testing.T) {
	l := ledger.New(2*spanRows + 7)
	batch := testfile.Positions(t, l, ledger.PriceScale)
	random := rand.New(rand.NewPCG(1, 2))
	for q, want := range map[Query]string{
		{Formula: ledger.Formula, By: "account", Scale: 2, Rounding: kernel.HalfEven}: l.CSV(2, kernel.HalfEven),
		exactly(ledger.Formula, "account"):                                            l.CSV(ledger.ExactScale, kernel.Exact),
	} {
		if got := must(total(q, batch)); got != want {
			t.Fatalf("one batch gave\n%s\nwant\n%s", got, want)
		}
		chunked := must(NewTotals(q))
		must(0, chunked.AddTable(rechunk(t, batch)))
		if csvOf(chunked) != want {
			t.Error("a table gave other totals")
		}
		for _, count := range []int{1, 2, 9} {
			shards := make([]*Totals, count)
			for i := range shards {
				shards[i] = must(NewTotals(q))
			}
			for from := int64(0); from < batch.NumRows(); {
				to := min(from+random.Int64N(1500), batch.NumRows())
				slice := batch.NewSlice(from, to)
				must(0, shards[random.IntN(count)].Add(slice))
				slice.Release()
				from = to
			}
			merged := must(NewTotals(q))
			for _, i := range random.Perm(count) {
				must(0, merged.Merge(shards[i].Groups()...))
			}
			if csvOf(merged) != want {
				t.Errorf("%d shards gave other totals", count)
			}
		}
	}
}

func TestKeys(t *testing.T) {
	const (
		words   = `["b", null, "", "b", "a,\"", null]`
		byWord  = `,34 "",4 "a,""",16 b,9`
		numbers = `[10, null, 2, 10, 127, null]`
		byDigit = `,34 10,9 127,16 2,4`
	)
	dictionary := func(values arrow.DataType) arrow.DataType {
		return &arrow.DictionaryType{IndexType: types.Int8, ValueType: values}
	}
	x := testfile.Array(t, types.Int64, `[1, 2, 4, 8, 16, 32]`)
	for _, c := range []struct {
		want, keys string
		types      []arrow.DataType
	}{
		{byWord, words, []arrow.DataType{text, arrow.BinaryTypes.LargeString, arrow.BinaryTypes.StringView, dictionary(text)}},
		{byDigit, numbers, []arrow.DataType{
			types.Int8, types.Int16, types.Int32, types.Int64,
			types.Uint8, types.Uint16, types.Uint32, types.Uint64, dictionary(types.Int32),
		}},
		{`a,21 b,42`, `["YQ==", "Yg==", "YQ==", "Yg==", "YQ==", "Yg=="]`,
			[]arrow.DataType{arrow.BinaryTypes.Binary, arrow.BinaryTypes.LargeBinary, arrow.BinaryTypes.BinaryView}},
		{`-5,33 0,2 1000000,28`, `[-5, 0, 1000000, 1000000, 1000000, -5]`, []arrow.DataType{types.Int32, types.Int64}},
		{`4095,21 4096,42`, `[4095, 4096, 4095, 4096, 4095, 4096]`, []arrow.DataType{types.Int16}},
		{`1,62 18446744073709551615,1`, `[18446744073709551615, 1, 1, 1, 1, 1]`, []arrow.DataType{types.Uint64}},
		{`,60 1969-12-31,2 2026-03-01,1`, `["2026-03-01", "1969-12-31", null, null, null, null]`,
			[]arrow.DataType{arrow.FixedWidthTypes.Date32, arrow.FixedWidthTypes.Date64}},
		{`1969-12-31,3 1970-01-01,60`, `[-1, -86400000, 0, 1, 2, 86399999]`, []arrow.DataType{arrow.FixedWidthTypes.Date64}},
		{`,32 false,10 true,21`, `[true, false, true, false, true, null]`, []arrow.DataType{arrow.FixedWidthTypes.Boolean}},
		{`,32 -0.05,4 0,8 1.5,3 100,16`, `["1.5", "1.50", "-0.05", "0", "100", null]`, []arrow.DataType{
			decimal(9, 2), decimal(38, 30), &arrow.Decimal32Type{Precision: 9, Scale: 3},
			&arrow.Decimal64Type{Precision: 18, Scale: 2}, &arrow.Decimal256Type{Precision: 76, Scale: 50},
		}},
		{`1969-12-31T23:59:59.75Z,1 2026-03-01T09:30:00Z,62`, `["1969-12-31T23:59:59.75Z"` + strings.Repeat(`, "2026-03-01T09:30:00Z"`, 5) + `]`,
			[]arrow.DataType{arrow.FixedWidthTypes.Timestamp_ms, arrow.FixedWidthTypes.Timestamp_ns, &arrow.TimestampType{Unit: arrow.Microsecond, TimeZone: "Europe/Oslo"}}},
		{`1970-01-01T00:00:00,3 1970-01-01T00:01:00,60`, `[0, 0, 60, 60, 60, 60]`, []arrow.DataType{&arrow.TimestampType{Unit: arrow.Second}}},
		{`,62 00112233-4455-6677-8899-aabbccddeeff,1`, `["00112233-4455-6677-8899-aabbccddeeff", null, null, null, null, null]`,
			[]arrow.DataType{extensions.NewUUIDType()}},
		{`,60 ab,2 0xff00,1`, `["/wA=", "YWI=", null, null, null, null]`, []arrow.DataType{arrow.BinaryTypes.Binary, &arrow.FixedSizeBinaryType{ByteWidth: 2}}},
		{`,63`, `[null, null, null, null, null, null]`, []arrow.DataType{arrow.Null, text}},
		{`'=1+1,1 '@x,62`, `["=1+1", "@x", "@x", "@x", "@x", "@x"]`, []arrow.DataType{text}},
	} {
		want := "k,total\n" + strings.ReplaceAll(c.want, " ", "\n") + "\n"
		for _, dataType := range c.types {
			batch := testfile.Batch(t, "x k", x, testfile.Array(t, dataType, c.keys))
			head, tail := batch.NewSlice(0, 1), batch.NewSlice(1, 6)
			if got, err := total(exactly("x", "k"), tail, head); got != want {
				t.Errorf("%s: got %q, %v, want %q", dataType, got, err, want)
			}
			head.Release()
			tail.Release()
			switch dataType.ID() {
			case arrow.STRING_VIEW, arrow.BINARY_VIEW, arrow.DATE64, arrow.DECIMAL32, arrow.DECIMAL64:
				continue // Arrow does not write these as they are
			}
			for _, coded := range []bool{false, true} {
				name := testfile.Write(t, filepath.Join(t.TempDir(), "k"), batch, 4, parquet.WithDictionaryDefault(coded))
				if got, err := totalFiles(new(ParquetReader), exactly("x", "k"), name); got != want {
					t.Errorf("%s in a file: got %q, %v, want %q", dataType, got, err, want)
				}
			}
		}
	}
}

func TestDictionariesMayDiffer(t *testing.T) {
	coded := func(values, indices string) arrow.RecordBatch {
		keys := array.NewDictionaryArray(&arrow.DictionaryType{IndexType: types.Int16, ValueType: text},
			testfile.Array(t, types.Int16, indices), testfile.Array(t, text, values))
		defer keys.Release()
		return testfile.Batch(t, "k", keys)
	}
	large := `["b"` + strings.Repeat(`, "unused"`, 500) + `]`
	got := must(total(exactly("1", "k"),
		coded(`["a", "unused", "b", "a"]`, `[0, 2, 3, null]`),
		coded(`["b", null, "a"]`, `[0, 1, 2, 2]`),
		coded(`[]`, `[null]`),
		coded(large, `[0]`)))
	if want := "k,total\n,3\na,4\nb,3\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAutoScale(t *testing.T) {
	batch := testfile.Batch(t, "x y", testfile.Array(t, decimal(9, 2), `["1.50", "1.00"]`), testfile.Array(t, types.Int32, `[2, 16]`))
	for formula, want := range map[string]string{"x * 2": "5.00", "x * x": "3.2500", "y / 2": "9", "x / y": "0.8125"} {
		if got, err := total(exactly(formula, ""), batch); got != want+"\n" {
			t.Errorf("%s: got %q, %v, want %s", formula, got, err, want)
		}
	}
	_, err := total(exactly("x / 3", ""), batch)
	wantError(t, err, kernel.ErrInexact, "row 2 (x=1.00)")
}

func TestAFailureKeepsTheRowsBeforeIt(t *testing.T) {
	divisors := testfile.Array(t, types.Int64, "["+strings.Repeat("1, ", spanRows+2)+"0, 1]")
	totals := must(NewTotals(Query{Formula: "1 / d"}))
	err := totals.Add(testfile.Batch(t, "d", divisors))
	wantError(t, err, kernel.ErrDivideByZero, fmt.Sprintf("row %d (d=0)", spanRows+3))
	if got := csvOf(totals); got != fmt.Sprintln(spanRows+2) {
		t.Errorf("the total is %q", got)
	}
}

func TestTotalsRefuse(t *testing.T) {
	for q, kind := range map[Query]error{
		{Formula: "x +"}:                                        kernel.ErrSyntax,
		{Formula: "x", Scale: 39}:                               kernel.ErrDomain,
		{Formula: "x", Rounding: 99}:                            kernel.ErrDomain,
		{Formula: "x", Rounding: kernel.Floor, AutoScale: true}: kernel.ErrDomain,
	} {
		_, err := NewTotals(q)
		wantError(t, err, kind)
	}
	batch := testfile.Batch(t, "x", testfile.Array(t, types.Float64, `[1]`))
	_, err := total(exactly("x", "x"), batch)
	wantError(t, err, arrow.ErrType, `column "x"`, "float64")
	_, err = total(exactly("x", "k"), batch)
	wantError(t, err, ErrNoField, `"k"`)

	group := func(total string) Group { return Group{Key: "a", Total: fixed.MustParse[wide.Int256](total)} }
	huge := group("5" + strings.Repeat("0", 76))
	wantError(t, must(NewTotals(Query{Formula: "x", By: "k"})).Merge(group("1.5")), fixed.ErrScaleMismatch)
	wantError(t, must(NewTotals(exactly("x", "k"))).Merge(huge, huge), kernel.ErrOverflow, `"a"`)
	wantError(t, must(NewTotals(exactly("x", "k"))).Merge(huge, group("0.1")), kernel.ErrOverflow)
	wantError(t, must(NewTotals(exactly("x", "k"))).Merge(group("0.1"), huge), kernel.ErrOverflow)
	wantError(t, must(NewTotals(exactly("x", ""))).Merge(group("1")), kernel.ErrDomain)
}

func TestNamesInAnotherCase(t *testing.T) {
	number := func(list string) arrow.Array { return testfile.Array(t, types.Int64, list) }
	batch := testfile.Batch(t, "Amount fee FEE DESK", number(`[100]`), number(`[1]`), number(`[20]`), number(`[7]`))
	if got, err := total(exactly("AMOUNT + fee - FEE", "desk"), batch); got != "desk,total\n7,81\n" {
		t.Errorf("got %q, %v", got, err)
	}
	_, err := total(exactly("Fee", ""), batch)
	wantError(t, err, ErrNoField, `"Fee" could be any of fee, FEE`)
}

// Were the scale to follow each span's text, one batch would give six decimals and two three.
func TestTheScaleOfTextIsWhatTheRowsNeed(t *testing.T) {
	batch := testfile.Batch(t, "a b", testfile.Array(t, text, `["0.125", "2.00"]`), testfile.Array(t, text, `["1", "0.005"]`))
	head, tail := batch.NewSlice(0, 1), batch.NewSlice(1, 2)
	defer head.Release()
	defer tail.Release()
	whole, cut := must(total(exactly("a*b", ""), batch)), must(total(exactly("a*b", ""), tail, head))
	if whole != "0.135\n" || cut != whole {
		t.Errorf("got %q and %q", whole, cut)
	}
}
