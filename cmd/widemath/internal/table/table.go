package table

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// Options settle what would otherwise be worked out. The zero value settles nothing.
type Options struct {
	Separator byte
	Mark      Mark
	Header    int // the header's line, or NoHeader
	CodePage  encoding.Encoding
}

// NoHeader as Options.Header says that the first row is data.
const NoHeader = -1

// A Table is a file whose form is known, with the columns that were asked for.
type Table struct {
	Storage
	Separator byte
	Mark      Mark  // may be settled by a later cell
	Columns   []int // the position of each column asked for

	header   []string
	headerAt int // its line, or 0
	dataFrom int // the first line that may hold data
	width    int // the cells of a data row
	rows     *scanner

	legacy       bool // the sample is not valid UTF-8
	leansToPoint bool // a cell such as 1.234 settles the mark
}

// Open works out the form of a file. A column is a name, or @N for the Nth.
func Open(r io.Reader, columns []string, o Options) (*Table, error) {
	in, storage, err := Decode(r, o.CodePage)
	if err != nil {
		return nil, err
	}
	head, err := peek(in, sampleSize)
	if err != nil {
		return nil, err
	}
	if len(head) == sampleSize {
		if head = head[:bytes.LastIndexByte(head, '\n')+1]; len(head) == 0 {
			return nil, fmt.Errorf("line 1: %w", errTooLong)
		}
	}
	t := &Table{Storage: storage, Mark: o.Mark, legacy: !utf8.Valid(head)}
	rows, err := t.lay(head, columns, o)
	if err != nil {
		return nil, err
	}
	if t.Mark == Undecided {
		t.Mark = t.findMark(rows)
	}
	t.rows = newScanner(in, t.Separator)
	return t, nil
}

// A Kind is what a row is to its table.
type Kind int

// The kinds of row.
const (
	Other Kind = iota // a title, or blank
	Header
	Data
	Total // shaped like data, but labelled as a total of other rows
)

// Next returns the next row, or io.EOF. A data row has every column asked for.
func (t *Table) Next() (*Row, Kind, error) {
	row, err := t.rows.scan()
	switch {
	case err != nil:
		return nil, Other, err
	case row.Line == t.headerAt:
		return row, Header, nil
	case row.Line < t.dataFrom || row.Blank():
		return row, Other, nil
	case len(row.Cells) != t.width:
		return nil, Other, fmt.Errorf("line %d: the number of cells is %d, not %d: quote any cell that holds %q, or pass --sep or --header",
			row.Line, len(row.Cells), t.width, t.Separator)
	case t.isTotal(row):
		return row, Total, nil
	}
	return row, Data, nil
}

var totalLabel = regexp.MustCompile(`(?i)^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totale|totaal|итого|合计|合計):?$`)

// isTotal looks at the first cell that holds anything. Most rows are told by one byte.
func (t *Table) isTotal(row *Row) bool {
	for _, cell := range row.Cells {
		if cell != "" {
			return len(cell) < 16 && (cell[0] >= utf8.RuneSelf || strings.IndexByte("gst", cell[0]|0x20) >= 0) &&
				totalLabel.MatchString(strings.TrimSpace(t.Unicode(cell)))
		}
	}
	return false
}

// Number returns the ith column asked for as plain text for fixed.Parse.
func (t *Table) Number(row *Row, i int) (string, error) {
	cell := row.Cells[t.Columns[i]]
	if t.Mark == Point && isPlain(cell) {
		return cell, nil
	}
	cell = t.Unicode(cell)
	plain, err := t.Mark.Read(cell)
	if err == errAmbiguous && t.leansToPoint && !strings.Contains(cell, ",") {
		t.Mark = Point
		plain, err = t.Mark.Read(cell)
	}
	if err != nil {
		return "", fmt.Errorf("line %d, %s: %w", row.Line, t.Describe(i, cell), err)
	}
	return plain, nil
}

// Describe names the ith column asked for, and a value in it.
func (t *Table) Describe(i int, cell string) string {
	column := t.Columns[i]
	name := fmt.Sprint("@", column+1)
	if column < len(t.header) && t.header[column] != "" {
		name = t.header[column]
	}
	if len(cell) > 100 {
		cell = strings.ToValidUTF8(cell[:100], "") + "…"
	}
	return fmt.Sprintf("column %s, value %q", name, cell)
}

// Has reports whether the header has a column of this name.
func (t *Table) Has(name string) bool { return len(matches(t.header, name)) > 0 }

// Name returns a column's name as a cell of this file.
func (t *Table) Name(name string) ([]byte, error) {
	if strings.ContainsAny(name, "\"\r\n"+string(rune(t.Separator))) {
		name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	if !t.legacy {
		return []byte(name), nil
	}
	cell, err := t.codePage.NewEncoder().Bytes([]byte(name))
	if err != nil {
		return nil, fmt.Errorf("the file's code page cannot hold the name %q: pass --encoding, or another --as", name)
	}
	return cell, nil
}

// Extend splits a header or data row where its new last cell goes. start is the row's
// own bytes, and the cell needs this many separators before it.
func (t *Table) Extend(row *Row) (start []byte, separators int, end []byte) {
	start = withoutLineEnd(row.Raw)
	return start, max(t.width, len(t.header)) - len(row.Cells) + 1, row.Raw[len(start):]
}

// AppendNumber appends a plain number as a cell of this file.
func (t *Table) AppendNumber(b, plain []byte) []byte {
	point := bytes.IndexByte(plain, '.')
	if point >= 0 && t.Mark == Undecided {
		t.Mark = Point // so that one file never gets both
	}
	if point < 0 || t.Mark == Point {
		return append(b, plain...)
	}
	quote := ""
	if t.Separator == ',' {
		quote = `"`
	}
	b = append(append(append(b, quote...), plain[:point]...), ',')
	return append(append(b, plain[point+1:]...), quote...)
}

// findMark asks the columns in use first, and then others that hold only numbers.
func (t *Table) findMark(rows []Row) Mark {
	vote := func(column int) (m Mark, numeric bool) {
		numeric = true
		for _, row := range rows {
			if row.Line >= t.dataFrom && len(row.Cells) == t.width {
				_, err := m.Read(t.Unicode(row.Cells[column]))
				numeric = numeric && (err == nil || err == ErrEmpty || err == errAmbiguous)
			}
		}
		return m, numeric
	}
	for _, column := range t.Columns {
		if m, _ := vote(column); m != Undecided {
			return m
		}
	}
	var votes []Mark
	for column := range t.width {
		if m, numeric := vote(column); numeric && m != Undecided && !slices.Contains(votes, m) {
			votes = append(votes, m)
		}
	}
	// Where commas separate, 1.234 is the decimal that any program would take it for. But
	// 1,234 stays in doubt, as does 1.234 among the separators that go with decimal commas.
	t.leansToPoint = t.Separator == ',' && !t.anyCell(rows, ",")
	if t.leansToPoint && t.anyCell(rows, ".") {
		return Point
	}
	if len(votes) == 1 {
		return votes[0]
	}
	return Undecided
}

// anyCell reports whether a sampled cell of a column in use contains text.
func (t *Table) anyCell(rows []Row, text string) bool {
	return slices.ContainsFunc(rows, func(row Row) bool {
		return row.Line >= t.dataFrom && len(row.Cells) == t.width &&
			slices.ContainsFunc(t.Columns, func(c int) bool { return strings.Contains(row.Cells[c], text) })
	})
}
