// Risk revalues made-up positions with package column: 128-bit quantities and prices, some
// of them null, rates by currency and haircuts, into totals by account and a count of
// breaches. It prints its speed beside a loop on package wide, and shows that the report
// is the same bits for any backend, workers or sharding.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"text/tabwriter"
	"time"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
)

func main() {
	positions := flag.Int("positions", 10_000_000, "how many to generate; each takes 48 bytes")
	flag.Parse()
	if *positions < 1 {
		log.Fatal("-positions must be at least 1")
	}
	if err := run(os.Stdout, *positions); err != nil {
		log.Fatal(err)
	}
}

// A trial is one way to run the job.
type trial struct {
	backend            string // empty for the loop
	workers, shardSize int
}

// trials lists the loop first, as the reference.
func trials(positions int) []trial {
	const usualShard, oddShard = 1 << 17, 9973
	cores, best := runtime.GOMAXPROCS(0), widemath.Backend()
	list := []trial{{workers: cores, shardSize: usualShard}}
	for _, backend := range widemath.Backends() {
		list = append(list, trial{backend: backend, workers: cores, shardSize: usualShard})
	}
	return append(list,
		trial{backend: best, workers: 1, shardSize: positions},
		trial{backend: best, workers: cores + 3, shardSize: oddShard})
}

func run(out io.Writer, positions int) error {
	defer widemath.SetBackend(widemath.Backend())
	p := generate(positions)
	formulas, err := byFormulas()
	if err != nil {
		return err
	}

	fmt.Fprintf(out, "%d positions in %d accounts\n\n", positions, accounts)
	table := tabwriter.NewWriter(out, 0, 0, 3, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "method\tworkers\tshards\tmillion positions/s\tspeed\treport\t")
	var want *report
	var loopTook time.Duration
	for _, t := range trials(positions) {
		name, m := "loop on wide", method(byLoop)
		if t.backend != "" {
			if err := widemath.SetBackend(t.backend); err != nil {
				return err
			}
			name, m = "column, "+t.backend, formulas
		}
		shards := p.split(t.shardSize)
		start := time.Now()
		got, err := revalue(p, shards, t.workers, m)
		took, verdict := max(time.Since(start), 1), "identical"
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", name, err)
		case want == nil:
			want, loopTook, verdict = got, took, "reference"
		case *got != *want:
			return fmt.Errorf("%+v gives another report than the loop", t)
		}
		perSecond, speed := float64(positions)/took.Seconds(), float64(loopTook)/float64(took)
		fmt.Fprintf(table, "%s\t%d\t%d\t%.1f\t%.1f×\t%s\t\n", name, t.workers, len(shards), perSecond/1e6, speed, verdict)
	}

	fmt.Fprintln(table, "\naccount\tvalue after haircuts\t")
	for account, cents := range want.values[:5] {
		value, err := fixed.New(cents, valueScale)
		if err != nil {
			return err
		}
		fmt.Fprintf(table, "%d\t%v\t\n", account, value)
	}
	fmt.Fprintf(table, "…\t\t\n\n%v positions breach the limit of %d\n", want.breaches, limit)
	return table.Flush()
}
