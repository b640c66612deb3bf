package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/apache/arrow-go/v18/arrow/decimal256"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/internal/progress"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/kernel"
)

func (c console) eval(line *commandLine) error {
	if err := cmp.Or(line.Only("in", "out", "as", "scale", "round", "floats", "precision"), line.Need("in", "out")); err != nil {
		return err
	}
	if outfile.IsStandard(line.Out) && progress.IsTerminal(c.stdout) {
		return query.Wrongf("Parquet is not for a terminal: name a file with --out")
	}
	if least := max(1, int(line.Scale)); line.precision < least || line.precision > decimal256.MaxPrecision {
		return query.Wrongf("--precision %d: want a number of digits from %d to %d", line.precision, least, decimal256.MaxPrecision)
	}
	j, err := c.newJob(line)
	if err != nil {
		return err
	}
	layout, err := newLayout(line.In, j.files, line.as)
	if err != nil {
		return err
	}
	result, err := c.resultColumn(j, line)
	if err != nil {
		return err
	}
	e := &evaluation{layout: layout, workers: c.workers}
	if err := e.plan(result); err != nil {
		return err
	}
	err = outfile.Write(line.Out, c.stdout, func(out io.Writer) error {
		e.progress = j.startProgress(c.stderr)
		defer e.progress.Clear()
		e.writer = parquetfile.NewWriter(out, append(slices.Clip(layout.fields), result.field), layout.notes(result.field))
		return e.write(j.files)
	})
	return adviseOnOverflow(err)
}

func (c console) resultColumn(j *job, line *commandLine) (*computed, error) {
	formula, err := widearrow.Compile(j.query.Formula)
	if err != nil {
		return nil, err
	}
	if j.decimalFloats {
		formula = formula.WithDecimalFloats()
	}
	scale := j.query.Scale
	if j.query.AutoScale {
		// A column has one scale, which is written before its rows. A total finds it.
		totals, err := c.addUp(j)
		if err != nil {
			return nil, adviseOnOverflow(err)
		}
		scale = totals.Groups()[0].Total.Scale()
	}
	if int(scale) > line.precision {
		return nil, fmt.Errorf("the result needs %d decimals, and --precision is %d: pass --scale to round it", scale, line.precision)
	}
	field := parquetfile.NewField(line.as, decimalType(int32(line.precision), int32(scale)))
	return &computed{field: field, formula: formula, rounding: j.query.Rounding}, nil
}

func adviseOnOverflow(err error) error {
	if errors.Is(err, kernel.ErrOverflow) {
		return fmt.Errorf("%w: pass --scale for fewer decimals, or --precision for up to %d digits", err, decimal256.MaxPrecision)
	}
	return err
}

// An evaluation copies Parquet files into one, and adds a column.
type evaluation struct {
	layout   *layout
	columns  []*computed // for each field of the output; nil for one that is copied
	workers  int
	progress *progress.Line
	writer   *parquetfile.Writer
}

// plan sets e.columns.
func (e *evaluation) plan(result *computed) (err error) {
	e.columns = make([]*computed, len(e.layout.fields))
	for i, field := range e.layout.kept(e.layout.first) {
		if !e.layout.isNew[i] {
			continue
		}
		e.columns[i] = &computed{field: e.layout.fields[i], rounding: kernel.Exact}
		if field.Partition != nil {
			continue
		}
		e.columns[i].formula, err = widearrow.Compile("`" + field.Name + "`")
		if err != nil {
			return fmt.Errorf("column %q: %w", field.Name, err)
		}
	}
	e.columns = append(e.columns, result)
	return nil
}

// A piece is what is to be written next: a row group whose new pages are being made, the
// end of a file, or the error of a file that did not open.
type piece struct {
	in    *parquetfile.File
	group int
	pages []<-chan madePage // as in evaluation.columns; nil for the end of a file
	err   error
}

// write writes the row groups in order, while the next few are computed.
func (e *evaluation) write(files []string) (err error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	pieces := make(chan piece, e.workers)
	go e.start(ctx, files, pieces)
	for p := range pieces {
		if err == nil {
			err = e.writePiece(p)
		}
		if err != nil {
			cancel()
		}
		p.finish()
	}
	if err != nil {
		return err
	}
	return e.writer.Close()
}

func (e *evaluation) start(ctx context.Context, files []string, pieces chan<- piece) {
	defer close(pieces)
	for _, name := range files {
		in, err := open(name)
		if err != nil {
			pieces <- piece{err: err}
			return
		}
		for group := 0; group < in.RowGroups() && ctx.Err() == nil; group++ {
			if in.Rows(group) == 0 {
				continue
			}
			p := piece{in: in, group: group, pages: make([]<-chan madePage, len(e.columns))}
			for i, c := range e.columns {
				if c != nil {
					p.pages[i] = c.start(ctx, in, group)
				}
			}
			pieces <- p
		}
		pieces <- piece{in: in}
		if ctx.Err() != nil {
			return
		}
	}
}

// finish waits for the piece's goroutines, and closes a file that has ended.
func (p piece) finish() {
	for _, pages := range p.pages {
		if pages != nil {
			for range pages {
			}
		}
	}
	if p.in != nil && p.pages == nil {
		p.in.Close()
	}
}

// writePiece puts the file's name in any error that is not the output's.
func (e *evaluation) writePiece(p piece) error {
	if p.pages == nil {
		return p.err
	}
	err := e.writeRowGroup(p)
	if output, ofOutput := errors.AsType[*outfile.Error](err); ofOutput {
		return output
	}
	if err != nil {
		return fmt.Errorf("%s: %w", p.in.Name, err)
	}
	return nil
}

func (e *evaluation) writeRowGroup(p piece) error {
	inputs := e.layout.kept(p.in)
	if len(inputs) != len(e.layout.fields) {
		return errors.New("its columns have changed since they were checked")
	}
	e.writer.StartRowGroup(p.in.Rows(p.group))
	for i, c := range e.columns {
		var err error
		if c == nil {
			err = e.writer.Copy(p.in, p.group, inputs[i])
		} else {
			err = e.writer.Write(c.field, received(p.pages[i]))
		}
		if err != nil {
			return err
		}
	}
	e.progress.Add(p.in.Rows(p.group))
	return nil
}

func open(name string) (*parquetfile.File, error) {
	source, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	in, err := parquetfile.Open(name, source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return in, nil
}
