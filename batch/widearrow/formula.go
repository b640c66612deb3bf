package widearrow

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/kernel"
)

// A Formula is a formula of package column whose names are those of fields. It is safe
// for concurrent use.
type Formula struct {
	compiled      *query.Formula
	decimalFloats bool
}

// Compile reads a formula such as "qty * price * (1 - haircut)".
func Compile(text string) (*Formula, error) {
	compiled, err := query.Compile(text)
	if err != nil {
		return nil, err
	}
	return &Formula{compiled: compiled}, nil
}

// Fields returns the names that f uses, which are all the columns that need be read.
func (f *Formula) Fields() []string { return slices.Clone(f.compiled.Names) }

// WithDecimalFloats returns a formula like f that reads each float as the shortest decimal
// that gives it back, and not as its binary value. So the float32 19.99 is 19.99.
func (f *Formula) WithDecimalFloats() *Formula {
	return &Formula{compiled: f.compiled, decimalFloats: true}
}

// spanRows bounds the rows that are converted at once, and so the memory for that.
const spanRows = 8192

// A binding ties a formula to the arrays of one batch after another.
type binding struct {
	Formula
	arrays  []arrow.Array // one for each name, like the next two
	viewers []viewer
	columns []column.Column
}

func newBinding(f *Formula) *binding {
	n := len(f.compiled.Names)
	return &binding{
		Formula: *f,
		arrays:  make([]arrow.Array, n),
		viewers: make([]viewer, n),
		columns: make([]column.Column, n),
	}
}

func (b *binding) bind(batch arrow.RecordBatch) error {
	for i, name := range b.compiled.Names {
		index, _, err := numberField(batch.Schema(), name)
		if err != nil {
			return err
		}
		b.arrays[i] = batch.Column(index)
	}
	return nil
}

// unbind lets go of the batch, so that its memory can be collected.
func (b *binding) unbind() {
	clear(b.arrays)
	clear(b.columns)
}

// declaredScales returns the scales of the bound arrays' types. That of text or floats is 0.
func (b *binding) declaredScales() []int {
	scales := make([]int, len(b.arrays))
	for i, a := range b.arrays {
		s, _ := scaleOf(a.DataType())
		scales[i] = int(s)
	}
	return scales
}

// A stepFunc works on the rows in [from, to), which are all of in. It reports a failing
// row as package column does, by its index in in.
type stepFunc func(from, to int, in []column.Column) error

// run calls step on spans that cover the rows in [from, to), in order, until a row fails.
func (b *binding) run(from, to int, step stepFunc) error {
	for ; from < to; from += spanRows {
		if err := b.runSpan(from, min(from+spanRows, to), step); err != nil {
			return err
		}
	}
	return nil
}

func (b *binding) runSpan(from, to int, step stepFunc) error {
	err := b.view(from, to)
	if err != nil && to-from == 1 {
		return b.rowError(from, err)
	}
	if err != nil {
		// Converted values may each fit, and yet share no scale. Halving the span makes a
		// refusal depend on its own row alone, and not on where the batches were cut.
		middle := from + (to-from)/2
		if err := b.runSpan(from, middle, step); err != nil {
			return err
		}
		return b.runSpan(middle, to, step)
	}
	err = step(from, to, b.columns)
	if failure, ok := errors.AsType[*widemath.IndexError](err); ok {
		return b.rowError(from+failure.Index, failure.Err)
	}
	return err
}

func (b *binding) view(from, to int) (err error) {
	for i, a := range b.arrays {
		b.viewers[i].decimalFloats = b.decimalFloats
		b.columns[i], err = b.viewers[i].view(a, from, to)
		if err != nil {
			return fmt.Errorf("column %q: %w", b.compiled.Names[i], err)
		}
	}
	return nil
}

func (b *binding) rowError(row int, cause error) error {
	values := make([]string, len(b.arrays))
	blamesFloat := false
	for i, a := range b.arrays {
		values[i] = b.compiled.Names[i] + "=" + valueText(a, row)
		blamesFloat = blamesFloat || !b.decimalFloats && hidesDecimal(a, row)
	}
	if blamesFloat && !errors.Is(cause, kernel.ErrDivideByZero) {
		cause = fmt.Errorf("%w (a float is taken at its binary value: to take it as it is shown here, pass --floats decimal, or in Go ask for decimal floats)", cause)
	}
	return &RowError{Index: int64(row), Values: strings.Join(values, ", "), Err: cause}
}

// eachBatch cuts a table wherever any of its columns has a new chunk, and visits the pieces.
func eachBatch(table arrow.Table, visit func(arrow.RecordBatch) error) error {
	reader := array.NewTableReader(table, 0)
	defer reader.Release()
	var before int64
	for reader.Next() {
		batch := reader.RecordBatch()
		if err := visit(batch); err != nil {
			return afterRows(before, err)
		}
		before += batch.NumRows()
	}
	return reader.Err()
}
