package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/parquet/file"

	"github.com/widemath/widemath/batch/internal/call"
	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/internal/progress"
	"github.com/widemath/widemath/kernel"
)

func (c console) eval(line *call.Call, as string) error {
	if err := cmp.Or(line.Only("in", "out", "as", "scale", "round"), line.Need("in", "out")); err != nil {
		return err
	}
	if outfile.IsStandard(line.Out) && progress.IsTerminal(c.stdout) {
		return call.Wrongf("Parquet is not for a terminal: name a file with --out")
	}
	j, err := newJob(line)
	if err != nil {
		return err
	}
	formula, err := widearrow.Compile(j.query.Formula)
	if err != nil {
		return err
	}
	layout, err := newLayout(j.files, as)
	if err != nil {
		return err
	}
	scale := j.query.Scale
	if j.query.AutoScale {
		// A column has one scale, which is written before its rows. A total finds it.
		totals, err := c.addUp(j)
		if err != nil {
			return err
		}
		scale = totals.Groups()[0].Total.Scale()
	}
	layout.result = arrow.Decimal128Type{Precision: decimal128.MaxPrecision, Scale: int32(scale)}

	return outfile.Write(line.Out, c.stdout, func(out io.Writer) error {
		e := &evaluation{formula: formula, rounding: j.query.Rounding, layout: layout, workers: c.workers}
		e.progress = j.startProgress(c.stderr)
		defer e.progress.Clear()
		return e.write(out, j.files)
	})
}

// An evaluation copies Parquet files into one, and adds a column.
type evaluation struct {
	formula  *widearrow.Formula
	rounding kernel.Rounding
	layout   *layout
	workers  int
	progress *progress.Line
	writer   *file.Writer
}

func (e *evaluation) write(out io.Writer, files []string) (err error) {
	buffered := bufio.NewWriter(out)
	e.writer, err = e.layout.newWriter(buffered)
	if err != nil {
		return err
	}
	for _, name := range files {
		if err := withFile(name, e.writeFile); err != nil {
			return err
		}
	}
	return cmp.Or(e.writer.Close(), buffered.Flush())
}

// withFile opens a Parquet file for use, and puts its name in any error that is not the output's.
func withFile(name string, use func(*parquetfile.File) error) error {
	source, err := os.Open(name)
	if err != nil {
		return err
	}
	in, err := parquetfile.Open(name, source)
	if err == nil {
		defer in.Close()
		err = use(in)
	}
	if _, ofOutput := errors.AsType[*outfile.Error](err); err == nil || ofOutput {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (e *evaluation) writeFile(in *parquetfile.File) error {
	for group := range in.RowGroups() {
		if err := e.writeRowGroup(in, group); err != nil {
			return err
		}
	}
	return nil
}

// A row group is in memory while it is written, so a large one is cut up. Its size is
// judged from the input's, before compression.
const maxGroupBytes = 32 << 20

// maxGroupRows bounds the result's part of it. Tests lower it.
var maxGroupRows int64 = 1 << 19

// writeRowGroup writes the columns of a row group side by side, each on one worker.
func (e *evaluation) writeRowGroup(in *parquetfile.File, group int) error {
	left := in.Rows(group)
	if left == 0 {
		return nil
	}
	sources, err := e.sources(in, group)
	defer func() {
		for _, s := range sources {
			s.close()
		}
	}()
	if err != nil {
		return err
	}
	bytesPerRow := max(in.Parquet.MetaData().RowGroups[group].TotalByteSize/left, 1)
	most := min(max(maxGroupBytes/bytesPerRow, 1), maxGroupRows)
	for left > 0 {
		rows := min(left, most)
		out, err := e.writer.AppendBufferedRowGroupChecked()
		if err != nil {
			return err
		}
		err = inParallel(e.workers, len(sources), func(_, task int) error {
			leaf := len(sources) - 1 - task // the result is the most work, so it starts first
			column, err := out.Column(leaf)
			if err != nil {
				return err
			}
			return sources[leaf].write(column, int(rows))
		})
		if err != nil {
			return err
		}
		if err := out.Close(); err != nil {
			return err
		}
		e.progress.Add(rows)
		left -= rows
	}
	return nil
}

// sources returns the source of each column of the output, or those opened before an error.
func (e *evaluation) sources(in *parquetfile.File, group int) ([]source, error) {
	var sources []source
	for leaf := range in.Parquet.MetaData().Schema.NumColumns() {
		s, err := e.inputSource(in, group, leaf)
		if err != nil {
			return sources, err
		}
		sources = append(sources, s)
	}
	result, err := newComputed(in, group, e.formula, &e.layout.result, e.rounding)
	if err != nil {
		return sources, err
	}
	return append(sources, result), nil
}

func (e *evaluation) inputSource(in *parquetfile.File, group, leaf int) (source, error) {
	name := in.Parquet.MetaData().Schema.Column(leaf).Path()
	to, differs := e.layout.widened[leaf]
	if !differs {
		return newCopied(in, group, leaf)
	}
	identity, err := widearrow.Compile("`" + name + "`")
	if err != nil {
		return nil, fmt.Errorf("column %q: %w", name, err)
	}
	return newComputed(in, group, identity, to, kernel.Exact)
}
