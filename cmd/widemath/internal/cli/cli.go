// Package cli is the widemath command.
package cli

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/internal/query"
)

// Streams are the command's standard input, output and error.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

const program = "widemath"

// Run runs the command and returns its exit status: 0 if done, 1 for bad data or a
// failed check, and 2 for a wrong call.
func Run(args []string, std Streams) int {
	err := run(args, std)
	status := query.Exit(program, err, std.Err)
	if _, noColumn := errors.AsType[*table.ColumnError](err); noColumn {
		return query.WrongCall
	}
	return status
}

func run(args []string, std Streams) error {
	c, err := parseArgs(args)
	switch {
	case err != nil:
		return err
	case c.Help:
		_, err = io.WriteString(std.Out, help)
		return err
	case c.version || c.Command == "version":
		info, _ := debug.ReadBuildInfo()
		_, err = fmt.Fprintln(std.Out, "widemath", info.Main.Version, runtime.Version(), runtime.GOOS+"/"+runtime.GOARCH)
		return err
	case c.Command == "":
		return query.Wrongf("no command: want %s", commandNames)
	case c.Command == "cpu" && len(c.Operands) > 0:
		return query.Wrongf("cpu takes no operands")
	case (c.Command == "cpu" || c.Command == "verify") && c.Only() != nil:
		return c.Only()
	case c.Command == "cpu":
		return reportCPU(std.Out)
	case c.Command == "verify":
		return verifyFiles(c.Operands, std)
	}
	j, err := newJob(c)
	if err != nil {
		return err
	}
	return outfile.Write(c.Out, std.Out, func(out io.Writer) error { return j.run(out, std) })
}

const commandNames = "eval, total, muldiv, mul, div, sqrt, round, sum, dot, verify or cpu"

const help = `widemath does exact arithmetic on numbers, and on the columns of a CSV file.

Usage:
  widemath eval FORMULA       write each row with the result as a new last column
  widemath total FORMULA      add up what eval would write
  widemath mul A B | div A D | muldiv A B D | sqrt A | round A
                              like eval, for one operation
  widemath sum A | dot A B    add up A, or A × B, and round only the total
  widemath verify [FILE...]   run the built-in test vectors, or these, on every backend
  widemath cpu                show the CPU, the backend chosen and why

An operand is a number or, with --in, a column: its name, or @N for the Nth.
A formula is of numbers and columns, as in 'if(size != 0, fee / size, 0)'.
Its operators and functions are listed in docs/column.md.

Flags:
  --in FILE        read this file, or - for standard input
  --out FILE       write here, whole or not at all; for rows, it may be the input
  --scale N        round to N decimals, 0 to 38; half-even unless --round says otherwise
  --round MODE     exact, trunc, floor, ceil, away, half-up, half-down or half-even;
                   to an integer unless --scale says otherwise
                   With neither flag, the result is exact or it is an error.
  --as NAME        the new column's name (default: result)
  --by COLUMN      for total, sum and dot: one total for each value of this column
  --allow-empty    a cell that is empty, - or N/A is a null: its row is passed over,
                   unless the formula provides for it, as coalesce(fee, 0) does
  --help, --version

For a file that leaves a doubt (the error says which to pass):
  --decimal MARK   point or comma
  --sep CHAR       the separator of cells, or tab
  --header LINE    the number of the header's line, or none
  --end LINE       the number of the table's last line
  --totals WHAT    skip the rows that sum up others, or keep them as data
  --encoding NAME  the code page of a file that is not Unicode (default: windows-1252)

Examples:
  widemath div 1 4
  widemath sqrt 2 --scale 18
  widemath muldiv -6 1 3 --round ceil
  widemath mul price size --in trades.csv --scale 2 --as notional --out trades.csv
  widemath eval 'max(@3 * 0.0025, 1)' --in fills.csv --scale 2 --round ceil --as charge
  widemath total 'price*size - fee' --by symbol --in trades.csv --scale 2
  widemath dot price size --in trades.csv

Exit status: 0 done, 1 bad data or a failed check, 2 wrong call.
`
