// Package table reads delimited text as people save it. It works out the encoding,
// the separator, the header and the decimal mark from the start of a file, and where
// that leaves a doubt about a number it fails and names the flag that settles it.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	// MaxRow is the size in bytes of the longest row that is read.
	MaxRow = 1 << 20

	// A file's form is judged from at most this much of it.
	sampleSize = MaxRow
	sampleRows = 5000
)

// A Row is one record. Its slices are valid until the next is read.
type Row struct {
	Line  int      // where it starts, counting from 1
	Cells []string // in the file's code page; none for empty lines at the end
	Raw   []byte   // as in the file, with the empty lines before it and its own line end
}

// Blank reports whether no cell holds anything.
func (r *Row) Blank() bool { return filled(r.Cells) == 0 }

// filled returns the number of cells up to the last that holds anything.
func filled(cells []string) int {
	for len(cells) > 0 && strings.TrimSpace(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	return len(cells)
}

// A scanner splits text into rows, and keeps the bytes that each came from.
type scanner struct {
	in    io.Reader
	csv   *csv.Reader
	kept  []byte // read from in; the next row starts at next
	next  int
	start int64 // the offset of that row
	lines int   // the line ends before it
	row   Row
}

func newScanner(in io.Reader, sep rune) *scanner {
	s := &scanner{in: in}
	s.csv = newCSV(s, sep)
	return s
}

func newCSV(in io.Reader, sep rune) *csv.Reader {
	r := csv.NewReader(in)
	r.Comma, r.FieldsPerRecord, r.ReuseRecord, r.TrimLeadingSpace = sep, -1, true, sep != '\t' && sep != ' '
	return r
}

var errTooLong = errors.New("the row is longer than 1 MiB, or a quote is never closed")

// Read feeds the CSV reader, which asks only when it is in the midst of a row.
func (s *scanner) Read(p []byte) (int, error) {
	if s.next > 0 {
		s.kept, s.next = s.kept[:copy(s.kept, s.kept[s.next:])], 0
	}
	if len(s.kept) > MaxRow {
		return 0, errTooLong
	}
	n, err := s.in.Read(p)
	s.kept = append(s.kept, p[:n]...)
	return n, err
}

func (s *scanner) scan() (*Row, error) {
	cells, err := s.csv.Read()
	size := int(s.csv.InputOffset() - s.start)
	raw := s.kept[s.next : s.next+size]
	line := s.lines + 1
	for i := 0; i < size && (raw[i] == '\n' || raw[i] == '\r'); i++ {
		if raw[i] == '\n' {
			line++
		}
	}
	s.next, s.start, s.lines = s.next+size, s.start+int64(size), s.lines+bytes.Count(raw, []byte{'\n'})
	if err != nil {
		if cells, err = s.recover(raw, err); err != nil && err != io.EOF {
			err = fmt.Errorf("line %d: %w", line, err)
		}
	}
	s.row = Row{line, cells, raw}
	return &s.row, err
}

// recover makes a row of what the CSV reader refused, where there is one reading.
func (s *scanner) recover(raw []byte, err error) ([]string, error) {
	switch {
	case len(raw) > MaxRow:
		return nil, errTooLong
	case err == io.EOF && len(raw) > 0:
		return nil, nil
	case errors.Is(err, csv.ErrBareQuote), errors.Is(err, csv.ErrQuote) && bytes.Count(raw, []byte{'"'})%2 == 0 && !bytes.Contains(bytes.TrimSpace(raw), []byte{'\n'}):
		// Such as 12" pipe, or a space after a closing quote.
		lax := newCSV(bytes.NewReader(spaceAfterQuote(raw, s.csv.Comma)), s.csv.Comma)
		lax.LazyQuotes = true
		return lax.Read()
	case errors.Is(err, csv.ErrQuote):
		return nil, errors.New("a quote is never closed, or text follows it")
	}
	return nil, err
}

// spaceAfterQuote drops the spaces between a quote and the end of its cell.
func spaceAfterQuote(raw []byte, sep rune) []byte {
	parts := bytes.Split(raw, []byte{'"'})
	for i, part := range parts[1:] {
		if rest := bytes.TrimLeft(part, " "); len(rest) == 0 && i+2 == len(parts) || bytes.IndexAny(rest, "\r\n"+string(sep)) == 0 {
			parts[i+1] = rest
		}
	}
	return bytes.Join(parts, []byte{'"'})
}
