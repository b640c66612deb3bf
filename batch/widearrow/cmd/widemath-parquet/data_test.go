package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"

	"github.com/widemath/widemath/batch/widearrow/internal/testfile"
)

// This file tries the command on data as other tools leave it.

var cents = testfile.Decimal(9, 2)

// writeColumn writes a file of one column, and the folders above it.
func writeColumn(t *testing.T, name, column string, dataType arrow.DataType, list string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	testfile.Write(t, name, testfile.Batch(t, column, testfile.Array(t, dataType, list)), 2)
}

// wantOutput runs a call on 1, 2 and 4 workers. The lines of want are joined by spaces.
func wantOutput(t *testing.T, call, want string) {
	t.Helper()
	for _, workers := range []int{1, 2, 4} {
		if got := succeed(t, workers, strings.Fields(call)...); strings.Join(strings.Fields(got), " ") != want {
			t.Errorf("%s, on %d workers: got %q, want %q", call, workers, got, want)
		}
	}
}

func wantFailure(t *testing.T, call string, status int, part string) {
	t.Helper()
	if stdout, stderr, got := runWith(2, strings.Fields(call)...); got != status || stdout != "" || !strings.Contains(stderr, part) {
		t.Errorf("%s: status %d, %q, %q; want %d and %q", call, got, stdout, stderr, status, part)
	}
}

// Each of these files has the amounts 1.00 to 100.00.
func TestUnusualPages(t *testing.T) {
	for _, name := range []string{"empty_page_first", "flba_delta_byte_array"} {
		in, out := "testdata/"+name+".parquet", filepath.Join(t.TempDir(), "out")
		wantOutput(t, "total amount --in "+in, "5050.00")
		succeed(t, 2, "eval", "2*amount", "--in", in, "--out", out)
		wantOutput(t, "total result-amount --in "+out, "5050.00")
	}
}

// DuckDB 2.0 wrote this file with parquet_version v2. For i from 0 to 8, the INTEGER x is
// 2³¹−1−i if i is even and −2³¹+2i if not, and the UINTEGER u is 2³²−1, less 4·10⁹ if i is odd.
func TestDeltasOfOver32Bits(t *testing.T) {
	wantOutput(t, "total x --in testdata/duckdb_deltas.parquet", "2147483655")
	wantOutput(t, "total 1 --by u --in testdata/duckdb_deltas.parquet", "u,total 294967295,4 4294967295,5")
}

func TestEvalLeavesOutAPartitionThatSomeFilesLack(t *testing.T) {
	t.Chdir(t.TempDir())
	writeColumn(t, "day=1/run=2/a", "amount", cents, `["1.25"]`)
	writeColumn(t, "day=2/late/a", "amount", cents, `["3"]`)
	succeed(t, 2, "eval", "2*amount", "--in", "*/*/a", "--out", "out")
	wantOutput(t, "total result --by day --in out", "day,total 1,2.50 2,6.00")
	wantFailure(t, "total result --by run --in out", 2, "no such column")
}

func TestPartitionedFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	writeColumn(t, "run=1/day=2026-03-01/lot=2/a", "amount", cents, `["1.25", null, "3"]`)
	writeColumn(t, "run=1/day=2026-03-01/lot=10/b.parquet", "amount", cents, `["0.10"]`)
	writeColumn(t, "run=1/day=a%2Fb/lot=1/c.parquet", "amount", cents, `["7"]`)
	writeColumn(t, "run=1/day=__HIVE_DEFAULT_PARTITION__/lot=1/d.parquet", "amount", cents, `["-2"]`)
	writeColumn(t, "run=1/_temporary/e.parquet", "amount", cents, `["1000"]`)
	const byDay = "day,total ,-2.00 2026-03-01,9.50 a/b,7.00"
	wantOutput(t, "total amount*lot --by day --in run=1", byDay)
	wantOutput(t, "total amount --by run --in run=1/**/*.parquet", "run,total 1,5.10")

	succeed(t, 2, "eval", "amount*lot", "--in", "run=1", "--out", "out")
	wantOutput(t, "total result --by day --in out", byDay)
	table := testfile.Read(t, "out")
	if table.NumCols() != 4 {
		t.Fatalf("eval wrote %v", table.Schema())
	}
	wantColumn(t, table, 2, testfile.Array(t, arrow.BinaryTypes.String, `["10", "2", "2", "2", "1", "1"]`))

	writeColumn(t, "Day=1/own", "day", arrow.PrimitiveTypes.Int32, `[5]`)
	wantOutput(t, "total Day --in Day=1", "5")
}

func TestDeltaTable(t *testing.T) {
	t.Chdir(t.TempDir())
	writeColumn(t, "lake/a.parquet", "amount", cents, `["1"]`)
	writeColumn(t, "lake/_delta_log/1.checkpoint.parquet", "amount", cents, `["10"]`)
	wantFailure(t, "total amount --in lake", 1, "DuckDB")
	stdout, stderr, _ := runWith(1, "total", "amount", "--in", "lake/**/*.parquet")
	if stdout != "1.00\n" || !strings.Contains(stderr, "warning: ") {
		t.Errorf("got %q and %q", stdout, stderr)
	}
}

func TestTotalDoesNotReplaceItsInput(t *testing.T) {
	t.Chdir(t.TempDir())
	writeColumn(t, "d/p.parquet", "amount", cents, `["1"]`)
	for _, in := range []string{"d/p.parquet", "d/../d/p.parquet", "d/*", "d"} {
		wantFailure(t, "total amount --out d/p.parquet --in "+in, 2, "would replace")
	}
	wantOutput(t, "total amount --in d", "1.00")
}

