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
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/internal/progress"
	"github.com/widemath/widemath/internal/query"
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
	"sqrt":   {operands: "A", formula: "sqrt(%s)"},
	"round":  {operands: "A", formula: "%s"},
	"sum":    {operands: "A", formula: "%s", totals: true},
	"dot":    {operands: "A B", formula: "%s * %s", totals: true},
}

// A job is an arithmetic call, checked.
type job struct {
	*call
	operation
	exact bool // neither --scale nor --round: the scale follows from the operands
	nulls bool // a row with an empty cell may still have a result

	compiled *query.Formula // the formula of a row
	columns  []string       // what each of its names stands for in the file
	numbers  []string       // or, with no file, as plain text
}

// roundsOnce reports whether rows are added exactly, and only their total is rounded.
func (j *job) roundsOnce() bool { return j.totals && j.formula != "" }

// counts reports whether rows of a kind go through the formula.
func (j *job) counts(kind table.Kind) bool {
	return kind == table.Data || kind == table.Empty && j.nulls
}

func newJob(c *call) (*job, error) {
	op, known := operations[c.Command]
	if !known {
		return nil, query.Wrongf("unknown command %q: want %s", c.Command, commandNames)
	}
	j := &job{call: c, operation: op, exact: c.IsExact()}
	if err := j.checkOperandCount(); err != nil {
		return nil, err
	}
	if err := j.compose(false); err != nil {
		return nil, err
	}
	j.nulls = j.allowEmpty && j.compiled.SeesNulls()
	return j, j.checkFlags()
}

func (j *job) checkOperandCount() error {
	given, want := len(j.Operands), len(strings.Fields(j.operands))
	switch {
	case given == want:
		return nil
	case given == want+1 && j.In == "" && looksLikeFile(j.Operands[want]):
		return query.Wrongf("a file follows --in: pass --in %s", j.Operands[want])
	case given == want+1 && j.In == "" && looksLikeFile(j.Operands[0]):
		return query.Wrongf("a file follows --in: pass --in %s", j.Operands[0])
	case given > want && j.formula == "":
		return query.Wrongf("%s takes one formula, and %d words were given: put it in single quotes", j.Command, given)
	}
	return query.Wrongf("%s takes the operands %s, and %d were given", j.Command, j.operands, given)
}

func looksLikeFile(word string) bool {
	info, err := os.Stat(word)
	extension := strings.ToLower(filepath.Ext(word))
	return err == nil && !info.IsDir() || word == "-" || slices.Contains([]string{".csv", ".tsv", ".txt"}, extension)
}

func (j *job) checkFlags() error {
	for _, flag := range []string{"as", "by", "allow-empty", "sep", "header", "end", "totals", "encoding"} {
		if j.In == "" && j.Has(flag) {
			return query.Wrongf("--%s needs --in", flag)
		}
	}
	switch {
	case j.In == "" && j.Command == "total":
		return query.Wrongf("total needs --in")
	case j.In != "" && j.columns == nil:
		return query.Wrongf("with --in, some operand must be a column; use @N for one whose name is a number")
	case j.totals && j.Has("as"):
		return query.Wrongf("%s adds no column, so it takes no --as", j.Command)
	case !j.totals && j.Has("by"):
		return query.Wrongf("%s writes every row, so it takes no --by: use total, sum or dot", j.Command)
	case j.totals:
		return j.GuardOut(j.In)
	}
	return nil
}

func (j *job) run(out io.Writer, std Streams) error {
	if j.In == "" {
		return j.calculate(out)
	}
	name, in, size := "standard input", std.In, int64(0)
	if j.In != "-" {
		file, err := os.Open(j.In)
		if err != nil {
			return err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil {
			size = info.Size()
		}
		name, in = j.In, file
	}
	var meter *progress.Line
	rowsGoToTerminal := !j.totals && outfile.IsStandard(j.Out) && progress.IsTerminal(std.Out)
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
	result, err := j.calculateRow(query.NewCalculator(j.compiled), j.numbers)
	if err != nil {
		return err
	}
	if !j.totals {
		_, err = fmt.Fprintln(out, result)
		return err
	}
	only := &totals{keys: query.NewKeys()}
	only.add("", result)
	return j.printTotals(out, "", only)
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
	all, notices, err := j.total(t)
	meter.Clear()
	if err != nil {
		return nil, err
	}
	return notices, j.printTotals(out, t.KeyName(), all)
}

func (j *job) request() table.Request {
	r := table.Request{Columns: j.columns, Key: j.By, AllowEmpty: j.allowEmpty, Nulls: j.nulls, Totals: j.totalRows}
	if !j.Has("totals") && !j.totals {
		r.Totals = table.WarnOfTotals
	}
	return r
}
