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
	"io"
	"os"
	"runtime"

	"github.com/widemath/widemath/batch/internal/call"
	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/internal/progress"
)

const program = "widemath-parquet"

const help = `widemath-parquet runs exact formulas on the columns of Parquet files.

Usage:
  widemath-parquet total FORMULA --in GLOB [--by COLUMN] [--out FILE] [--scale N] [--round MODE]
  widemath-parquet eval FORMULA  --in GLOB --out FILE [--as NAME] [--scale N] [--round MODE]
  widemath-parquet demo [--rows N] [--out FILE]

eval writes one Parquet file of all the rows, with the result as a new last column.
total prints the exact sum of what eval would write; with --by, as CSV with a row for each key.
demo makes up some positions, and totals them by desk. It keeps the file if --out names one.

Flags:
  --in GLOB        a file, or a pattern in quotes such as 'day-*.parquet'
  --out FILE       write here, whole or not at all; it may be an input
  --by COLUMN      a column of strings, integers or dates
  --scale N        round each row to N decimals, 0 to 38; half-even unless --round says otherwise
  --round MODE     exact, trunc, floor, ceil, away, half-up, half-down or half-even;
                   to an integer unless --scale says otherwise
                   With neither flag, the result is exact or it is an error.
  --as NAME        the new column's name (default: result)
  --rows N         how many positions to make (default: 1000000)

Examples:
  widemath-parquet total 'qty*price*fx*(1-haircut)' --in 'positions-*.parquet' --by account --scale 2
  widemath-parquet eval 'qty*price' --in positions.parquet --out valued.parquet --as value

It uses every core, or as many as the environment variable GOMAXPROCS says.
Exit status: 0 done, 1 bad data, 2 wrong call.
`

func main() {
	c := console{stdout: os.Stdout, stderr: os.Stderr, workers: runtime.GOMAXPROCS(0)}
	os.Exit(call.Exit(program, c.run(os.Args[1:]), c.stderr))
}

// A console is what a run has besides its arguments.
type console struct {
	stdout, stderr io.Writer
	workers        int
}

func (c console) run(args []string) error {
	flags := flag.NewFlagSet(program, flag.ContinueOnError)
	as := flags.String("as", "result", "")
	rows := flags.Int64("rows", 1_000_000, "")
	line, err := call.Parse(flags, args)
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
		err = c.eval(line, *as)
	case "demo":
		err = c.demo(line, *rows)
	case "":
		err = call.Wrongf("no command: want total, eval or demo")
	default:
		err = call.Wrongf("unknown command %q: want total, eval or demo", line.Command)
	}
	return line.Advise(err)
}

// A job is a query, and files that have been checked against it.
type job struct {
	query     widearrow.Query
	files     []string
	rowGroups []widearrow.RowGroup
}

func newJob(line *call.Call) (*job, error) {
	query, err := line.Query()
	if err != nil {
		return nil, err
	}
	j := &job{query: widearrow.Query(query)}
	j.files, err = call.Files(line.In)
	if err != nil {
		return nil, err
	}
	var reader widearrow.ParquetReader
	defer reader.Close()
	j.rowGroups, err = reader.Split(j.query, j.files...)
	if errors.Is(err, widearrow.ErrNoField) {
		return nil, call.Wrongf("%w", err)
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