func TestFloats(t *testing.T) {
	t.Chdir(t.TempDir())
	writeColumn(t, "in", "amount", arrow.PrimitiveTypes.Float64, `[19.99, 0.1, null, 5]`)
	wantFailure(t, "total amount --in in", 1, "--floats decimal")
	wantFailure(t, "eval amount --in in --out out --scale 2", 1, "--floats decimal")
	wantOutput(t, "total amount --in in --floats decimal", "25.09")
	succeed(t, 2, "eval", "AMOUNT", "--in", "in", "--out", "out", "--floats", "decimal")
	wantColumn(t, testfile.Read(t, "out"), 1, testfile.Array(t, testfile.Decimal(38, 2), `["19.99", "0.1", null, "5"]`))
}

func TestEvalOfLongResults(t *testing.T) {
	t.Chdir(t.TempDir())
	writeColumn(t, "in", "x", testfile.Decimal(38, 18), `["1000.5", null, "-2"]`)
	wantFailure(t, "eval x*x*x/1000.5 --in in --out out", 1, "pass --scale")
	wantFailure(t, "total x*x*1e40 --in in", 1, "pass --scale")
	wantFailure(t, "eval x*x --in in --out out", 1, "pass --scale")
	succeed(t, 2, "eval", "-x*x", "--in", "in", "--out", "out", "--precision", "76")
	want := testfile.Array(t, &arrow.Decimal256Type{Precision: 76, Scale: 36}, `["-1001000.25", null, "-4"]`)
	wantColumn(t, testfile.Read(t, "out"), 1, want)
	wantOutput(t, "total result --in out --scale 2", "-1001004.25")
}

// Other tools pass over a row group by its statistics, so wrong ones lose rows.
func TestEvalWritesTrueStatistics(t *testing.T) {
	t.Chdir(t.TempDir())
	// The first page has the least, and the last the greatest.
	x := testfile.Array(t, arrow.PrimitiveTypes.Int64, `[null, -3, -200, `+strings.Repeat("1, ", pageRows+batchRows)+`null, 256]`)
	testfile.Write(t, "in", testfile.Batch(t, "x bare", x, x), int64(x.Len()), parquet.WithStatsFor("bare", false))
	succeed(t, 2, "eval", "x", "--in", "in", "--out", "out", "--precision", "4")
	out, err := file.OpenParquetFile("out", false)
	if err != nil {
		t.Fatal(err)
	}
	defer out.Close()
	for leaf, want := range [][2]string{
		{"\x38\xff\xff\xff\xff\xff\xff\xff", "\x00\x01\x00\x00\x00\x00\x00\x00"},
		{},
		{"\xff\x38", "\x01\x00"},
	} {
		chunk, _ := out.MetaData().RowGroup(0).ColumnChunk(leaf)
		stats, err := chunk.Statistics()
		if (stats == nil) != (want[0] == "") || err != nil {
			t.Fatalf("column %d has the statistics %v, %v", leaf, stats, err)
		}
		if stats != nil && (stats.NullCount() != 2 || [2]string{string(stats.EncodeMin()), string(stats.EncodeMax())} != want) {
			t.Errorf("column %d has %d nulls, and values from %x to %x", leaf, stats.NullCount(), stats.EncodeMin(), stats.EncodeMax())
		}
	}
}

func TestConditionsDefaultsAndRoots(t *testing.T) {
	t.Chdir(t.TempDir())
	testfile.Write(t, "in", testfile.Batch(t, "k r a",
		testfile.Array(t, arrow.BinaryTypes.String, `["x", "y", "x", "y", "z"]`),
		testfile.Array(t, cents, `["1", "2", "3", "-7.5", null]`),
		testfile.Array(t, cents, `["2", "0", null, "4", null]`),
	), 2)
	for _, c := range []struct{ formula, rows, totals string }{
		{"if(coalesce(a,0)>0,r/a,-1)", `["0.5", "-1", "-1", "-1.88", "-1"]`, "x,-0.50 y,-2.88 z,-1.00"},
		{"if(a!=0,r/a,0)", `["0.5", "0", null, "-1.88", null]`, "x,0.50 y,-1.88 z,0.00"},
		{"coalesce(r,0)-coalesce(a,0)", `["-1", "2", "3", "-11.5", "0"]`, "x,2.00 y,-9.50 z,0.00"},
		{"where(r>1||!(a<3),r)", `[null, "2", "3", "-7.5", null]`, "x,3.00 y,-5.50 z,0.00"},
		{"where(0<r<=2,1)", `["1", "1", null, null, null]`, "x,1.00 y,1.00 z,0.00"},
		{"100*r*sqrt(a)", `["141.42", "0", null, "-1500", null]`, "x,141.42 y,-1500.00 z,0.00"},
		{"mod(r,2)", `["1", "0", "1", "-1.5", null]`, "x,2.00 y,-1.50 z,0.00"},
	} {
		wantOutput(t, "total "+c.formula+" --in in --by k --scale 2", "k,total "+c.totals)
		succeed(t, 2, "eval", c.formula, "--in", "in", "--out", "out", "--scale", "2")
		wantColumn(t, testfile.Read(t, "out"), 3, testfile.Array(t, testfile.Decimal(38, 2), c.rows))
	}
	wantOutput(t, "total if(a!=0,r/a,0) --in in", "-1.375")
	wantFailure(t, "total sqrt(a) --in in", 1, "pass --scale")
	for _, call := range []string{`total round(r,0,"exact") --in in`, `eval 2*round(r,0,"exact") --in in --out out`} {
		wantFailure(t, call, 1, "not exact in a step whose mode is \"exact\"\n") // with no advice after it
	}
	wantFailure(t, "total sqrt(r) --in in --scale 2", 1, "row 4 (r=-7.50)")
	wantFailure(t, "total 1+sqrt(a) --in in", 2, "round(sqrt(")
}
