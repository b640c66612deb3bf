package table

import (
	"errors"
	"fmt"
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
	line    int // where it starts, counting from 1
	text    string
	cells   []string
	mayJoin bool // a cell with a stray quote holds the separator, so it may be two cells
}

// cell returns "" for a column that the row leaves off.
func (r record) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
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

// rowLength returns the length of the first row of text, with its line end, and whether more
// text would leave that unchanged. A row goes on past a line end only in a well-quoted cell.
func rowLength(text string, separator byte) (n int, complete bool) {
	n, complete = endOfLine(text, 0)
	if strings.Count(text[:n], `"`)%2 == 0 { // an open cell would leave an odd number
		return n, complete
	}
	for at := 0; ; {
		_, length, ok := firstCell(text[at:], separator)
		end := at + length
		switch {
		case !ok: // the row ends with the line on which this cell opens
			n, complete = endOfLine(text, at)
			return n, complete && end < len(text)
		case end == len(text) || text[end] == '\n':
			return endOfLine(text, end)
		}
		at = end + 1
	}
}

// endOfLine returns the place after the next line feed, or the end of text if there is none.
func endOfLine(text string, at int) (end int, found bool) {
	line, _, found := strings.Cut(text[at:], "\n")
	return min(at+len(line)+1, len(text)), found
}

// split splits a record's text into its cells, using the room that they had.
func (r *record) split(separator byte) error {
	r.cells, r.mayJoin = r.cells[:0], false
	sawStray := false
	for rest := strings.TrimRight(r.text, "\r\n"); ; {
		cell, n, ok := firstCell(rest, separator)
		switch {
		case !ok:
			cell, n, ok = strayCell(rest, separator)
			sawStray = true
			r.mayJoin = r.mayJoin || strings.IndexByte(cell, separator) >= 0
		case sawStray && n == len(cell) && strings.HasSuffix(cell, `"`):
			ok = false // the stray cell ended too soon, as "Club "North", Leeds" would
		}
		if !ok {
			return fmt.Errorf("line %d: %w", r.line, errBadQuote)
		}
		r.cells = append(r.cells, cell)
		if n == len(rest) {
			return nil
		}
		rest = rest[n+1:]
	}
}

// firstCell returns the first cell of text, and how much of text it has read. It fails if the
// cell opens with a quote and is not well quoted. In any other cell, as in 12" pipe, a quote is text.
func firstCell(text string, separator byte) (cell string, n int, ok bool) {
	open := skipBlanks(text, 0, separator)
	if open == len(text) || text[open] != '"' || open > 0 && separator <= ' ' {
		for n < len(text) && text[n] != separator && text[n] != '\n' {
			n++
		}
		return text[:n], n, true
	}
	end := open
	for end < len(text) && text[end] == '"' { // a doubled quote closes the cell and reopens it
		inner := strings.IndexByte(text[end+1:], '"')
		if inner < 0 {
			return "", len(text), false
		}
		end += inner + 2
	}
	n, ok = endOfCell(text, end, separator)
	return strings.ReplaceAll(text[open+1:end-1], `""`, `"`), n, ok
}

// strayCell is firstCell for a quoted cell whose own quotes are not doubled, such as
// "Club "North"". It runs to the first quote at which a cell can end.
func strayCell(text string, separator byte) (cell string, n int, ok bool) {
	open := strings.IndexByte(text, '"')
	for at := open + 1; at < len(text); at++ {
		if n, ok = endOfCell(text, at+1, separator); ok && text[at] == '"' {
			return strings.ReplaceAll(text[open+1:at], `""`, `"`), n, true
		}
	}
	return "", 0, false
}

// endOfCell passes the blanks at text[at], and reports whether a cell ends there.
func endOfCell(text string, at int, separator byte) (end int, ok bool) {
	end = skipBlanks(text, at, separator)
	return end, end == len(text) || text[end] == separator || text[end] == '\n'
}

// The last two bytes are those of a no-break space.
var isBlank = [256]bool{' ': true, '\t': true, '\r': true, 0xc2: true, 0xa0: true}

func skipBlanks(text string, at int, separator byte) int {
	for at < len(text) && text[at] != separator && isBlank[text[at]] {
		at++
	}
	return at
}
