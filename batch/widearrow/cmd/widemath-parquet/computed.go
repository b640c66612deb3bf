package main

import (
	"encoding/binary"
	"errors"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
	"github.com/widemath/widemath/kernel"
)

// A source has the rows of one column of the output, for one row group of the input.
type source interface {
	// write writes the next rows.
	write(out file.ColumnChunkWriter, rows int) error
	close()
}

// batchRows is how many rows a source has in memory.
const batchRows = 4096

// A computed source is a formula's values.
type computed struct {
	scanner  *parquetfile.Scanner
	formula  *widearrow.Formula
	to       *arrow.Decimal128Type
	rounding kernel.Rounding

	bytes  [batchRows][arrow.Decimal128SizeBytes]byte
	values [batchRows]parquet.FixedLenByteArray
	levels [batchRows]int16
}

// computedBytes is the length in which Parquet stores a value of a computed column.
func computedBytes(t *arrow.Decimal128Type) int { return int(pqarrow.DecimalSize(t.Precision)) }

func newComputed(in *parquetfile.File, group int, f *widearrow.Formula, to *arrow.Decimal128Type, r kernel.Rounding) (source, error) {
	scanner, err := in.Scan(group, f.Fields())
	if err != nil {
		return nil, err
	}
	return &computed{scanner: scanner, formula: f, to: to, rounding: r}, nil
}

func (c *computed) write(out file.ColumnChunkWriter, rows int) error {
	for ; rows > 0; rows -= batchRows {
		before := c.scanner.Position()
		batch, err := c.scanner.Next(min(rows, batchRows))
		if err != nil {
			return err
		}
		result, err := c.formula.Eval(memory.DefaultAllocator, c.to, c.rounding, batch)
		if failure, ok := errors.AsType[*widearrow.RowError](err); ok {
			failure.Index += before
		}
		if err != nil {
			return err
		}
		values, levels := c.encode(result.(*array.Decimal128))
		result.Release()
		if _, err := out.(*file.FixedLenByteArrayColumnChunkWriter).WriteBatch(values, levels, nil); err != nil {
			return err
		}
	}
	return nil
}

// encode returns the big-endian values of the rows that are not null, and for every row a
// definition level: 1 if it has a value.
func (c *computed) encode(a *array.Decimal128) ([]parquet.FixedLenByteArray, []int16) {
	signBytes := arrow.Decimal128SizeBytes - computedBytes(c.to) // the precision leaves nothing else in them
	values := c.values[:0]
	for row, x := range a.Values() {
		if a.IsNull(row) {
			c.levels[row] = 0
			continue
		}
		c.levels[row] = 1
		bytes := c.bytes[row][:]
		binary.BigEndian.PutUint64(bytes, uint64(x.HighBits()))
		binary.BigEndian.PutUint64(bytes[8:], x.LowBits())
		values = append(values, bytes[signBytes:])
	}
	return values, c.levels[:a.Len()]
}

func (c *computed) close() { c.scanner.Close() }
