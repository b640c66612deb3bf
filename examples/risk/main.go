// Risk runs a day's report on made-up positions with package column: values after tiered
// haircuts, weighted average prices, the largest exposures and a parametric value at risk.
// It then finds the loans of a lending market that can be liquidated, from uint256 balances.
//
// Every figure is exact, so the report is the same for any backend, workers or sharding.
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
	"github.com/widemath/widemath/column"
)

func main() {
	positions := flag.Int("positions", 10_000_000, "how many to generate; each takes 60 bytes, with its share of the loans")
	flag.Parse()
	if *positions < 1 {
		log.Fatal("-positions must be at least 1")
	}
	if err := run(os.Stdout, *positions); err != nil {
		log.Fatal(err)
	}
}

const (
	shardSize        = 1 << 17
	positionsPerLoan = 10
	shownRows        = 5
)

func run(out io.Writer, positions int) error {
	p, m := generatePortfolio(positions), generateMarket(positions/positionsPerLoan+1)

	start := time.Now()
	r, err := newReport(p, shardSize, runtime.GOMAXPROCS(0))
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%d positions in %d accounts took %v on %s\n\n", positions, accounts, since(start), widemath.Backend())
	err = show(out, "account\tunpriced\tafter haircuts\taverage price\tlargest exposure\tvalue at risk",
		r.unpriced, r.afterHaircuts, r.averagePrice, r.largestExposure, r.valueAtRisk)
	if err != nil {
		return err
	}

	start = time.Now()
	health, liquidatable, err := m.health()
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "\n%d loans took %v, and %v can be liquidated\n\n", health.Len(), since(start), liquidatable)
	return show(out, "loan\thealth factor", health)
}

func since(start time.Time) time.Duration { return time.Since(start).Round(100 * time.Microsecond) }

// show prints the first rows of some columns.
func show(out io.Writer, headings string, columns ...column.Column) error {
	table := tabwriter.NewWriter(out, 0, 0, 3, ' ', tabwriter.AlignRight)
	fmt.Fprintf(table, "%s\t\n", headings)
	for i := range min(shownRows, columns[0].Len()) {
		fmt.Fprintf(table, "%d\t", i)
		for _, c := range columns {
			switch x, err := c.At(i); err {
			case nil:
				fmt.Fprintf(table, "%v\t", x)
			case column.ErrNull:
				fmt.Fprint(table, "none\t")
			default:
				return err
			}
		}
		fmt.Fprintln(table)
	}
	return table.Flush()
}

// mustCompile is for this program's own formulas, which a test runs.
func mustCompile(text string, names ...string) *column.Formula {
	f, err := column.Compile(text, names...)
	if err != nil {
		panic(err)
	}
	return f
}
