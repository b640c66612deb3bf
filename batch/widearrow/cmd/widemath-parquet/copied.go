package main

import (
	"cmp"
	"fmt"

	"github.com/apache/arrow-go/v18/parquet/file"

	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
)

// A copied source is a column of the input. It is copied as Parquet's own values and
// levels, so any type passes through as it is, however it is nested.
//
// A column is a list of entries, each with two levels. An entry has a value if its
// definition level is the greatest, and starts a row if its repetition level is 0.
type copied[T any] struct {
	reader parquetfile.PageReader[T]

	// These have been read and not yet written.
	values                   []T
	definitions, repetitions []int16

	valueSpace                       [batchRows]T
	definitionSpace, repetitionSpace [batchRows]int16 // they stay 0 if the column has no such levels
}

func newCopied(in *parquetfile.File, group, leaf int) (source, error) {
	var reader file.ColumnChunkReader
	err := parquetfile.Guard(func() (err error) {
		reader, err = in.Parquet.RowGroup(group).Column(leaf)
		return err
	})
	switch reader := reader.(type) {
	case *file.BooleanColumnChunkReader:
		return copyOf(reader), nil
	case *file.Int32ColumnChunkReader:
		return copyOf(reader), nil
	case *file.Int64ColumnChunkReader:
		return copyOf(reader), nil
	case *file.Int96ColumnChunkReader:
		return copyOf(reader), nil
	case *file.Float32ColumnChunkReader:
		return copyOf(reader), nil
	case *file.Float64ColumnChunkReader:
		return copyOf(reader), nil
	case *file.ByteArrayColumnChunkReader:
		return copyOf(reader), nil
	case *file.FixedLenByteArrayColumnChunkReader:
		return copyOf(reader), nil
	}
	return nil, fmt.Errorf("column %q cannot be read: %w", in.Parquet.MetaData().Schema.Column(leaf).Path(), err)
}

func copyOf[T any](reader parquetfile.PageReader[T]) source { return &copied[T]{reader: reader} }

// A batchWriter is a column writer whose values are of type T.
type batchWriter[T any] interface {
	WriteBatch(values []T, definitions, repetitions []int16) (int64, error)
}

func (c *copied[T]) write(out file.ColumnChunkWriter, rows int) error {
	if err := parquetfile.Guard(func() error { return c.copy(out.(batchWriter[T]), rows) }); err != nil {
		return fmt.Errorf("column %q: %w", c.reader.Descriptor().Path(), err)
	}
	return nil
}

// copy stops at the entry that would start one row too many, or at the column's end.
func (c *copied[T]) copy(out batchWriter[T], rows int) error {
	hasValue := c.reader.Descriptor().MaxDefinitionLevel()
	for {
		if len(c.definitions) == 0 {
			if err := c.read(); err != nil {
				return err
			}
		}
		entries, values := 0, 0
		for ; entries < len(c.definitions); entries++ {
			if c.repetitions[entries] == 0 {
				if rows == 0 {
					break
				}
				rows--
			}
			if c.definitions[entries] == hasValue {
				values++
			}
		}
		if entries == 0 && rows > 0 {
			return parquetfile.ErrShort
		}
		if entries == 0 {
			return nil
		}
		if _, err := out.WriteBatch(c.values[:values], c.definitions[:entries], c.repetitions[:entries]); err != nil {
			return err
		}
		c.values = c.values[values:]
		c.definitions, c.repetitions = c.definitions[entries:], c.repetitions[entries:]
	}
}

func (c *copied[T]) read() error {
	entries, values, err := c.reader.ReadBatchInPage(batchRows, c.valueSpace[:], c.definitionSpace[:], c.repetitionSpace[:])
	c.values = c.valueSpace[:values:values]
	c.definitions, c.repetitions = c.definitionSpace[:entries], c.repetitionSpace[:entries]
	return cmp.Or(err, c.reader.Err())
}

func (c *copied[T]) close() { c.reader.Close() }
