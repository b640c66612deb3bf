package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"

	"github.com/widemath/widemath/batch/internal/ledger"
	"github.com/widemath/widemath/batch/widearrow/internal/testfile"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/kernel"
)

func runWith(workers int, args ...string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = query.Exit(program, console{stdout: &out, stderr: &errs, workers: workers}.run(args), &errs)
	return out.String(), errs.String(), status
}

func succeed(t *testing.T, workers int, args ...string) string {
	t.Helper()
	stdout, stderr, status := runWith(workers, args...)
	if status != 0 {
		t.Fatalf("%q: status %d: %s", args, status, stderr)
	}
	return stdout
}

// writeLedger cuts a ledger into files in a new working folder. Every other file has two
// more decimals in its prices, stored in another way.
func writeLedger(t *testing.T, l ledger.Ledger, files int, groupRows int64) {
	t.Chdir(t.TempDir())
	for i, part := range l.Cut(files) {
		batch := testfile.Positions(t, part, ledger.PriceScale+int32(i%2*2))
		testfile.Write(t, fmt.Sprintf("in-%02d.parquet", i), batch, groupRows, parquet.WithStoreDecimalAsInteger(i%2 == 1))
	}
}

func TestAnySplitGivesTheSameOutput(t *testing.T) {
	l := ledger.New(3000)
	for _, files := range []int{1, 2, 11} {
		for _, groupRows := range []int64{29, 700, 3000} {
			writeLedger(t, l, files, groupRows)
			for _, workers := range []int{1, 2, 7} {
				for flags, want := range map[string]string{
					"":                       l.CSV(ledger.ExactScale, kernel.Exact),
					"--scale 2":              l.CSV(2, kernel.HalfEven),
					"--round CEIL":           l.CSV(0, kernel.Ceil),
					"--round=away --scale=5": l.CSV(5, kernel.Away),
				} {
					formula := append([]string{ledger.Formula, "--in", "in-*.parquet"}, strings.Fields(flags)...)
					if got := succeed(t, workers, append([]string{"total", "--by", "account"}, formula...)...); got != want {
						t.Fatalf("%d files, groups of %d, %d workers, %q: got\n%swant\n%s", files, groupRows, workers, flags, got, want)
					}
					if workers != 2 {
						continue
					}
					succeed(t, workers, append([]string{"eval", "--out", "out", "--as", "v"}, formula...)...)
					if got := succeed(t, workers, "total", "v", "--in", "out", "--by", "account"); got != want {
						t.Fatalf("%d files, groups of %d, %q: eval wrote rows whose totals are\n%swant\n%s", files, groupRows, flags, got, want)
					}
				}
			}
		}
	}
}

func wantColumn(t *testing.T, table arrow.Table, i int, want arrow.Array) {
	t.Helper()
	got, err := array.Concatenate(table.Column(i).Data().Chunks(), memory.DefaultAllocator)
	if err != nil || !array.Equal(got, want) {
		t.Errorf("column %s: got %.300v, %v, want %.300v", table.Column(i).Name(), got, err, want)
	}
}

func TestEvalKeepsTheOtherColumns(t *testing.T) {
	t.Chdir(t.TempDir())
	// The rows take several batches and pages, which end inside lists.
	repeated := func(dataType arrow.DataType, three string) arrow.Array {
		return testfile.Array(t, dataType, "["+strings.Repeat(three+",", batchRows/2)+three+"]")
	}
	columns := []arrow.Array{
		repeated(testfile.Decimal(9, 2), `"1.25", null, "-3"`),
		repeated(arrow.ListOf(arrow.BinaryTypes.String), `["a", null, "b", "c"], null, []`),
		repeated(arrow.StructOf(arrow.Field{Name: "on", Type: arrow.FixedWidthTypes.Boolean, Nullable: true}), `{"on": true}, {"on": null}, null`),
		repeated(&arrow.TimestampType{Unit: arrow.Microsecond, TimeZone: "Europe/Oslo"}, `1, 2, null`),
		repeated(arrow.PrimitiveTypes.Float32, `0.1, 0.2, 0.3`),
		repeated(arrow.PrimitiveTypes.Float64, `0.1, null, 0.3`),
		repeated(arrow.PrimitiveTypes.Uint8, `255, 0, 1`),
	}
	batch := testfile.Batch(t, "x list struct time single double byte", columns...)
	columns = append(columns, repeated(testfile.Decimal(38, 2), `"-2.5", null, "6"`))

	for _, groupRows := range []int64{batch.NumRows(), 1000} {
		testfile.Write(t, "in", batch, groupRows, parquet.WithDataPageSize(200), parquet.WithBatchSize(101))
		succeed(t, 3, "eval", "-x*2", "--in", "in", "--out", "out")
		table := testfile.Read(t, "out")
		if got := table.Column(len(columns) - 1).Name(); got != "result" {
			t.Errorf("the new column is %q", got)
		}
		for i, want := range columns {
			wantColumn(t, table, i, want)
		}
	}
}

