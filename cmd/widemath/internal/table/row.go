package table

import (
	"encoding/csv"
	"errors"
	"strings"
)

// MaxRow is the size in bytes of the longest row that is read.
const MaxRow = 1 << 20

var (
	errTooLong  = errors.New("the row is longer than 1 MiB, or a quote is never closed")
	errBadQuote = errors.New("a quote is never closed, or text follows it")
)

// A record is one row, split into cells that are in the file's code page.
type record struct {
	line  int // where it starts, counting from 1
	text  string
	cells []string
}

// cellAt returns a cell, or "" if the row ends before it.
func cellAt(cells []string, column int) string {
	if column < len(cells) {
		return cells[column]
	}
	return ""
}

// filled returns the number of cells up to the last that holds anything.
func filled(cells []string) int {
	for len(cells) > 0 && strings.TrimSpace(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	return len(cells)
}

func withoutLineEnd(row string) string {
	for len(row) > 0 && (row[len(row)-1] == '\n' || row[len(row)-1] == '\r') {
		row = row[:len(row)-1]
	}
	return row
}

// rowLength returns the length of the first row of text, with its line end, or reports
// that text ends before the row does. A row goes on past a line end only within a quoted
// cell, and not after a stray quote such as that of 12" pipe.
func rowLength(text string, separator byte) (n int, complete bool) {
	n = strings.IndexByte(text, '\n') + 1
	if n == 0 {
		return len(text), false
	}
	if strings.Count(text[:n], `"`)%2 == 0 { // an open cell would leave an odd number
		return n, true
	}
	at := 0 // the start of a cell
	for {
		for separator > ' ' && at < len(text) && (text[at] == ' ' || text[at] == '\t') {
			at++
		}
		if at < len(text) && text[at] == '"' {
			at = afterQuoted(text, at)
		} else {
			for at < len(text) && text[at] != separator && text[at] != '"' && text[at] != '\n' {
				at++
			}
		}
		if at == len(text) || text[at] != separator {
			break
		}
		at++
	}
	rest := strings.IndexByte(text[at:], '\n')
	if rest < 0 {
		return len(text), false
	}
	return at + rest + 1, true
}

// afterQuoted returns the end of the quoted cell that opens at text[at].
func afterQuoted(text string, at int) int {
	for at < len(text) && text[at] == '"' { // a doubled quote closes and reopens it
		inner := strings.IndexByte(text[at+1:], '"')
		if inner < 0 {
			return len(text)
		}
		at += inner + 2
	}
	return at
}

// splitRow appends the cells of one row, as rowLength cut it.
func splitRow(cells []string, row string, separator byte) ([]string, error) {
	rest := withoutLineEnd(row)
	for before := len(cells); ; {
		cell, n, ok := firstCell(rest, separator)
		if !ok {
			lax, err := splitLax(row, separator)
			return append(cells[:before], lax...), err
		}
		cells = append(cells, cell)
		if n == len(rest) {
			return cells, nil
		}
		rest = rest[n+1:]
	}
}

// firstCell returns a row's first cell and the length of its text, if it is well formed.
func firstCell(row string, separator byte) (cell string, n int, ok bool) {
	if !strings.HasPrefix(row, `"`) {
		for n < len(row) && row[n] != separator && row[n] != '"' {
			n++
		}
		return row[:n], n, n == len(row) || row[n] == separator
	}
	n = afterQuoted(row, 0)
	if strings.Count(row[:n], `"`)%2 != 0 || n < len(row) && row[n] != separator {
		return "", 0, false
	}
	return strings.ReplaceAll(row[1:n-1], `""`, `"`), n, true
}

// splitLax splits a row with stray quotes, or spaces around them, where it has one reading.
func splitLax(row string, separator byte) ([]string, error) {
	cells, err := newCSV(row, separator).Read()
	oneLine := !strings.Contains(strings.TrimSpace(row), "\n")
	paired := strings.Count(row, `"`)%2 == 0
	switch {
	case errors.Is(err, csv.ErrBareQuote), errors.Is(err, csv.ErrQuote) && paired && oneLine:
		lax := newCSV(dropSpaceAfterQuotes(withoutLineEnd(row), separator)+"\n", separator)
		lax.LazyQuotes = true
		cells, err = lax.Read()
		if err == nil && strings.HasSuffix(cells[len(cells)-1], "\n") { // the last cell is still open
			return nil, errBadQuote
		}
	case errors.Is(err, csv.ErrQuote):
		return nil, errBadQuote
	}
	return cells, err
}

func newCSV(row string, separator byte) *csv.Reader {
	r := csv.NewReader(strings.NewReader(row))
	r.Comma = rune(separator)
	r.TrimLeadingSpace = separator > ' '
	return r
}

// dropSpaceAfterQuotes drops the spaces between a quote and the end of its cell.
func dropSpaceAfterQuotes(row string, separator byte) string {
	parts := strings.Split(row, `"`)
	for i := 1; i < len(parts); i++ {
		rest := strings.TrimLeft(parts[i], " ")
		endsRow := rest == "" && i == len(parts)-1
		if endsRow || strings.IndexAny(rest, "\r\n"+string(rune(separator))) == 0 {
			parts[i] = rest
		}
	}
	return strings.Join(parts, `"`)
}
