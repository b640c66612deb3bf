package main

import (
	"context"
	"errors"
	"iter"
	"sync"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widearrow/internal/fieldname"
	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
	"github.com/widemath/widemath/kernel"
)

const (
	batchRows  = 4096    // are computed at once
	pageRows   = 1 << 15 // or a batch more, make a page
	pagesAhead = 8       // of a column may wait to be written
)

// A computed column is one of the output whose pages are made, and not copied.
type computed struct {
	field    *parquetfile.Field
	formula  *widearrow.Formula // nil for a partition, which is written as it is read
	rounding kernel.Rounding
}

// scanners keeps the memory of one row group for another.
var scanners = sync.Pool{New: func() any { return new(parquetfile.Scanner) }}

// A madePage is a page, or the error that ends a column.
type madePage struct {
	page *parquetfile.Page
	err  error
}

// start makes the pages of a row group on a goroutine, which ends by closing the channel.
func (c *computed) start(ctx context.Context, in *parquetfile.File, group int) <-chan madePage {
	pages := make(chan madePage, pagesAhead)
	go func() {
		defer close(pages)
		err := c.makePages(in, group, func(page *parquetfile.Page) error {
			pages <- madePage{page: page}
			return ctx.Err()
		})
		if err != nil {
			pages <- madePage{err: err}
		}
	}()
	return pages
}

func received(pages <-chan madePage) iter.Seq2[*parquetfile.Page, error] {
	return func(yield func(*parquetfile.Page, error) bool) {
		for made := range pages {
			if !yield(made.page, made.err) {
				return
			}
		}
	}
}

func (c *computed) makePages(in *parquetfile.File, group int, emit func(*parquetfile.Page) error) error {
	names := []string{c.field.Name}
	if c.formula != nil {
		names = c.formula.Fields()
	}
	inputs := make([]*parquetfile.Field, len(names))
	for i, name := range names {
		index, err := fieldname.Find(in.Schema, name)
		if err != nil {
			return err
		}
		inputs[i] = in.Fields[index]
	}
	scanner := scanners.Get().(*parquetfile.Scanner)
	defer scanners.Put(scanner)
	if err := scanner.Start(in, group, inputs, nil); err != nil {
		return err
	}
	builder := parquetfile.PageBuilder{Field: c.field}
	for scanner.Left() > 0 {
		values, err := c.next(scanner, names)
		if err != nil {
			return err
		}
		builder.Append(values)
		if builder.Rows() < pageRows && scanner.Left() > 0 {
			continue
		}
		if err := emit(builder.Page()); err != nil {
			return err
		}
	}
	return nil
}

// next returns the column's next rows. The scanner has the inputs of these names.
func (c *computed) next(scanner *parquetfile.Scanner, names []string) (arrow.Array, error) {
	before := scanner.Position()
	arrays, rows, err := scanner.Next(batchRows)
	if err != nil {
		return nil, err
	}
	if c.formula == nil {
		return arrays[0], nil
	}
	fields := make([]arrow.Field, len(names))
	for i, name := range names {
		fields[i] = arrow.Field{Name: name, Type: arrays[i].DataType(), Nullable: true}
	}
	batch := array.NewRecordBatch(arrow.NewSchema(fields, nil), arrays, int64(rows))
	values, err := c.formula.Eval(memory.NewGoAllocator(), c.field.Type.(arrow.DecimalType), c.rounding, batch)
	if failure, ok := errors.AsType[*widearrow.RowError](err); ok {
		failure.Index += before
	}
	return values, err
}