func TestEvalWidensScalesAndMayReplaceItsInput(t *testing.T) {
	t.Chdir(t.TempDir())
	testfile.Write(t, "a", testfile.Batch(t, "x", testfile.Array(t, testfile.Decimal(5, 1), `["-9999.9"]`)), 9)
	testfile.Write(t, "b", testfile.Batch(t, "x", testfile.Array(t, testfile.Decimal(4, 3), `["0.125", null]`)), 9)
	testfile.Write(t, "c", testfile.Batch(t, "x", testfile.Array(t, testfile.Decimal(2, 2), `[]`)), 9)
	succeed(t, 2, "eval", "x", "--in", "?", "--out", "a", "--scale", "1")
	table := testfile.Read(t, "a")
	wantColumn(t, table, 0, testfile.Array(t, testfile.Decimal(7, 3), `["-9999.9", "0.125", null]`))
	wantColumn(t, table, 1, testfile.Array(t, testfile.Decimal(38, 1), `["-9999.9", "0.1", null]`))

	succeed(t, 2, "eval", "x", "--in", "c", "--out", "c", "--scale", "1")
	if got := succeed(t, 2, "total", "result", "--in", "c", "--scale", "2"); got != "0.00\n" {
		t.Errorf("no rows gave %q", got)
	}
}

func TestFailures(t *testing.T) {
	l := ledger.New(600)
	for _, row := range []int{450, 451, 470, 599} {
		l[row] = ledger.Position{Qty: new("1.5"), Price: new("2"), Lot: 0}
	}
	writeLedger(t, l, 3, 16)
	whole, err := os.ReadFile("in-00.parquet")
	if err != nil {
		t.Fatal(err)
	}
	const old = "the old output"
	for name, data := range map[string][]byte{"cut": whole[:len(whole)/2], "mixed-1": whole, "out": []byte(old)} {
		if err := os.WriteFile(name, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	number := testfile.Array(t, arrow.PrimitiveTypes.Float64, `[1]`)
	testfile.Write(t, "mixed-2", testfile.Batch(t, "account qty price lot", number, number, number, number), 9)
	before, _ := filepath.Glob("*")

	const firstZero = "in-02.parquet: row 51 (qty=1.50000000, price=2.0000, lot=0): division by zero"
	for _, c := range []struct {
		args   string
		status int
		part   string
	}{
		{"total qty*price/lot --in in-* --scale 2", 1, firstZero},
		{"eval qty*price/lot --in in-* --scale 2", 1, firstZero},
		{"total qty/7 --in in-*", 1, "pass --scale"},
		{"eval qty/7 --in in-*", 1, "pass --scale"},
		{"eval qty --in in-* --scale 38", 1, "the type is decimal(38, 38)"},
		{"total qty --in cut", 1, "cut: not a whole Parquet file"},
		{"eval qty --in cut", 1, "cut: not a whole Parquet file"},
		{"total qty --in mixed-*", 1, `column "qty" is decimal(30, 8) in mixed-1, but float64 in mixed-2`},
		{"eval 1 --in mixed-*", 1, `mixed-2: column "account" is optional DOUBLE, but optional BYTE_ARRAY String in mixed-1`},
		{"total account --in in-*", 1, `column "account"`},
		{"total qty --in none-*", 1, "no file matches none-*"},
		{"total size --in in-*", 2, `in-00.parquet: no such column: "size" is not among account, qty, price, lot`},
		{"total qty --in in-* --by desk", 2, `"desk"`},
		{"eval qty --in in-* --as price", 2, "--as"},
		{"eval qty --in in-* --by account", 2, "eval takes no --by"},
		{"total qty --in in-00.parquet in-01.parquet", 2, "put quotes around"},
		{"total qty --in .", 1, "cut: not a whole Parquet file"},
		{"total qty --in in-[", 2, "pattern"},
		{"total qty --in o?t", 1, "out: not a whole Parquet file"},
		{"total qty --in in-* --floats binery", 2, "want binary or decimal"},
		{"eval qty --in in-* --precision 77", 2, "from 1 to 76"},
		{"eval qty --in in-* --precision 5", 1, "needs 8 decimals"},
		{"total qty* --in in-*", 2, "at character 5"},
		{"total qty", 2, "needs --in"},
		{"demo --rows -1", 2, "0 or more"},
		{"sum qty", 2, "unknown command"},
	} {
		stdout, stderr, status := runWith(5, append(strings.Fields(c.args), "--out", "out")...)
		if status != c.status || !strings.Contains(stderr, c.part) || stdout != "" {
			t.Errorf("%s: status %d, %q, %q; want %d and %q", c.args, status, stdout, stderr, c.status, c.part)
		}
		after, _ := filepath.Glob("*")
		if out, _ := os.ReadFile("out"); string(out) != old || len(after) != len(before) {
			t.Fatalf("%s: it left %q, and %q in out", c.args, after, out)
		}
	}
}

func TestDemoIsATotalOfItsFile(t *testing.T) {
	t.Chdir(t.TempDir())
	shown := succeed(t, 2, "demo", "--rows", "500", "--out", "p")
	succeed(t, 1, "total", "qty*price*fx*(1-haircut)", "--in", "p", "--by", "desk", "--scale", "2", "--out", "totals.csv")
	written, _ := os.ReadFile("totals.csv")
	if shown != string(written) || strings.Count(shown, "\n") != 11 || succeed(t, 2, "total", "1", "--in", "p") != "500\n" {
		t.Errorf("the demo showed\n%sand its file gives\n%s", shown, written)
	}
}
