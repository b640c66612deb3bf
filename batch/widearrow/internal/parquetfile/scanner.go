package parquetfile

import (
	"fmt"
	"math"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
)

// A Scanner reads some fields of one row group after another, in the same memory. The zero
// value is ready for [Scanner.Start].
type Scanner struct {
	fields        []*Field // each once
	readers       []columnReader
	places        []int // for each field that was asked for, its place among fields
	read, arrays  []arrow.Array
	position, end int64
	memory        []*buffers // for each reader, and for any more that an earlier row group had
}

// Start starts on a row group, for some fields of f whose types are numbers or keys.
//
// An array may have another type than its field, with the same meaning, and not the same in
// every batch: a narrower decimal, another unit of time, the null type, or a dictionary. A
// dictionary comes only for text and for key, and is the same array throughout.
func (s *Scanner) Start(f *File, group int, numbers []*Field, key *Field) error {
	if err := f.checkEntries(group); err != nil {
		return err
	}
	*s = Scanner{position: f.starts[group], end: f.starts[group+1], memory: s.memory}
	wanted := numbers
	if key != nil {
		wanted = append(slices.Clip(numbers), key)
	}
	for _, field := range wanted {
		if !slices.Contains(s.fields, field) {
			if len(s.memory) == len(s.readers) {
				s.memory = append(s.memory, new(buffers))
			}
			reader, err := f.newColumnReader(group, field, !slices.Contains(numbers, field), s.memory[len(s.readers)])
			if err != nil {
				return fmt.Errorf("column %q: %w", field.Name, err)
			}
			s.fields, s.readers = append(s.fields, field), append(s.readers, reader)
		}
		s.places = append(s.places, slices.Index(s.fields, field))
	}
	s.read, s.arrays = make([]arrow.Array, len(s.fields)), make([]arrow.Array, len(wanted))
	return nil
}

// checkEntries checks a row group's count of rows against that of its first flat column,
// as a count of rows reads no page.
func (f *File) checkEntries(group int) error {
	for _, field := range f.Fields {
		if field.Partition != nil || !field.elements[0].isFlat() {
			continue
		}
		c := &f.footer.RowGroups[group].Chunks[field.firstLeaf]
		if c.Meta.Entries != f.Rows(group) && !c.Encrypted.Valid {
			return damaged("a row group has %d rows, but its column %q has %d", f.Rows(group), field.Name, c.Meta.Entries)
		}
		break
	}
	return nil
}

func (f *File) newColumnReader(group int, field *Field, keepsCodes bool, memory *buffers) (columnReader, error) {
	switch p := field.Partition; {
	case field.Type.ID() == arrow.NULL, p != nil && p.Null:
		return new(constantReader), nil
	case p != nil:
		offsets := []int32{0, int32(len(p.Value))}
		text := vector{dataType: field.Type, slots: arrow.GetBytes(offsets), text: []byte(p.Value)}
		return &constantReader{dictionary: text.data(1, nil, 0)}, nil
	}
	return f.newChunkReader(group, field, keepsCodes, memory)
}

// Trim leaves out the next first rows and the last ones, which must all be there.
func (s *Scanner) Trim(first, last int64) error {
	for i, reader := range s.readers {
		if err := reader.skip(first); err != nil {
			return fmt.Errorf("column %q: %w", s.fields[i].Name, err)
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

// Next returns from 1 up to most rows, of which some must be left. There is an array for
// each of the numbers and then for any key. They are good until the next call.
func (s *Scanner) Next(most int) (arrays []arrow.Array, rows int, err error) {
	rows = int(min(int64(most), s.Left()))
	for i, reader := range s.readers { // so that no array spans two pages
		ready, err := reader.ready()
		if err != nil {
			return nil, 0, s.failure(i, err)
		}
		rows = min(rows, ready)
	}
	for i, reader := range s.readers {
		s.read[i], err = reader.next(rows)
		if err != nil {
			return nil, 0, s.failure(i, err)
		}
	}
	for i, place := range s.places {
		s.arrays[i] = s.read[place]
	}
	s.position += int64(rows)
	return s.arrays, rows, nil
}

func (s *Scanner) failure(reader int, err error) error {
	return fmt.Errorf("column %q, after row %d: %w", s.fields[reader].Name, s.position, err)
}

// A constantReader gives the one value of a dictionary in every row, or with none a null.
type constantReader struct {
	dictionary *array.Data
	zeros      []byte
}

func (r *constantReader) next(n int) (arrow.Array, error) {
	if r.dictionary == nil {
		return array.NewNull(n), nil
	}
	codes := vector{dataType: dictionaryOf(r.dictionary.DataType()), slots: sized(&r.zeros, n*int32Bytes), dictionary: r.dictionary}
	return array.MakeFromData(codes.data(n, nil, 0)), nil
}

func (*constantReader) ready() (int, error) { return math.MaxInt, nil }
func (*constantReader) skip(int64) error    { return nil }
