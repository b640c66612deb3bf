package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"

	"github.com/widemath/widemath/batch/internal/ledger"
	"github.com/widemath/widemath/batch/widebeam/internal/testfile"
	"github.com/widemath/widemath/kernel"
)

// Beam keeps its flags and runners in globals, so each call runs in a process of its own:
// this test binary, with a variable that makes it the command.
const asCommand = "WIDEMATH_BEAM_TEST_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	testfile.Run(m)
}

func command(t *testing.T, args ...string) (output string, status int) {
	t.Helper()
	process := exec.CommandContext(t.Context(), os.Args[0], args...)
	process.Env = append(os.Environ(), asCommand+"=1")
	printed, err := process.CombinedOutput()
	if process.ProcessState == nil {
		t.Fatal(err)
	}
	return string(printed), process.ProcessState.ExitCode()
}

// succeed runs a call that must succeed, and returns what it wrote and what it printed.
func succeed(t *testing.T, formula, in string, flags ...string) (written, printed string) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out.csv")
	printed, status := command(t, slices.Concat([]string{"total", formula, "--in", in, "--out", out}, flags)...)
	if status != 0 {
		t.Fatalf("%s on %s: status %d, %s", formula, in, status, printed)
	}
	return string(must(os.ReadFile(out))), printed
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func TestTotal(t *testing.T) {
	l := ledger.New(500)
	in := testfile.Write(t, 40, l.Cut(3)...)
	written, printed := succeed(t, ledger.Formula, in, "--by", "account", "--scale", "3")
	if printed != "" || written != l.CSV(3, kernel.HalfEven) {
		t.Errorf("printed %q, wrote\n%s", printed, written)
	}
}

func TestPrismComesWithAWarning(t *testing.T) {
	testfile.NeedLoopbackOnly(t)
	l := ledger.New(500)
	in := testfile.Write(t, 40, l.Cut(3)...)
	written, printed := succeed(t, ledger.Formula, in, "--by", "account", "--scale", "3", "--runner", "prism")
	if !strings.Contains(printed, "no authentication") || written != l.CSV(3, kernel.HalfEven) {
		t.Errorf("printed %q, wrote\n%s", printed, written)
	}
}

func TestRunnerName(t *testing.T) {
	defer func() { *runners.Runner, *jobopts.Endpoint = "", "" }()
	for flags, want := range map[[2]string]string{
		{"", ""}: "direct", {"DirectRunner", ""}: "direct", {"PrismRunner", ""}: "prism", {"", "a job server"}: "prism",
	} {
		*runners.Runner, *jobopts.Endpoint = flags[0], flags[1]
		if got, err := runnerName(); got != want {
			t.Errorf("%q: got %q, %v", flags, got, err)
		}
	}
}

// writeFloats stores a column named amount, in folders that it makes.
func writeFloats(name string, amounts ...float64) {
	must(0, os.MkdirAll(filepath.Dir(name), 0o777))
	builder := array.NewFloat64Builder(memory.DefaultAllocator)
	builder.AppendValues(amounts, nil)
	schema := arrow.NewSchema([]arrow.Field{{Name: "amount", Type: arrow.PrimitiveTypes.Float64}}, nil)
	table := array.NewTableFromSlice(schema, [][]arrow.Array{{builder.NewArray()}})
	must(0, pqarrow.WriteTable(table, must(os.Create(name)), 10, nil, pqarrow.DefaultWriterProps()))
}

func TestFoldersAndFloats(t *testing.T) {
	root := t.TempDir()
	writeFloats(filepath.Join(root, "day=2026-03-01", "a.parquet"), 0.1, 0.2)
	writeFloats(filepath.Join(root, "day=2026-03-02", "deep", "b.parquet"), 19.99)
	must(0, os.WriteFile(filepath.Join(root, "_SUCCESS"), nil, 0o666))
	const want = "day,total\n2026-03-01,0.30\n2026-03-02,19.99\n"
	pattern := filepath.Join(root, "**", "*.parquet")
	for _, in := range []string{root, pattern} {
		if written, printed := succeed(t, "amount", in, "--by", "day", "--floats", "decimal"); written != want || printed != "" {
			t.Errorf("%s: printed %q, wrote\n%s", in, printed, written)
		}
	}
	out := filepath.Join(t.TempDir(), "out.csv")
	if printed, status := command(t, "total", "amount", "--in", root, "--out", out); status != 1 || !strings.Contains(printed, "--floats decimal") {
		t.Errorf("binary floats: status %d, %s", status, printed)
	}

	must(0, os.Mkdir(filepath.Join(root, "_delta_log"), 0o777))
	must(0, os.WriteFile(filepath.Join(root, "_delta_log", "00000000000000000000.json"), nil, 0o666))
	if printed, status := command(t, "total", "1", "--in", root, "--out", out); status != 1 || !strings.Contains(printed, "DuckDB") {
		t.Errorf("a Delta table: status %d, %s", status, printed)
	}
	if written, printed := succeed(t, "1", pattern); written != "3\n" || !strings.Contains(printed, "warning") {
		t.Errorf("a pattern in a Delta table: printed %q, wrote %q", printed, written)
	}
}

