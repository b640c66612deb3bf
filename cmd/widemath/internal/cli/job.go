package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/internal/progress"
	"github.com/widemath/widemath/kernel"
)

// Every operation is a·b/d, the root of a, or the total of a·b. An operand that an
// operation does not have is 1.
const (
	slotA = iota
	slotB
	slotD
	slots
)

var slotsOf = map[string][]int{
	"muldiv": {slotA, slotB, slotD}, "mul": {slotA, slotB}, "div": {slotA, slotD},
	"sqrt": {slotA}, "round": {slotA}, "sum": {slotA}, "dot": {slotA, slotB},
}

// operands are the three slots as plain text.
type operands [slots]string

// A job is an arithmetic call, checked.
type job struct {
	*call
	exact     bool     // neither --scale nor --round: the scale follows from the operands
	constants operands // empty where the operand is a column
	columns   []string
	slots     []int // of each column
}

func (j *job) totals() bool { return j.command == "sum" || j.command == "dot" }

func newJob(c *call) (*job, error) {
	want, known := slotsOf[c.command]
	switch {
	case !known:
		return nil, usagef("unknown command %q: want %s", c.command, commandNames)
	case len(c.operands) != len(want):
		return nil, usagef("%s takes the operands %s, and %d were given", c.command, strings.Join([]string{"A", "B", "D"}[:len(want)], " "), len(c.operands))
	}
	j := &job{call: c, exact: !c.has("scale") && !c.has("round"), constants: operands{"1", "1", "1"}}
	if c.has("scale") && !c.has("round") {
		j.mode = kernel.HalfEven
	}
	for i, operand := range c.operands {
		number, err := j.constant(operand)
		j.constants[want[i]] = number
		switch {
		case err == nil:
		case c.in == "":
			return nil, usagef("operand %q: %v (a column needs --in)", operand, err)
		case table.IsNumber(operand):
			return nil, usagef("operand %q may be read two ways: write it with no separator of thousands, and a point for decimals", operand)
		default:
			j.columns, j.slots = append(j.columns, operand), append(j.slots, want[i])
		}
	}
	for _, flag := range []string{"as", "allow-empty", "sep", "header", "totals", "encoding"} {
		if c.in == "" && c.has(flag) {
			return nil, usagef("--%s needs --in", flag)
		}
	}
	switch {
	case c.in != "" && j.columns == nil:
		return nil, usagef("with --in, some operand must be a column; use @N for one whose name is a number")
	case j.totals() && c.has("as"):
		return nil, usagef("%s prints one number, so it takes no --as", c.command)
	case j.totals() && c.in != "" && sameFile(c.in, c.out):
		return nil, usagef("%s prints one number, which would replace the whole of %s", c.command, c.in)
	}
	return j, nil
}

func sameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}

// constant reads an operand as a number. With a file, --decimal is about the file.
func (j *job) constant(operand string) (string, error) {
	mark := j.form.Mark
	if j.in != "" || mark == table.Undecided {
		if mark = table.Point; strings.Contains(operand, ",") {
			mark = table.Undecided
		}
	}
	return mark.Read(operand)
}

func (j *job) run(out io.Writer, std Streams) error {
	if j.in == "" {
		result, err := j.calculate()
		if err == nil {
			_, err = fmt.Fprintln(out, result)
		}
		return err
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
	if j.totals() || !outfile.IsStandard(j.out) || !progress.IsTerminal(std.Out) {
		meter := progress.Start(std.Err, size, progress.Bytes)
		defer meter.Clear()
		in = meter.Reader(in)
	}
	t, err := table.Open(in, j.columns, j.form)
	if err == nil && j.totals() {
		err = j.total(t, out)
	} else if err == nil {
		err = j.extend(t, out)
	}
	if _, ofOutput := errors.AsType[*outfile.Error](err); err != nil && !ofOutput {
		return fmt.Errorf("%s: %w", name, err)
	}
	return err
}

// calculate works on the constants alone.
func (j *job) calculate() (string, error) {
	if !j.totals() {
		return j.evaluate(j.constants)
	}
	var total tally
	if err := total.addWide(j.constants); err != nil {
		return "", err
	}
	return j.finish(&total)
}

// read returns the operands of a row of data or totals. It reports a row to be passed
// through.
func (j *job) read(t *table.Table, row *table.Row, kind table.Kind) (x operands, empty bool, err error) {
	switch {
	case kind != table.Total:
	case j.totalRows == "skip":
		return x, true, nil
	case j.totalRows == "" && j.totals():
		return x, false, fmt.Errorf("line %d is labelled as a total, and would count twice: pass --totals skip or --totals keep", row.Line)
	}
	x = j.constants
	for i, slot := range j.slots {
		if x[slot], err = t.Number(row, i); err != nil {
			if !errors.Is(err, table.ErrEmpty) {
				return x, false, err
			}
			if empty = true; !j.allowEmpty {
				return x, false, fmt.Errorf("%w (--allow-empty passes such rows through)", err)
			}
		}
	}
	return x, empty, nil
}

// rowError places a failure of arithmetic.
func (j *job) rowError(t *table.Table, line int, x operands, err error) error {
	var places []string
	for i, slot := range j.slots {
		places = append(places, t.Describe(i, x[slot]))
	}
	return fmt.Errorf("line %d, %s: %w", line, strings.Join(slices.Compact(places), "; "), err)
}
