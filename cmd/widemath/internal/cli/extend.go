package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
)

// An extender copies a table with a new last column, a block at a time.
type extender struct {
	*block
	t   *table.Table
	out io.Writer

	copied  []byte         // the text since the last flush, without its results
	starts  [blockRows]int // where in it each row starts
	gaps    [blockRows]int // and where its result belongs
	written []byte
}

func (j *job) extend(t *table.Table, out io.Writer) error {
	storage := t.Storage
	if j.out == "" || j.out == "-" {
		storage = table.Storage{} // terminals and pipes want neither a byte-order mark nor UTF-16
	}
	encoded, err := storage.Encode(out)
	if err != nil {
		return err
	}
	e := &extender{block: newBlock(j), t: t, out: encoded}
	for err == nil {
		if err = e.take(); err == nil && (e.full() || len(e.copied) >= blockBytes) {
			if err := e.flush(); err != nil {
				return err
			}
		}
	}
	if err == io.EOF {
		err = nil
	}
	return cmp.Or(e.flush(), err, encoded.Close()) // a failure in an earlier row comes first
}

// take reads one row.
func (e *extender) take() error {
	row, kind, err := e.t.Next()
	if err != nil {
		return err
	}
	var x operands
	var name []byte
	empty := true
	switch kind {
	case table.Other:
		e.copied = append(e.copied, row.Raw...)
		return nil
	case table.Header:
		name, err = e.name()
	default:
		x, empty, err = e.read(e.t, row, kind)
	}
	if err != nil {
		return err
	}
	start, separators, end := e.t.Extend(row)
	e.starts[e.n] = len(e.copied)
	e.copied = append(e.copied, start...)
	for range separators {
		e.copied = append(e.copied, e.t.Separator)
	}
	if !empty {
		e.gaps[e.n] = len(e.copied)
		e.add(row.Line, len(row.Raw), x)
	}
	e.copied = append(append(e.copied, name...), end...)
	return nil
}

// name returns the new column's header cell.
func (e *extender) name() ([]byte, error) {
	if e.as != "" && e.t.Has(e.as) {
		return nil, usagef("a column is already named %q: pass another --as", e.as)
	}
	name := cmp.Or(e.as, "result")
	for n := 2; e.t.Has(name); n++ {
		name = fmt.Sprint("result", n)
	}
	return e.t.Name(name)
}

// flush writes the block, or as much of it as comes before a row that fails.
func (e *extender) flush() (failure error) {
	scale, from := e.compute(), 0
	e.written = e.written[:0]
	var buf [96]byte
	for i, gap := range e.gaps[:e.n] {
		result, err := e.appendResult(buf[:0], i, scale)
		if err != nil {
			failure = e.rowError(e.t, e.lines[i], e.text[i], err)
			e.copied = e.copied[:e.starts[i]]
			break
		}
		e.written = e.t.AppendNumber(append(e.written, e.copied[from:gap]...), result)
		from = gap
	}
	e.written = append(e.written, e.copied[from:]...)
	e.copied = e.copied[:0]
	e.reset()
	_, err := e.out.Write(e.written)
	return cmp.Or(failure, err)
}
