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
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/spark"

	"github.com/widemath/widemath/batch/internal/call"
	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widebeam"
	"github.com/widemath/widemath/batch/widebeam/internal/store"
)

const program = "widemath-beam"

const help = `widemath-beam totals an exact formula over Parquet files on Apache Beam.

Usage:
  widemath-beam total FORMULA --in GLOB --out FILE [--by COLUMN] [--scale N] [--round MODE] [Beam's flags]
  widemath-beam flags         list every flag, Beam's among them

It writes what widemath-parquet total does, byte for byte. On one machine, that command is faster.

Flags:
  --in GLOB        a file, or a pattern in quotes such as 'gs://risk/day-*.parquet'
  --out FILE       write here, whole or not at all
  --by COLUMN      a column of strings, integers or dates
  --scale N        round each row to N decimals, 0 to 38; half-even unless --round says otherwise
  --round MODE     exact, trunc, floor, ceil, away, half-up, half-down or half-even;
                   to an integer unless --scale says otherwise
                   With neither flag, the result is exact or it is an error.
  --runner NAME    prism (the default), flink, spark, dataflow or universal
  --endpoint ADDR  the runner's job server; without one, Prism runs inside this process
  --worker_binary FILE
                   this command built for the workers; without it, Beam compiles one from source

The workers must be able to reach --in and --out.

Examples:
  widemath-beam total 'qty*price*fx' --in 'positions-*.parquet' --by account --scale 2 --out totals.csv
  widemath-beam total 'qty*price' --in '/shared/*.parquet' --by desk --out /shared/totals.csv \
      --runner flink --endpoint localhost:8099 --worker_binary ./widemath-beam

Exit status: 0 done, 1 bad data or a failed job, 2 wrong call.
`

func main() {
	os.Exit(call.Exit(program, run(context.Background(), os.Args[1:]), os.Stderr))
}

func run(ctx context.Context, args []string) error {
	line, err := call.Parse(flag.CommandLine, args)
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
		return call.Wrongf("no command: want total or flags")
	}
	return call.Wrongf("unknown command %q: want total or flags", line.Command)
}

func total(ctx context.Context, line *call.Call) error {
	asked, err := line.Query()
	if err != nil {
		return err
	}
	query := widearrow.Query(asked)
	if err := line.Need("in", "out"); err != nil {
		return err
	}
	runner, err := runnerName()
	if err != nil {
		return err
	}
	if runner == "prism" && *jobopts.Endpoint == "" {
		// The worker is this process. So mistakes can be found before the job starts, and
		// the runner's log has nothing to add to an error.
		if err := checkFiles(ctx, query, line); err != nil {
			return err
		}
		slog.SetDefault(slog.New(slog.DiscardHandler))
	}

	pipeline, root := beam.NewPipelineWithRoot()
	widebeam.WriteCSV(root, query, line.Out, widebeam.Total(root, query, line.In))
	_, err = beam.Run(ctx, runner, pipeline)
	return cause(err)
}

// runnerName reads --runner, which Beam also spells as in FlinkRunner.
func runnerName() (string, error) {
	if *runners.Runner == "" {
		return "prism", nil
	}
	name := strings.TrimSuffix(strings.ToLower(*runners.Runner), "runner")
	if !slices.Contains([]string{"prism", "flink", "spark", "dataflow", "universal", "portable"}, name) {
		return "", call.Wrongf("--runner %s: want prism, flink, spark, dataflow or universal", *runners.Runner)
	}
	return name, nil
}

func checkFiles(ctx context.Context, q widearrow.Query, line *call.Call) error {
	if store.IsLocal(line.Out) {
		if _, err := os.Stat(filepath.Dir(line.Out)); err != nil {
			return fmt.Errorf("writing %s: %w", line.Out, err)
		}
	}
	_, err := store.Split(ctx, q, line.In)
	if errors.Is(err, widearrow.ErrNoField) {
		return call.Wrongf("%w", err)
	}
	return err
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
