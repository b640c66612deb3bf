// Risk revalues generated positions under price shocks with the slice kernels: PnL,
// margin, the accounts to liquidate, and exact totals. It prints its speed beside a plain
// loop, and shows that totals are the same bits for any backend, workers or sharding.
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
	positions := flag.Int("positions", 10_000_000, "how many to generate; each takes 24 bytes")
	if flag.Parse(); *positions < 1 {
		log.Fatal("-positions must be at least 1")
	}
	if err := run(os.Stdout, *positions); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer, positions int) error {
	defer widemath.SetBackend(widemath.Backend())
	markets, cores, best := generate(positions), runtime.GOMAXPROCS(0), widemath.Backend()
	type trial struct {
		backend            string // empty for the plain loop
		workers, shardSize int
	}
	trials := []trial{{"", cores, 1 << 16}}
	for _, backend := range widemath.Backends() {
		trials = append(trials, trial{backend, cores, 1 << 16})
	}
	trials = append(trials, trial{best, 1, positions}, trial{best, cores + 3, 9973})

	fmt.Fprintf(out, "%d positions, each under %d shocks\n\n", positions, len(shocks))
	table := tabwriter.NewWriter(out, 0, 0, 3, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "method\tworkers\tshards\tmillion positions/s\tspeed\ttotals\t")
	var want totals
	var plain time.Duration
	for i, t := range trials {
		name, m := "plain loop", method(withLoop)
		if t.backend != "" {
			if err := widemath.SetBackend(t.backend); err != nil {
				return err
			}
			name, m = t.backend, withKernels
		}
		shards := split(markets, t.shardSize)
		start := time.Now()
		got, err := revalue(shards, t.workers, m)
		took, verdict := max(time.Since(start), 1), "identical"
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", name, err)
		case i == 0:
			want, plain, verdict = got, took, "reference"
		case got != want:
			return fmt.Errorf("%+v gives other totals than the plain loop", t)
		}
		fmt.Fprintf(table, "%s\t%d\t%d\t%.1f\t%.1f×\t%s\t\n", name, t.workers, len(shards), float64(positions)/took.Seconds()/1e6, float64(plain)/float64(took), verdict)
	}

	fmt.Fprintln(table, "\nshock\tPnL\tmargin\tto liquidate\t")
	for k, t := range want {
		pnl, _ := fixed.New(t.pnl, fixed.PPM)
		margin, _ := fixed.New(t.margin, fixed.PPM)
		fmt.Fprintf(table, "%+d%%\t%v\t%v\t%d\t\n", shocks[k]/100, pnl, margin, t.liquidated)
	}
	return table.Flush()
}
