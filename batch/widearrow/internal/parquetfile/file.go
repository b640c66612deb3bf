// Package parquetfile streams some columns of a Parquet file as Arrow arrays, and writes a
// file whose columns are copied or new.
//
// parquet-go supplies Thrift, the codecs and the encodings. The loop over pages is here, so
// that a dictionary's codes are not expanded, a page that is skipped is not read, buffers
// are used again, and each column is known to have just the rows that the footer counts.
//
// An error says that a file is damaged only if it contradicts itself. What is sound and
// cannot be read is errors.ErrUnsupported.
package parquetfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/widemath/widemath/batch/internal/dataset"
)

// A Source is the bytes of a file.
type Source interface {
	io.ReaderAt
	io.Seeker
	io.Closer
}

// A File is an open Parquet file. Several goroutines may scan it at once.
type File struct {
	Name   string
	Fields []*Field      // the outermost ones, and then those that its folders give it
	Schema *arrow.Schema // of Fields

	source  Source
	footer  footer
	dataEnd int64   // where the footer starts
	starts  []int64 // the first row of each row group, and then the number of rows
}

// A file starts with magic, and ends with its footer's length in four bytes and magic again.
const (
	magic          = "PAR1"
	encryptedMagic = "PARE"
	lengthBytes    = 4
	trailerBytes   = lengthBytes + int64(len(magic))
)

var errNotWhole = errors.New("not a whole Parquet file (is it truncated?)")

func damaged(format string, args ...any) error {
	return fmt.Errorf("the data is damaged: "+format, args...)
}

func unsupported(format string, args ...any) error {
	return fmt.Errorf("%w: widemath cannot read %s", errors.ErrUnsupported, fmt.Sprintf(format, args...))
}

// guard calls parquet-go, whose decoders panic on some input, and returns a panic as an error.
func guard(decode func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return decode()
}

// Open reads a file's footer. The File owns source, which is closed if Open fails.
func Open(name string, source Source) (*File, error) {
	f := &File{Name: name, source: source}
	err := f.readFooter()
	if err == nil {
		err = f.readSchema()
	}
	if err == nil {
		err = f.countRows()
	}
	if err != nil {
		source.Close()
		return nil, err
	}
	return f, nil
}

func (f *File) readFooter() error {
	size, err := f.source.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	if size < int64(len(magic))+trailerBytes {
		return fmt.Errorf("%w: it has %d bytes", errNotWhole, size)
	}
	trailer := make([]byte, trailerBytes)
	if err := f.readAt(trailer, size-trailerBytes); err != nil {
		return err
	}
	length := int64(binary.LittleEndian.Uint32(trailer))
	f.dataEnd = size - trailerBytes - length
	switch mark := string(trailer[lengthBytes:]); {
	case mark == encryptedMagic:
		return unsupported("an encrypted file")
	case mark != magic || f.dataEnd < int64(len(magic)):
		return fmt.Errorf("%w: it does not end with a footer", errNotWhole)
	}
	encoded := make([]byte, length)
	if err := f.readAt(encoded, f.dataEnd); err != nil {
		return err
	}
	err = guard(func() error {
		_, err := decodeThrift(encoded, &f.footer)
		return err
	})
	if err != nil {
		return fmt.Errorf("cannot decode the footer: %w", err)
	}
	return nil
}

func (f *File) readAt(p []byte, offset int64) error {
	n, err := f.source.ReadAt(p, offset)
	if n == len(p) { // a read that reaches the end may also give io.EOF
		return nil
	}
	if err == io.EOF {
		return errNotWhole
	}
	return err
}

func (f *File) readSchema() (err error) {
	f.Fields, err = fieldsOf(f.footer.Schema)
	if err != nil {
		return err
	}
	stored := f.Fields
	for _, p := range dataset.Partitions(f.Name) {
		// Some writers keep the column in the file too, where it has its type.
		if !slices.ContainsFunc(stored, func(s *Field) bool { return strings.EqualFold(s.Name, p.Name) }) {
			f.Fields = append(f.Fields, partitionField(p))
		}
	}
	fields := make([]arrow.Field, len(f.Fields))
	for i, field := range f.Fields {
		fields[i] = arrow.Field{Name: field.Name, Type: field.Type, Nullable: true}
	}
	f.Schema = arrow.NewSchema(fields, nil)
	return nil
}

func (f *File) countRows() error {
	leaves := countLeaves(f.Fields)
	var rows int64
	f.starts = []int64{0}
	for _, group := range f.footer.RowGroups {
		if rows+group.Rows < rows || len(group.Chunks) != leaves {
			return damaged("a row group has %d rows, and %d of the %d columns", group.Rows, len(group.Chunks), leaves)
		}
		rows += group.Rows
		f.starts = append(f.starts, rows)
	}
	if rows != f.footer.Rows {
		return damaged("the footer counts %d rows, but its row groups have %d", f.footer.Rows, rows)
	}
	return nil
}

// Close closes the source.
func (f *File) Close() error { return f.source.Close() }

// RowGroups returns how many row groups f has.
func (f *File) RowGroups() int { return len(f.footer.RowGroups) }

// Rows returns how many rows a row group has.
func (f *File) Rows(group int) int64 { return f.footer.RowGroups[group].Rows }

// Note returns the value of one of the footer's key-value pairs, or "".
func (f *File) Note(key string) string {
	for _, note := range f.footer.Notes {
		if note.Key == key {
			return note.Value
		}
	}
	return ""
}
