// Widemath-parquet runs exact formulas on the columns of Parquet files.
//
//	widemath-parquet total 'qty*price*fx' --in 'positions-*.parquet' --by account --scale 2
//	widemath-parquet eval 'qty*price' --in positions.parquet --out valued.parquet --as value
//
// Run widemath-parquet --help for the rest, or read docs/batch.md.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/apache/arrow-go/v18/arrow/decimal128"

	"github.com/widemath/widemath/batch/internal/dataset"
	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/internal/progress"
	"github.com/widemath/widemath/internal/query"
)

const program = "widemath-parquet"

const help = `widemath-parquet runs exact formulas on the columns of Parquet files.

Usage:
  widemath-parquet total FORMULA --in FILES [--by COLUMN] [--out FILE] [--scale N] [--round MODE]
  widemath-parquet eval FORMULA  --in FILES --out FILE [--as NAME] [--scale N] [--round MODE]
  widemath-parquet demo [--rows N] [--out FILE]

eval writes one Parquet file of all the rows, with the result as a new last column.
total prints the exact sum of what eval would write; with --by, as CSV with a row for each key.
demo makes up some positions, and totals them by desk. It keeps the file if --out names one.
docs/column.md says what a formula can have.

Flags:
  --in FILES       a file, a folder, or a pattern in quotes such as 'days/**/*.parquet';
                   a folder such as day=2026-03-01 gives its files a column
  --out FILE       write here, whole or not at all; for eval it may be an input
  --by COLUMN      a column of text, integers, decimals, booleans, dates, timestamps or UUIDs
  --scale N        round each row to N decimals, 0 to 38; half-even unless --round says otherwise
  --round MODE     exact, trunc, floor, ceil, away, half-up, half-down or half-even;
                   to an integer unless --scale says otherwise
                   With neither flag, the result is exact or it is an error.
  --floats HOW     binary (the default) takes a float at its exact value;
                   decimal takes it as the shortest decimal that gives it back, such as 19.99
  --as NAME        the new column's name (default: result)
  --precision N    the new column's digits, up to 76 (default: 38, the most that many tools read)
  --rows N         how many positions to make (default: 1000000)

Examples:
  widemath-parquet total 'qty*price*fx*(1-haircut)' --in 'positions-*.parquet' --by account --scale 2
  widemath-parquet total amount --in payments/ --by day --floats decimal --scale 2
  widemath-parquet eval 'qty*price' --in positions.parquet --out valued.parquet --as value

It uses every core, or as many as the environment variable GOMAXPROCS says.
Exit status: 0 done, 1 bad data, 2 wrong call.
`

// The heap is mostly page buffers, which cost the collector nothing. By Go's default, a long job
// would let garbage pile up to their size again. So once they have been made, it gets less room.
const (
	settlingTime   = 100 * time.Millisecond
	garbagePercent = 25
)

func main() {
	if os.Getenv("GOGC") == "" {
		time.AfterFunc(settlingTime, func() { debug.SetGCPercent(garbagePercent) })
	}
	c := console{stdout: os.Stdout, stderr: os.Stderr, workers: runtime.GOMAXPROCS(0)}
	os.Exit(query.Exit(program, c.run(os.Args[1:]), c.stderr))
}

// A console is what a run has besides its arguments.
type console struct {
	stdout, stderr io.Writer
	workers        int
}

// A commandLine has the flags that all the commands share, and this one's own.
type commandLine struct {
	*query.Call
	decimalFloats *bool
	as            string
	precision     int
	rows          int64
}

func parse(args []string) (line *commandLine, err error) {
	flags := flag.NewFlagSet(program, flag.ContinueOnError)
	line = &commandLine{decimalFloats: query.Floats(flags)}
	flags.StringVar(&line.as, "as", "result", "")
	flags.IntVar(&line.precision, "precision", decimal128.MaxPrecision, "")
	flags.Int64Var(&line.rows, "rows", 1_000_000, "")
	line.Call, err = query.Parse(flags, args)
	return line, err
}

func (c console) run(args []string) error {
	line, err := parse(args)
	if err != nil {
		return err
	}
	if line.Help {
		_, err = io.WriteString(c.stdout, help)
		return err
	}
	switch line.Command {
	case "total":
		err = c.total(line)
	case "eval":
		err = c.eval(line)
	case "demo":
		err = c.demo(line)
	case "":
		err = query.Wrongf("no command: want total, eval or demo")
	default:
		err = query.Wrongf("unknown command %q: want total, eval or demo", line.Command)
	}
	return line.Advise(err)
}

// A job is a query, and files that have been checked against it.
type job struct {
	query         widearrow.Query
	decimalFloats bool
	files         []string
	rowGroups     []widearrow.RowGroup
}

func (c console) newJob(line *commandLine) (*job, error) {
	asked, err := line.Query()
	if err != nil {
		return nil, err
	}
	files, warning, err := dataset.Find(line.In)
	if errors.Is(err, path.ErrBadPattern) {
		return nil, query.Wrongf("%w", err)
	}
	if err != nil {
		return nil, err
	}
	if warning != "" {
		fmt.Fprintf(c.stderr, "%s: warning: %s\n", program, warning)
	}
	j := &job{query: widearrow.Query(asked), decimalFloats: *line.decimalFloats, files: files}
	var reader widearrow.ParquetReader
	defer reader.Close()
	j.rowGroups, err = reader.Split(j.query, j.files...)
	if errors.Is(err, widearrow.ErrNoField) {
		return nil, query.Wrongf("%w", err)
	}
	return j, err
}

func (j *job) startProgress(stderr io.Writer) *progress.Line {
	return progress.Start(stderr, countRows(j.rowGroups), progress.Rows)
}

func countRows(rowGroups []widearrow.RowGroup) (rows int64) {
	for _, g := range rowGroups {
		rows += g.Rows
	}
	return rows
}
