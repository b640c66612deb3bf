package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/wide"
)

// extend copies a table with a new last column.
func (j *job) extend(t *table.Table, out io.Writer) (notices []string, err error) {
	name, err := j.newName(t)
	if err != nil {
		return nil, err
	}
	storage := t.Storage
	if outfile.IsStandard(j.Out) {
		storage = table.Storage{} // terminals and pipes want neither a byte-order mark nor UTF-16
	}
	encoded, err := storage.Encode(out)
	if err != nil {
		return nil, err
	}
	shared := &extension{name: name, out: encoded}
	var workers []table.Worker
	for range table.Workers() {
		workers = append(workers, &extender{evaluator: newEvaluator(j, t), extension: shared})
	}
	notices, err = t.Each(workers)
	return notices, cmp.Or(err, encoded.Close())
}

// newName returns the new column's header cell.
func (j *job) newName(t *table.Table) (string, error) {
	if j.as != "" && t.Has(j.as) {
		return "", query.Wrongf("a column is already named %q: pass another --as", j.as)
	}
	name := cmp.Or(j.as, "result")
	for n := 2; t.Has(name); n++ {
		name = fmt.Sprint("result", n)
	}
	return t.Name(name)
}

// An extension is what the extenders of one table share. Only Finish changes it.
type extension struct {
	name       string
	out        io.Writer
	wrotePoint bool // a result has a decimal point, though the file had shown no mark
}

// An extender is the worker that writes each row with its result.
type extender struct {
	*evaluator
	*extension
	written      []byte // the block's rows, up to any that fails
	failure      error
	guessedPoint bool
}

// Compute writes a block into memory.
func (e *extender) Compute(b *table.Block) {
	e.evaluate(b)
	e.failure, e.guessedPoint = nil, false
	out, copied := e.written[:0], int32(0)
	separator, width := e.table.Separator, int32(e.table.Width())
	for i, row := range b.Rows {
		if row.Kind == table.Other {
			continue
		}
		start := len(out) + int(row.Start-copied)
		out = append(out, b.Text[copied:row.End]...)
		copied = row.End
		out = append(out, separator)
		for range width - row.Cells {
			out = append(out, separator)
		}
		switch {
		case row.Kind == table.Header:
			out = append(out, e.name...)
		case e.counts(row.Kind):
			out, e.failure = e.appendResult(out, b, i)
			if e.failure != nil {
				e.written = out[:start]
				return
			}
		}
	}
	e.written = append(out, b.Text[copied:]...)
}

// appendResult appends row i's result as a cell of the file.
func (e *extender) appendResult(out []byte, b *table.Block, i int) ([]byte, error) {
	from := len(out)
	if e.done.has(i) {
		out = appendUnits(out, e.units[i], e.to, e.decimals(i))
	} else {
		z, err := e.calculate(b, i)
		if err != nil {
			return out, err
		}
		out = append(out, z.String()...)
	}
	if b.Mark == table.Point {
		return out, nil
	}
	point := bytes.IndexByte(out[from:], '.')
	switch {
	case point < 0:
	case b.Mark == table.Undecided:
		e.guessedPoint = true
	case e.table.Separator == ',':
		out[from+point] = ','
		out = append(slices.Insert(out, from, '"'), '"')
	default:
		out[from+point] = ','
	}
	return out, nil
}

// appendUnits writes units of a scale with only so many decimals, the rest being zeros.
func appendUnits(out []byte, units wide.Int256, scale, decimals fixed.Scale) []byte {
	// The scale is one that package column has taken, so none of these fails.
	if small, ok := asInt64(units); ok {
		z, _ := fixed.New(small, scale)
		out, _ = z.AppendText(out)
	} else {
		z, _ := fixed.New(units, scale)
		out, _ = z.AppendText(out)
	}
	if decimals == 0 && scale > 0 {
		return out[:len(out)-int(scale)-len(".")]
	}
	return out[:len(out)-int(scale-decimals)]
}

// Finish writes the block out.
func (e *extender) Finish(b *table.Block) error {
	if e.wrotePoint && b.Mark == table.Comma {
		return fmt.Errorf("line %d has a decimal comma, but results above it were written with a point: pass --decimal comma", b.MarkLine)
	}
	e.wrotePoint = e.wrotePoint || e.guessedPoint
	_, err := e.out.Write(e.written)
	return cmp.Or(e.failure, err)
}
