package parquetfile

import (
	"fmt"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
)

// A Scanner reads some columns of one row group.
type Scanner struct {
	names         []string
	readers       []columnReader
	position, end int64
	batch         arrow.RecordBatch
}

// Scan starts on a row group. Each name must be that of just one field of f.
func (f *File) Scan(group int, names []string) (*Scanner, error) {
	s := &Scanner{position: f.starts[group], end: f.starts[group+1]}
	for _, name := range names {
		if slices.Contains(s.names, name) {
			continue
		}
		var reader columnReader
		err := Guard(func() (err error) {
			reader, err = f.newColumnReader(group, f.Schema.FieldIndices(name)[0])
			return err
		})
		if err != nil {
			s.Close()
			return nil, fmt.Errorf("column %q: %w", name, err)
		}
		s.names = append(s.names, name)
		s.readers = append(s.readers, reader)
	}
	return s, nil
}

func (f *File) newColumnReader(group, field int) (columnReader, error) {
	pages, err := f.Parquet.RowGroup(group).Column(f.leaves[field])
	if err != nil {
		return nil, err
	}
	return newColumnReader(pages, f.Schema.Field(field).Type)
}

// Trim leaves out the next first rows and the last ones, which must all be there. Passing
// over a page still costs its decompression.
func (s *Scanner) Trim(first, last int64) error {
	for i, reader := range s.readers {
		if err := Guard(func() error { return reader.skip(first) }); err != nil {
			return fmt.Errorf("column %q: %w", s.names[i], err)
		}
	}
	s.position += first
	s.end -= last
	return nil
}

// Position returns the next row's place in the file.
func (s *Scanner) Position() int64 { return s.position }

// Left returns how many rows are still to come.
func (s *Scanner) Left() int64 { return s.end - s.position }

// Next returns the next n rows, or as many as are left. They are good until the next call.
func (s *Scanner) Next(n int) (arrow.RecordBatch, error) {
	s.releaseBatch()
	n = int(min(int64(n), s.Left()))
	fields := make([]arrow.Field, len(s.readers))
	columns := make([]arrow.Array, len(s.readers))
	for i, reader := range s.readers {
		err := Guard(func() (err error) {
			columns[i], err = reader.next(n)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("column %q, after row %d: %w", s.names[i], s.position, err)
		}
		defer columns[i].Release()
		fields[i] = arrow.Field{Name: s.names[i], Type: columns[i].DataType(), Nullable: true}
	}
	s.position += int64(n)
	s.batch = array.NewRecordBatch(arrow.NewSchema(fields, nil), columns, int64(n))
	return s.batch, nil
}

func (s *Scanner) releaseBatch() {
	if s.batch != nil {
		s.batch.Release()
		s.batch = nil
	}
}

// Close frees the scanner's memory.
func (s *Scanner) Close() {
	s.releaseBatch()
	for _, reader := range s.readers {
		reader.close()
	}
}
