// Package parquetfile streams some columns of a Parquet file as Arrow record batches.
//
// Arrow's package file does all the decoding. Its package pqarrow would make the batches
// too, but it copies each decimal twice into new memory, and fails on a column that it
// does not know even if that is not wanted. Here values go straight into buffers that are
// used again, and a damaged file is an error and never a panic or a short result.
package parquetfile

import (
	"fmt"
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
)

// A Source is the bytes of a file.
type Source interface {
	parquet.ReaderAtSeeker
	io.Closer
}

// A File is an open Parquet file. Several goroutines may scan it at once.
type File struct {
	Name    string
	Schema  *arrow.Schema
	Parquet *file.Reader

	leaves []int   // by field, its place among the file's columns
	starts []int64 // the first row of each row group, and then the number of rows
}

// readAhead is the buffer of each column. It spares a remote store a request for each
// small page, and most of a large page goes past it.
const readAhead = 64 << 10

// Open reads a file's footer. The File owns source, which is closed if Open fails.
func Open(name string, source Source) (*File, error) {
	f := &File{Name: name, starts: []int64{0}}
	if err := Guard(func() error { return f.readFooter(source) }); err != nil {
		source.Close()
		return nil, fmt.Errorf("not a whole Parquet file (is it truncated?): %w", err)
	}
	return f, nil
}

func (f *File) readFooter(source Source) (err error) {
	properties := parquet.NewReaderProperties(Allocator)
	properties.BufferedStreamEnabled = true // or else it reads a whole column of a row group at once
	properties.BufferSize = readAhead
	properties.MaxCompressedPageSize = properties.MaxUncompressedPageSize // a large page may not compress
	f.Parquet, err = file.NewParquetReader(source, file.WithReadProps(properties))
	if err != nil {
		return err
	}
	f.Schema, f.leaves = arrowSchema(f.Parquet.MetaData().Schema)
	var rows int64
	for _, group := range f.Parquet.MetaData().RowGroups {
		if group.NumRows < 0 {
			return fmt.Errorf("a row group has %d rows", group.NumRows)
		}
		rows += group.NumRows
		f.starts = append(f.starts, rows)
	}
	if rows != f.Parquet.NumRows() {
		return fmt.Errorf("it has %d rows, but its row groups have %d", f.Parquet.NumRows(), rows)
	}
	return nil
}

// Close closes the source.
func (f *File) Close() error { return f.Parquet.Close() }

// RowGroups returns how many row groups f has.
func (f *File) RowGroups() int { return len(f.starts) - 1 }

// Rows returns how many rows a row group has.
func (f *File) Rows(group int) int64 { return f.starts[group+1] - f.starts[group] }

// TypeOf returns the type of a field that f has.
func (f *File) TypeOf(name string) arrow.DataType {
	return f.Schema.Field(f.Schema.FieldIndices(name)[0]).Type
}

// Guard calls Arrow's reader, which panics on some kinds of damage, and returns a panic
// as an error.
func Guard(read func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the data is damaged: %v", cause)
		}
	}()
	return read()
}
