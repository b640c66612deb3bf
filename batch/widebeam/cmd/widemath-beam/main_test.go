package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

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

func TestTotal(t *testing.T) {
	l := ledger.New(500)
	in, out := testfile.Write(t, 40, l.Cut(3)...), filepath.Join(t.TempDir(), "out.csv")
	output, status := command(t, "total", ledger.Formula, "--in", in, "--by", "account", "--scale", "3", "--out", out)
	written, _ := os.ReadFile(out)
	if status != 0 || output != "" || string(written) != l.CSV(3, kernel.HalfEven) {
		t.Errorf("status %d, printed %q, wrote\n%s", status, output, written)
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
