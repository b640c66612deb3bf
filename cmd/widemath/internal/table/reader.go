// Package table reads delimited text as people save it. It works out the encoding,
// the separator, the header and the decimal mark from the start of a file, and where
// that leaves a doubt about a number it fails and names the flag that settles it.
package table

import (
	"bufio"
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
	Cells []string // in the file's code page
	Raw   []byte   // as in the file, with its line end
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

// A scanner splits text into rows, and keeps the bytes that each came from. Only a row
// with a quote goes to encoding/csv, which takes over a third of a run's time otherwise.
type scanner struct {
	in     *bufio.Reader // holds MaxRow bytes
	sep    byte
	lines  int // read so far
	row    Row
	csv    *csv.Reader
	quoted []byte // the lines of the row that csv is reading
	unread []byte // and what it has yet to be given of them
}

func newScanner(in *bufio.Reader, sep byte) *scanner {
	s := &scanner{in: in, sep: sep}
	s.csv = newCSV(s, sep)
	return s
}

func newCSV(in io.Reader, sep byte) *csv.Reader {
	r := csv.NewReader(in)
	r.Comma, r.FieldsPerRecord, r.ReuseRecord, r.TrimLeadingSpace = rune(sep), -1, true, sep > ' '
	return r
}

var errTooLong = errors.New("the row is longer than 1 MiB, or a quote is never closed")

func (s *scanner) line() ([]byte, error) {
	line, err := s.in.ReadSlice('\n')
	switch s.lines++; {
	case err == bufio.ErrBufferFull:
		return nil, errTooLong
	case err == io.EOF && len(line) > 0:
		return line, nil
	}
	return line, err
}

// Read feeds encoding/csv a line at a time, so that it never reads past its row.
func (s *scanner) Read(p []byte) (int, error) {
	if len(s.unread) == 0 {
		line, err := s.line()
		if len(s.quoted)+len(line) > MaxRow {
			err = errTooLong
		}
		if err != nil {
			return 0, err
		}
		s.quoted, s.unread = append(s.quoted, line...), line
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

func (s *scanner) scan() (*Row, error) {
	row := &s.row
	line, err := s.line()
	row.Line, row.Raw, row.Cells = s.lines, line, row.Cells[:0]
	switch {
	case err != nil:
	case bytes.IndexByte(line, '"') < 0:
		text, from := string(withoutLineEnd(line)), 0
		for i := range len(text) {
			if text[i] == s.sep {
				row.Cells, from = append(row.Cells, text[from:i]), i+1
			}
		}
		row.Cells = append(row.Cells, text[from:])
	default:
		s.quoted, s.unread = append(s.quoted[:0], line...), line
		var cells []string
		if cells, err = s.csv.Read(); err != nil {
			cells, err = s.recover(s.quoted, err)
		}
		row.Raw, row.Cells = s.quoted, append(row.Cells, cells...)
	}
	if err != nil && err != io.EOF {
		err = fmt.Errorf("line %d: %w", row.Line, err)
	}
	return row, err
}

func withoutLineEnd(line []byte) []byte {
	for len(line) > 0 && (line[len(line)-1] == '\n' || line[len(line)-1] == '\r') {
		line = line[:len(line)-1]
	}
	return line
}

// recover makes a row of what the CSV reader refused, where there is one reading.
func (s *scanner) recover(raw []byte, err error) ([]string, error) {
	switch {
	case errors.Is(err, csv.ErrBareQuote), errors.Is(err, csv.ErrQuote) && bytes.Count(raw, []byte{'"'})%2 == 0 && !bytes.Contains(bytes.TrimSpace(raw), []byte{'\n'}):
		// Such as 12" pipe, or a space after a closing quote.
		lax := newCSV(bytes.NewReader(spaceAfterQuote(raw, s.sep)), s.sep)
		lax.LazyQuotes = true
		return lax.Read()
	case errors.Is(err, csv.ErrQuote):
		return nil, errors.New("a quote is never closed, or text follows it")
	}
	return nil, err
}

// spaceAfterQuote drops the spaces between a quote and the end of its cell.
func spaceAfterQuote(raw []byte, sep byte) []byte {
	parts := bytes.Split(raw, []byte{'"'})
	for i, part := range parts[1:] {
		if rest := bytes.TrimLeft(part, " "); len(rest) == 0 && i+2 == len(parts) || bytes.IndexAny(rest, "\r\n"+string(rune(sep))) == 0 {
			parts[i+1] = rest
		}
	}
	return bytes.Join(parts, []byte{'"'})
}
