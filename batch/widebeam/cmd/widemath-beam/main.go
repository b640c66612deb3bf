// Widemath-beam totals an exact formula over Parquet files on Apache Beam.
//
//	widemath-beam total 'qty*price*fx' --in 'positions-*.parquet' --by account --scale 2 --out totals.csv
//
// Run widemath-beam --help for the rest, or read docs/batch.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
	//lint:ignore SA1019 it is the one runner that opens no port
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/spark"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widebeam"
	"github.com/widemath/widemath/batch/widebeam/internal/store"
	"github.com/widemath/widemath/internal/query"
)

const program = "widemath-beam"

const help = `widemath-beam totals an exact formula over Parquet files on Apache Beam.

Usage:
  widemath-beam total FORMULA --in FILES --out FILE [--by COLUMN] [--scale N] [--round MODE] [Beam's flags]
  widemath-beam flags         list every flag, Beam's among them

It writes what widemath-parquet total does, byte for byte. On one machine, that command is faster.

Flags:
  --in FILES       a file, a folder, or a pattern in quotes such as 'gs://risk/**/day-*.parquet'
  --out FILE       write here, whole or not at all; it may not be an input
  --by COLUMN      one total for each value of this column
  --scale N        round each row to N decimals, 0 to 38; half-even unless --round says otherwise
  --round MODE     exact, trunc, floor, ceil, away, half-up, half-down or half-even;
                   to an integer unless --scale says otherwise
                   With neither flag, the result is exact or it is an error.
  --floats decimal read each float as the shortest decimal that gives it back
  --runner NAME    direct (the default, which opens no port), flink, spark, dataflow, universal
                   or prism, whose own job server takes jobs from the network unauthenticated
  --endpoint ADDR  the runner's job server; without one, Prism runs inside this process
  --billing_project ID
                   the project that pays, for a gs:// bucket that bills its readers
  --worker_binary FILE
                   this command built for the workers; without it, Beam compiles one from source

The workers must be able to reach --in and --out. docs/column.md has the grammar of a formula.

Examples:
  widemath-beam total 'qty*price*fx' --in 'positions-*.parquet' --by account --scale 2 --out totals.csv
  widemath-beam total 'qty*price' --in '/shared/*.parquet' --by desk --out /shared/totals.csv \
      --runner flink --endpoint localhost:8099 --worker_binary ./widemath-beam

Exit status: 0 done, 1 bad data or a failed job, 2 wrong call.
`

const prismWarning = "Prism's job server takes jobs on every network interface, with no authentication, until this job ends"

func main() {
	os.Exit(query.Exit(program, run(context.Background(), os.Args[1:]), os.Stderr))
}

// A call is the command line, with the flags that this command adds to the shared ones.
type call struct {
	*query.Call
	decimalFloats *bool
}

func run(ctx context.Context, args []string) (err error) {
	line := call{decimalFloats: query.Floats(flag.CommandLine)}
	query.Once(flag.CommandLine, "billing_project", "the project that pays for gs:// requests", store.BillTo)
	line.Call, err = query.Parse(flag.CommandLine, args)
	if err != nil {
		return err
	}
	beam.Init() // if a runner has started this program as a worker, it does not return
	switch {
	case line.Help:
		_, err = io.WriteString(os.Stdout, help)
		return err
	case line.Command == "flags":
		flag.CommandLine.SetOutput(os.Stdout)
		flag.PrintDefaults()
		return nil
	case line.Command == "total":
		return line.Advise(total(ctx, line))
	case line.Command == "":
		return query.Wrongf("no command: want total or flags")
	}
	return query.Wrongf("unknown command %q: want total or flags", line.Command)
}

func total(ctx context.Context, line call) error {
	asked, err := line.Query()
	if err != nil {
		return err
	}
	q := widearrow.Query(asked)
	if err := line.Need("in", "out"); err != nil {
		return err
	}
	runner, err := runnerName()
	if err != nil {
		return err
	}
	embeddedPrism := runner == "prism" && *jobopts.Endpoint == ""
	worksHere := runner == "direct" || embeddedPrism
	if worksHere { // the runner's log then has nothing to add to an error
		slog.SetDefault(slog.New(slog.DiscardHandler))
	}
	if err := checkFiles(ctx, q, line, worksHere); err != nil {
		return err
	}
	if embeddedPrism {
		warn(prismWarning)
	}

	transform := widebeam.Total
	if *line.decimalFloats {
		transform = widebeam.TotalDecimalFloats
	}
	pipeline, root := beam.NewPipelineWithRoot()
	widebeam.WriteCSV(root, q, line.Out, transform(root, q, line.In))
	_, err = beam.Run(ctx, runner, pipeline)
	return cause(err)
}

func warn(text string) { fmt.Fprintf(os.Stderr, "%s: warning: %s\n", program, text) }

// runnerName reads --runner, which Beam also spells as in FlinkRunner.
func runnerName() (string, error) {
	name := strings.TrimSuffix(strings.ToLower(*runners.Runner), "runner")
	switch {
	case *runners.Runner == "" && *jobopts.Endpoint == "":
		return "direct", nil
	case *runners.Runner == "": // a job server was asked for, which the direct runner would ignore
		return "prism", nil
	case slices.Contains([]string{"direct", "prism", "flink", "spark", "dataflow", "universal", "portable"}, name):
		return name, nil
	}
	return "", query.Wrongf("--runner %s: want prism, flink, spark, dataflow, universal or direct", *runners.Runner)
}

// checkFiles finds mistakes before the job starts. A cluster's workers may see files that
// this process does not, so for them it only guards those that it does see.
func checkFiles(ctx context.Context, q widearrow.Query, line call, worksHere bool) error {
	files, warning, err := store.Find(ctx, line.In)
	if err := line.GuardOut(files...); err != nil {
		return err
	}
	if warning != "" {
		warn(warning)
	}
	if !worksHere {
		return line.GuardOut(line.In)
	}
	if err == nil {
		_, err = store.Split(ctx, q, files)
	}
	if errors.Is(err, widearrow.ErrNoField) || errors.Is(err, path.ErrBadPattern) {
		return query.Wrongf("%w", err)
	}
	if err != nil || !store.IsLocal(line.Out) {
		return err
	}
	if _, err := os.Stat(filepath.Dir(line.Out)); err != nil {
		return fmt.Errorf("writing %s: %w", line.Out, err)
	}
	return nil
}

// cause returns the line of a failed job's error that came from our transforms, or else
// the whole of it.
func cause(err error) error {
	if err == nil {
		return nil
	}
	_, rest, ours := strings.Cut(err.Error(), store.ErrorMark)
	if !ours {
		return err
	}
	first, _, _ := strings.Cut(rest, "\n")
	return errors.New(first)
}
