package widearrow

import (
	"fmt"
	"io"
	"os"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
)

// A RowGroup names the unit of work in a Parquet file. It is plain data, so it can be sent
// to other machines.
type RowGroup struct {
	File  string
	Index int   // among the file's row groups
	Rows  int64 // how many it has

	// These many rows at its start and at its end are left out. Split leaves out none. To share
	// a large row group, give each worker a copy with all but its own rows left out.
	SkipFirst, SkipLast int64
}

// A File is an open file that can be read anywhere, as *os.File is.
type File interface {
	io.ReaderAt
	io.Seeker
	io.Closer
}

// A ParquetReader reads row groups from Parquet files. It keeps the last file open, so it
// must be closed, and is not safe for concurrent use. The zero value reads local files.
//
// Each folder in a file's name that is such as day=2026-03-01 gives it a column of text,
// unless it has one of that name. Pages are checked against their checksums, and columns
// against the footer's count of rows. Errors name the file, and match errors.ErrUnsupported
// where it is the reader that lacks something.
type ParquetReader struct {
	// Open, if it is set, replaces os.Open.
	Open func(name string) (File, error)

	// Progress, if it is set, is told of each batch of rows that has been added.
	Progress func(rows int64)

	current *parquetfile.File
	scanner *parquetfile.Scanner
}

// Split returns the row groups of some files, in order. It reads only their footers, and
// checks that each file has the columns of q, and that all agree on their types. Types
// that differ only in width, precision or scale agree.
func (r *ParquetReader) Split(q Query, files ...string) ([]RowGroup, error) {
	t, err := NewTotals(q)
	if err != nil {
		return nil, err
	}
	// A sighting is the first file in which a column had a type of its own.
	type sighting struct {
		file     string
		kind     kind
		dataType arrow.DataType
	}
	first := map[string]sighting{}
	var groups []RowGroup
	for _, name := range files {
		file, err := r.open(name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		fields, err := t.findFields(file.Schema)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for _, field := range fields {
			here := sighting{file: name, kind: field.kind, dataType: file.Fields[field.index].Type}
			earlier, seen := first[field.name]
			switch {
			case here.kind == nullKind:
			case !seen:
				first[field.name] = here
			case here.kind != earlier.kind:
				return nil, fmt.Errorf("%w: column %q is %s in %s, but %s in %s",
					arrow.ErrType, field.name, earlier.dataType, earlier.file, here.dataType, here.file)
			}
		}
		for index := range file.RowGroups() {
			groups = append(groups, RowGroup{File: name, Index: index, Rows: file.Rows(index)})
		}
	}
	return groups, nil
}

// Add adds a row group to t. It reads only the columns that t needs, a page at a time.
// After an error t may hold some of the rows, so a retry needs new totals.
func (r *ParquetReader) Add(t *Totals, g RowGroup) error {
	if err := r.add(t, g); err != nil {
		return fmt.Errorf("%s: %w", g.File, err)
	}
	return nil
}

func (r *ParquetReader) add(t *Totals, g RowGroup) error {
	file, err := r.open(g.File)
	if err != nil {
		return err
	}
	if g.Index < 0 || g.Index >= file.RowGroups() || g.Rows != file.Rows(g.Index) {
		return fmt.Errorf("it has no row group %d of %d rows: has it changed since it was split?", g.Index, g.Rows)
	}
	if g.SkipFirst < 0 || g.SkipLast < 0 || g.SkipFirst > g.Rows-g.SkipLast {
		return fmt.Errorf("%w: cannot leave out %d and %d rows of %d", arrow.ErrIndex, g.SkipFirst, g.SkipLast, g.Rows)
	}
	found, err := t.findFields(file.Schema)
	if err != nil {
		return err
	}
	var numbers []*parquetfile.Field
	var key *parquetfile.Field
	var scales []int
	for i, f := range found {
		field := file.Fields[f.index]
		if i == len(t.inputs.arrays) {
			key = field
			break
		}
		scale, _ := scaleOf(field.Type)
		numbers, scales = append(numbers, field), append(scales, int(scale))
	}
	if r.scanner == nil {
		r.scanner = new(parquetfile.Scanner)
	}
	scanner := r.scanner
	if err := scanner.Start(file, g.Index, numbers, key); err != nil {
		return err
	}
	if err := scanner.Trim(g.SkipFirst, g.SkipLast); err != nil || scanner.Left() == 0 {
		return err
	}
	if err := t.totals.Imply(scales); err != nil {
		return err
	}
	return r.addRows(t, scanner)
}

func (r *ParquetReader) addRows(t *Totals, scanner *parquetfile.Scanner) error {
	defer t.unbind()
	for scanner.Left() > 0 {
		before, left := scanner.Position(), scanner.Left()
		arrays, rows, err := scanner.Next(spanRows)
		if err != nil {
			return err
		}
		var groupRows groupFunc
		if numbers := copy(t.inputs.arrays, arrays); numbers < len(arrays) {
			groupRows = t.keys.grouper(arrays[numbers], left)
		}
		if err := t.addBound(rows, groupRows); err != nil {
			return afterRows(before, err)
		}
		if r.Progress != nil {
			r.Progress(int64(rows))
		}
	}
	return nil
}

func (r *ParquetReader) open(name string) (*parquetfile.File, error) {
	if r.current != nil && r.current.Name == name {
		return r.current, nil
	}
	if err := r.closeFile(); err != nil {
		return nil, err
	}
	var source File
	var err error
	if r.Open != nil {
		source, err = r.Open(name)
	} else {
		source, err = os.Open(name)
	}
	if err != nil {
		return nil, err
	}
	r.current, err = parquetfile.Open(name, source)
	return r.current, err
}

// Close closes the file that is open, if any. The reader may be used again.
func (r *ParquetReader) Close() error {
	r.scanner = nil
	return r.closeFile()
}

func (r *ParquetReader) closeFile() error {
	if r.current == nil {
		return nil
	}
	file := r.current
	r.current = nil
	return file.Close()
}
