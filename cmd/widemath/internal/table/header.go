package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A header is looked for among this many rows.
const mostTitles = 100

// findHeader returns the header's place in the sample, or −1. With none, it sets where
// the data begin.
func (t *Table) findHeader(s sample, columns []string, given int) (int, error) {
	top := s.rows[:min(len(s.rows), mostTitles)]
	switch {
	case given == NoHeader:
		t.dataFrom = s.rows[0].Line
		return -1, nil
	case given > 0:
		if at := slices.IndexFunc(s.rows, func(r Row) bool { return r.Line == given }); at >= 0 {
			return at, nil
		}
		return 0, fmt.Errorf("no row starts on line %d, which --header names", given)
	}

	// The first row that holds every name is the header, unless it is a title that
	// repeats them.
	var used []int
	var names []string
	for _, column := range columns {
		if i, numbered := position(column); !numbered {
			names = append(names, column)
		} else if 0 <= i && i < s.width {
			used = append(used, i)
		}
	}
	if names != nil {
		holds := func(r Row) bool {
			header := t.names(r)
			return !slices.ContainsFunc(names, func(name string) bool { return matches(header, name) == nil })
		}
		at := slices.IndexFunc(top, holds)
		if at >= 0 && at+1 < len(top) && filled(top[at].Cells) <= len(names) && filled(top[at+1].Cells) > len(names) && holds(top[at+1]) {
			at++
		}
		if at >= 0 {
			return at, nil
		}
		used = nil // the best guess will serve for a list of the columns
	}
	at, err := t.guessHeader(s, top, used)
	if err != nil && (names != nil || used == nil) {
		return firstOfWidth(top, s.width), nil
	}
	return at, err
}

// firstOfWidth is the guess at a header where the cells give no better one.
func firstOfWidth(rows []Row, width int) int {
	return slices.IndexFunc(rows, func(r Row) bool { return len(r.Cells) == width })
}

// What stands in a cell for a missing number, or starts like one, is no name.
var notName = regexp.MustCompile(`(?i)^(|n/?a|nan|null|none|nil|[+-]?inf(inity)?|#[a-z/0]+[!?]?|[-–—.?]+|[-+−(\p{Sc}]+ ?\d.*|\d[\d.,]*\PL*|\d[\d.,]*\pL?)$`)

func (t *Table) isNumber(cell string) bool { return IsNumber(t.Unicode(cell)) }

func (t *Table) isName(cell string) bool {
	return !t.isNumber(cell) && !notName.MatchString(strings.TrimSpace(t.Unicode(cell)))
}

// guessHeader goes by what the cells hold. No row that might be data is ever passed
// over in silence: it is either read, or the doubt is reported.
func (t *Table) guessHeader(s sample, top []Row, used []int) (int, error) {
	// The data begin, at the latest, with the first number in a column in use.
	first := slices.IndexFunc(top, func(r Row) bool {
		for i, cell := range r.Cells {
			if (used == nil && len(r.Cells) == s.width || slices.Contains(used, i)) && t.isNumber(cell) {
				return true
			}
		}
		return false
	})
	if first < 0 {
		return firstOfWidth(top, s.width), nil
	}
	numeric := make([]bool, s.width) // the columns of numbers, judged below that row if possible
	for i := range numeric {
		below := s.rows[min(first+1, len(s.rows)-1):]
		numeric[i] = slices.Contains(used, i) || !slices.ContainsFunc(below, func(r Row) bool { return i >= len(r.Cells) || !t.isNumber(r.Cells[i]) })
	}
	count := func(r Row, is func(string) bool) (n int) {
		for i, cell := range r.Cells {
			if i < s.width && numeric[i] && is(cell) {
				n++
			}
		}
		return n
	}
	for at := 0; ; at++ {
		r := top[at]
		names, numbers, full := count(r, t.isName), count(r, t.isNumber), filled(r.Cells)
		// A spreadsheet pads a title to the full width. Such a row could also be data with
		// empty cells, so it is a title only if a header follows.
		short := len(r.Cells) < s.width && full < s.width
		padded := 2*full <= s.width && slices.ContainsFunc(top[min(at+1, first):first], func(r Row) bool { return count(r, t.isName) > 0 })
		switch {
		case at+1 == first && len(r.Cells) == 1 && short && s.separator == ',' && t.allOneNumber(s.rows[first:]):
			return 0, fmt.Errorf("line %d may be a title, or the header of one column whose numbers hold commas: if it is the header, pass --header %[1]d", r.Line)
		case at < first && (padded || short && (numbers == 0 || s.width > 2*full)):
		case names > 0 && numbers > 0:
			return 0, fmt.Errorf("line %d may be the header or data: pass --header %[1]d or --header none", r.Line)
		case names > 0:
			return at, nil
		default:
			t.dataFrom = r.Line
			return -1, nil
		}
	}
}

// allOneNumber reports whether each row is a number that its commas have split.
func (t *Table) allOneNumber(rows []Row) bool {
	return !slices.ContainsFunc(rows, func(r Row) bool { return !t.isNumber(strings.Join(r.Cells, ",")) })
}
