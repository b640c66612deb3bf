// Gate runs two builds of the benchmarks in turn, prints benchstat's table, and exits 1
// if the second is slower or allocates more. ci/compare builds the two and calls it.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/widemath/widemath/bench/internal/results"
)

// guarded is the library's own benchmarks. Slices are of the lengths that stay in cache.
var guarded = strings.ReplaceAll(strings.Join([]string{
	"^Benchmark(Slice|Total)$/./././n=(8|1024)$/OURS",
	"^BenchmarkSlice128$/./././n=1024$/OURS",
	"^BenchmarkKernel$/./././OURS",
	"^BenchmarkWide$/././././OURS",
	"^Benchmark(Decimal|Power|Command|Formula)$/././OURS",
	"^Benchmark(Job|Risk)$/./call=Eval/OURS",
	"^BenchmarkOneMulDiv$/n=1024$/formula/OURS",
	"^BenchmarkFill$/throughput/OURS",
	"^BenchmarkFinance$",
}, "|"), "OURS", "impl=(widemath|avx|neon|generic)")

var (
	pattern = flag.String("bench", guarded, "the benchmarks to run, as for go test")
	runs    = flag.Int("runs", 10, "runs of each side in a round, at least 10")
	length  = flag.String("benchtime", "20ms", "the length of one run of a benchmark")
)

func main() {
	log.SetFlags(0)
	if flag.Parse(); flag.NArg() != 2 || *runs < 10 {
		log.Print("usage: gate [flags] BASE.test HEAD.test")
		flag.PrintDefaults()
		os.Exit(2)
	}
	findings, err := verdict(measure)
	if err != nil {
		log.Print(err)
		os.Exit(2)
	}
	for _, f := range findings {
		fmt.Printf("FAIL %s: %s\n", f.name, f.what)
	}
	if findings != nil {
		os.Exit(1)
	}
	fmt.Println("ok: no confirmed slowdown, and no new allocation")
}

func measure(names []string) (base, head *results.Run, err error) {
	selected := *pattern
	if names != nil {
		fmt.Printf("\nA second round, for the %d that seem slower:\n", len(names))
		selected = exactly(names)
	}
	var outputs [2]bytes.Buffer
	for i := range 2 * *runs {
		side := (i + i/2) % 2 // each goes first in turn, so that drift favours neither
		binary, err := freshCopy(flag.Arg(side))
		if err != nil {
			return nil, nil, err
		}
		defer os.Remove(binary)
		c := exec.Command(binary, "-test.run=^$", "-test.bench="+selected, "-test.benchtime="+*length, "-test.benchmem")
		out, err := c.CombinedOutput()
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w\n%s", c.Path, err, out)
		}
		outputs[side].Write(out)
	}
	table := exec.Command("go", "tool", "benchstat", "-filter", ".unit:sec/op")
	for side, label := range []string{"base", "head"} {
		name := filepath.Join(filepath.Dir(flag.Arg(side)), label+".txt")
		if err := os.WriteFile(name, outputs[side].Bytes(), 0o644); err != nil {
			return nil, nil, err
		}
		table.Args = append(table.Args, label+"="+name)
	}
	table.Stdout, table.Stderr = os.Stdout, os.Stderr
	if err := table.Run(); err != nil {
		return nil, nil, fmt.Errorf("benchstat: %w", err)
	}
	if base, err = results.Read(&outputs[0]); err == nil {
		head, err = results.Read(&outputs[1])
	}
	return base, head, err
}

// freshCopy gives each run a file of its own. Two files of one build can differ by a fifth
// on a benchmark in every run, probably by where their pages lie in memory.
func freshCopy(name string) (string, error) {
	code, err := os.ReadFile(name)
	if err != nil {
		return "", err
	}
	copies++
	name = fmt.Sprintf("%s.%d", name, copies)
	return name, os.WriteFile(name, code, 0o755)
}

var copies int

// exactly returns the pattern that selects these benchmarks and no others.
func exactly(names []string) string {
	var patterns []string
	for _, name := range names {
		patterns = append(patterns, "^Benchmark"+strings.ReplaceAll(regexp.QuoteMeta(name), "/", "$/^")+"$")
	}
	return strings.Join(patterns, "|")
}
