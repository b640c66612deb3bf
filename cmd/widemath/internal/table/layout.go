package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// A ColumnError reports a column that was asked for and that the file does not have.
type ColumnError struct{ message string }

// Error names the column, and those that exist.
func (e *ColumnError) Error() string { return e.message }

// A sample is the rows at the start of a file that are not blank, as one separator
// splits them.
type sample struct {
	separator byte
	rows      []Row
	width     int // the commonest number of cells, or of those the greatest
	agreeing  int // the rows of that width, or 0 if it is 1
	err       error
}

var declaration = regexp.MustCompile(`(?i)^"?sep=([,;\t|: ~^])"?\r?\n`) // Excel's first line

func split(head []byte, separator byte) sample {
	s, counts := sample{separator: separator}, map[int]int{}
	for rows := newScanner(bufio.NewReaderSize(bytes.NewReader(head), len(head)+1), separator); len(s.rows) < sampleRows; {
		row, err := rows.scan()
		if s.err = err; err != nil {
			break
		}
		if !row.Blank() && !(row.Line == 1 && declaration.Match(row.Raw)) {
			s.rows = append(s.rows, Row{Line: row.Line, Cells: slices.Clone(row.Cells)})
			counts[len(row.Cells)]++
		}
	}
	for width, n := range counts {
		// Titles have no separator, and can outnumber the rows of a short table.
		if width > 1 && (n > s.agreeing || n == s.agreeing && width > s.width) {
			s.width, s.agreeing = width, n
		}
	}
	s.width = max(s.width, 1)
	return s
}

// bestSplit tries the comma last, since it also occurs within numbers and text.
func bestSplit(head []byte, given byte) sample {
	if m := declaration.FindSubmatch(head); given == 0 && m != nil {
		given = m[1][0]
	}
	if given != 0 {
		return split(head, given)
	}
	best := sample{agreeing: -1}
	for _, separator := range []byte("\t;|,") {
		s := split(head, separator)
		if n := len(s.rows); n > 0 && len(s.rows[n-1].Cells) == 1 && 2*s.agreeing < n {
			s.width, s.agreeing = 1, 0 // only a title holds it
		}
		if s.agreeing > best.agreeing || best.agreeing == 0 {
			best = s
		}
	}
	return best
}

// lay finds the separator, the header and the columns, and returns the sampled rows.
func (t *Table) lay(head []byte, columns []string, o Options) ([]Row, error) {
	s := bestSplit(head, o.Separator)
	if len(s.rows) == 0 {
		if s.err != nil && s.err != io.EOF {
			return nil, s.err
		}
		return nil, errors.New("the file is empty")
	}
	at, err := t.findHeader(s, columns, o.Header)
	if err != nil {
		return nil, err
	}
	t.Separator, t.width = s.separator, s.width
	if at >= 0 {
		t.header, t.headerAt, t.dataFrom = t.names(s.rows[at]), s.rows[at].Line, s.rows[at].Line+1
		// The header and the data may differ in the empty cells at their ends.
		used, data := filled(t.header), s.rows[at+1:]
		if t.width < used || t.width > len(t.header) && slices.ContainsFunc(data, func(r Row) bool { return filled(r.Cells) > len(t.header) }) {
			t.width = len(t.header)
		}
		if len(t.header) == 1 && s.separator == ',' && o.Separator == 0 && slices.ContainsFunc(data, func(r Row) bool { return len(r.Cells) > 1 }) {
			o.Separator = ';' // one column, whose commas are within its numbers
			return t.lay(head, columns, o)
		}
	}
	t.Columns = nil
	for _, column := range columns {
		i, err := t.locate(column)
		if err != nil {
			return nil, err
		}
		t.Columns = append(t.Columns, i)
	}
	if at < 0 && o.Separator == 0 && s.separator == ',' && s.width > 1 && slices.Max(t.Columns) == 0 &&
		!slices.ContainsFunc(s.rows, func(r Row) bool {
			_, ok := Point.read(strings.Join(r.Cells, ","))
			return !ok
		}) {
		return nil, fmt.Errorf("line %d: its commas may separate cells or thousands: pass --sep , for cells, or --sep ';' --decimal point", t.dataFrom)
	}
	return s.rows, nil
}

func (t *Table) names(row Row) (names []string) {
	for _, cell := range row.Cells {
		names = append(names, strings.TrimSpace(t.Unicode(cell)))
	}
	return names
}

// position returns N−1 for @N.
func position(column string) (int, bool) {
	number, marked := strings.CutPrefix(column, "@")
	n, err := strconv.Atoi(number)
	return n - 1, marked && err == nil
}

// matches returns the columns of this very name or, failing that, those that differ
// from it only in letter case, spaces, hyphens and underscores.
func matches(header []string, name string) (found []int) {
	fold := func(s string) string {
		return strings.Map(func(r rune) rune {
			if unicode.IsSpace(r) || r == '_' || r == '-' || unicode.Is(unicode.Cf, r) {
				return -1
			}
			return r
		}, cases.Fold().String(norm.NFKC.String(s)))
	}
	for _, form := range []func(string) string{strings.TrimSpace, fold} {
		for i, cell := range header {
			if cell != "" && form(cell) == form(name) {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

func (t *Table) locate(column string) (int, error) {
	found := matches(t.header, column)
	i, numbered := position(column)
	switch {
	case numbered && 0 <= i && i < t.width:
		return i, nil
	case numbered || len(found) == 1 && found[0] >= t.width:
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return 0, &ColumnError{fmt.Sprintf("more than one column is named %q: choose @%d or @%d", column, found[0]+1, found[1]+1)}
	}
	message := fmt.Sprintf("no column %q: the file has no header, and its columns are @1 to @%d", column, t.width)
	if t.header != nil {
		var list []string
		for i, name := range t.header {
			list = append(list, strings.TrimSpace(fmt.Sprintf("@%d %s", i+1, name)))
		}
		message = fmt.Sprintf("no column %q: the columns are %s", column, strings.Join(list, ", "))
	}
	if t.legacy {
		message += "; if these names look wrong, pass --encoding"
	}
	return 0, &ColumnError{message}
}
