package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/internal/progress"
	"github.com/widemath/widemath/kernel"
)

// An operation is an arithmetic command.
type operation struct {
	operands string // as the usage names them
	formula  string // of the operands, which are %s; empty if the user writes it
	totals   bool   // it adds up its rows
}

var operations = map[string]operation{
	"eval":   {operands: "FORMULA"},
	"total":  {operands: "FORMULA", totals: true},
	"muldiv": {operands: "A B D", formula: "%s * %s / %s"},
	"mul":    {operands: "A B", formula: "%s * %s"},
	"div":    {operands: "A D", formula: "%s / %s"},
	"sqrt":   {operands: "A", formula: "%s"}, // formulas have no roots, so it is taken afterwards
	"round":  {operands: "A", formula: "%s"},
	"sum":    {operands: "A", formula: "%s", totals: true},
	"dot":    {operands: "A B", formula: "%s * %s", totals: true},
}

// A job is an arithmetic call, checked.
type job struct {
	*call
	operation
	exact bool // neither --scale nor --round: the scale follows from the operands

	text    string        // the formula of a row
	expr    *formula.Expr // and its parse
	columns []string      // what each of its names stands for in the file
	numbers []string      // or, with no file, as plain text
}

// roundsOnce reports whether rows are added exactly, and only their total is rounded.
func (j *job) roundsOnce() bool { return j.totals && j.formula != "" }

func newJob(c *call) (*job, error) {
	op, known := operations[c.command]
	if !known {
		return nil, usagef("unknown command %q: want %s", c.command, commandNames)
	}
	j := &job{call: c, operation: op, exact: !c.has("scale") && !c.has("round")}
	if c.has("scale") && !c.has("round") {
		j.mode = kernel.HalfEven
	}
	if err := j.checkOperandCount(); err != nil {
		return nil, err
	}
	if err := j.compose(false); err != nil {
		return nil, err
	}
	return j, j.checkFlags()
}

func (j *job) checkOperandCount() error {
	given, want := len(j.words), len(strings.Fields(j.operands))
	switch {
	case given == want:
		return nil
	case given == want+1 && j.in == "" && looksLikeFile(j.words[want]):
		return usagef("a file follows --in: pass --in %s", j.words[want])
	case given == want+1 && j.in == "" && looksLikeFile(j.words[0]):
		return usagef("a file follows --in: pass --in %s", j.words[0])
	case given > want && j.formula == "":
		return usagef("%s takes one formula, and %d words were given: put it in single quotes", j.command, given)
	}
	return usagef("%s takes the operands %s, and %d were given", j.command, j.operands, given)
}

func looksLikeFile(word string) bool {
	info, err := os.Stat(word)
	extension := strings.ToLower(filepath.Ext(word))
	return err == nil && !info.IsDir() || word == "-" || slices.Contains([]string{".csv", ".tsv", ".txt"}, extension)
}

func (j *job) checkFlags() error {
	for _, flag := range []string{"as", "by", "allow-empty", "sep", "header", "end", "totals", "encoding"} {
		if j.in == "" && j.has(flag) {
			return usagef("--%s needs --in", flag)
		}
	}
	switch {
	case j.in == "" && j.command == "total":
		return usagef("total needs --in")
	case j.in != "" && j.columns == nil:
		return usagef("with --in, some operand must be a column; use @N for one whose name is a number")
	case j.totals && j.has("as"):
		return usagef("%s adds no column, so it takes no --as", j.command)
	case !j.totals && j.has("by"):
		return usagef("%s writes every row, so it takes no --by: use total, sum or dot", j.command)
	case j.totals && j.in != "" && sameFile(j.in, j.out):
		return usagef("%s prints only totals, which would replace the whole of %s", j.command, j.in)
	}
	return nil
}

func sameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}

func (j *job) run(out io.Writer, std Streams) error {
	if j.in == "" {
		return j.calculate(out)
	}
	name, in, size := "standard input", std.In, int64(0)
	if j.in != "-" {
		file, err := os.Open(j.in)
		if err != nil {
			return err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil {
			size = info.Size()
		}
		name, in = j.in, file
	}
	var meter *progress.Line
	rowsGoToTerminal := !j.totals && outfile.IsStandard(j.out) && progress.IsTerminal(std.Out)
	if !rowsGoToTerminal {
		meter = progress.Start(std.Err, size, progress.Bytes)
	}
	notices, err := j.runOnFile(meter.Reader(in), out, meter)
	meter.Clear()
	for _, notice := range notices {
		fmt.Fprintf(std.Err, "widemath: %s: %s\n", name, notice)
	}
	if _, ofOutput := errors.AsType[*outfile.Error](err); err != nil && !ofOutput {
		return fmt.Errorf("%s: %w", name, err)
	}
	return err
}

// calculate works on numbers alone.
func (j *job) calculate(out io.Writer) error {
	result, err := newCalculator(j).row(j.numbers)
	if err == nil && j.roundsOnce() {
		result, err = j.roundTotal(result)
	}
	if err == nil {
		_, err = fmt.Fprintln(out, result)
	}
	return err
}

func (j *job) runOnFile(in io.Reader, out io.Writer, meter *progress.Line) (notices []string, err error) {
	file, err := table.Open(in, j.form)
	if err != nil {
		return nil, err
	}
	t, err := file.Select(j.request())
	if _, missing := errors.AsType[*table.ColumnError](err); missing && j.compose(true) == nil && j.columns != nil {
		t, err = file.Select(j.request())
	}
	if err != nil {
		return nil, err
	}
	if !j.totals {
		return j.extend(t, out)
	}
	groups, notices, err := j.total(t)
	meter.Clear()
	if err != nil {
		return nil, err
	}
	return notices, j.printTotals(t, groups, out)
}

func (j *job) request() table.Request {
	r := table.Request{Columns: j.columns, Key: j.by, AllowEmpty: j.allowEmpty, Totals: j.totalRows}
	if !j.has("totals") && !j.totals {
		r.Totals = table.WarnOfTotals
	}
	return r
}