// The price is null in the second row, and the quantity in the third.
func TestConditionsDefaultsAndRoots(t *testing.T) {
	in := testfile.Write(t, 2, ledger.Ledger{
		{Qty: new("7"), Price: new("2.25"), Lot: 2},
		{Qty: new("5"), Lot: 0},
		{Price: new("16"), Lot: 4},
	})
	for formula, want := range map[string]string{
		"coalesce(qty, 0) - coalesce(price, 0)": "-6.25000000",
		"if(lot != 0, 1/lot, 0)":                "0.75",
		"where(0 < lot <= 2, price)":            "2.2500",
		"!lot || price > 9":                     "2",
		"lot && mod(qty, lot)":                  "1",
		"lot * sqrt(price)":                     "19.00",
	} {
		if written, _ := succeed(t, formula, in); written != want+"\n" {
			t.Errorf("%s: got %q, want %s", formula, written, want)
		}
	}
}

func TestOutMayNotBeAnInput(t *testing.T) {
	in := testfile.Write(t, 40, ledger.New(50).Cut(2)...)
	second := strings.Replace(in, "*", "01", 1)
	before := must(os.ReadFile(second))
	for _, runner := range []string{"direct", "flink"} {
		printed, status := command(t, "total", "qty", "--in", in, "--out", second, "--runner", runner)
		if status != 2 || !strings.Contains(printed, "would replace") || !slices.Equal(before, must(os.ReadFile(second))) {
			t.Errorf("%s: status %d, %s", runner, status, printed)
		}
	}
}

// A runner starts its workers with these flags, which the command must let through.
func TestWorkerFlagsAreTaken(t *testing.T) {
	output, status := command(t, "--worker=false", "--id=1", "--logging_endpoint=", "--control_endpoint=", "--semi_persist_dir=x", "flags")
	if status != 0 || !strings.Contains(output, "-worker_binary") {
		t.Errorf("status %d: %.300s", status, output)
	}
}

func TestFailures(t *testing.T) {
	l := ledger.New(100)
	l[70] = ledger.Position{Qty: new("1"), Price: new("2"), Lot: 0}
	in, out := testfile.Write(t, 8, l.Cut(2)...), filepath.Join(t.TempDir(), "out.csv")
	second := strings.Replace(in, "*", "01", 1)
	for _, c := range []struct {
		args   []string
		status int
		part   string
	}{
		{[]string{"price/lot", "--scale", "2"}, 1, program + ": " + second + ": row 21 (price=2.0000, lot=0): division by zero\n"},
		{[]string{"1/3"}, 1, "pass --scale"},
		{[]string{`round(1/3, 2, "exact")`}, 1, "whose mode is \"exact\"\n"},
		{[]string{"size"}, 2, `"size" is not among`},
		{[]string{"qty", "--runner", "hadoop"}, 2, "want prism"},
		{[]string{"qty", "--runner", "FlinkRunner"}, 1, "--endpoint"},
		{[]string{"qty", "--runner", "spark"}, 1, "--endpoint"},
	} {
		output, status := command(t, slices.Concat([]string{"total", "--in", in, "--out", out}, c.args)...)
		if status != c.status || !strings.Contains(output, c.part) {
			t.Errorf("%q: status %d, %q; want %d and %q", c.args, status, output, c.status, c.part)
		}
		if _, err := os.Stat(out); err == nil {
			t.Fatalf("%q wrote its output", c.args)
		}
	}
}
