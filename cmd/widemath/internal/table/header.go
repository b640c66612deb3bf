package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A header is guessed from among this many rows.
const mostTitles = 100

// findHeader returns the header's place in the sample, or −1, and the place where data may begin.
func (f *File) findHeader(s sample, request Request) (at, first int, err error) {
	switch given := f.Options.Header; {
	case given == NoHeader:
		return -1, 0, nil
	case given > 0:
		at = slices.IndexFunc(s.rows, func(r record) bool { return r.line == given })
		if at < 0 {
			return 0, 0, fmt.Errorf("no row starts on line %d, which --header names", given)
		}
		return at, at + 1, nil
	}

	var used []int
	var names []string
	for _, column := range request.Columns {
		i, numbered := position(column)
		if !numbered {
			names = append(names, column)
		} else if 0 <= i && i < s.width {
			used = append(used, i)
		}
	}
	if _, numbered := position(request.Key); request.Key != "" && !numbered {
		names = append(names, request.Key)
	}
	if names != nil {
		at = f.headerWith(s.rows, names)
		if at >= 0 {
			return at, at + 1, nil
		}
		used = nil // the best guess will serve for a list of the columns
	}
	top := s.rows[:min(len(s.rows), mostTitles)]
	at, first, err = f.guessHeader(s, top, used)
	if err != nil && used == nil {
		at = firstOfWidth(top, s.width)
		return at, at + 1, nil
	}
	return at, first, err
}

// headerWith returns the row that holds every name, or −1. A line above the table may hold
// them too, so of such rows it takes the last that stands above the first number.
func (f *File) headerWith(rows []record, names []string) int {
	type candidate struct {
		at      int
		columns []int // of the names
	}
	var candidates []candidate
	for i, r := range rows {
		for _, c := range slices.Backward(candidates) {
			if f.hasAmountIn(r, c.columns) {
				return c.at
			}
		}
		if candidates != nil && i > candidates[0].at+mostTitles {
			break
		}
		columns := f.placesOf(names, r.cells)
		if columns != nil && (candidates == nil || f.isBetterHeader(r.cells, rows[candidates[len(candidates)-1].at].cells, len(names))) {
			candidates = append(candidates, candidate{at: i, columns: columns})
		}
	}
	if candidates == nil {
		return -1
	}
	return candidates[0].at
}

// isBetterHeader compares two rows that hold so many names.
func (f *File) isBetterHeader(later, earlier []string, names int) bool {
	if filled(later) > filled(earlier) {
		return f.allNames(later) || filled(earlier) <= names
	}
	return filled(later) == filled(earlier) && f.allNames(later) && !slices.Equal(later, earlier)
}

// placesOf returns the column of each name, or nil if a row lacks one.
func (f *File) placesOf(names, cells []string) (columns []int) {
	header := f.names(cells)
	for _, name := range names {
		found := matches(header, name)
		if found == nil {
			return nil
		}
		columns = append(columns, found[0])
	}
	return columns
}

func (f *File) hasAmountIn(r record, columns []int) bool {
	return slices.ContainsFunc(columns, func(c int) bool { return f.isAmount(cellAt(r.cells, c)) })
}

// firstOfWidth is the guess at a header where the cells give no better one.
func firstOfWidth(rows []record, width int) int {
	return slices.IndexFunc(rows, func(r record) bool { return len(r.cells) == width })
}

// lazyRegexp spares most runs the compiling of a pattern that they never use.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var (
	// What stands in a cell for a missing number, or starts like one, is no name.
	notName = lazyRegexp(`(?i)^(|n/?a|nan|null|none|nil|[+-]?inf(inity)?|#[a-z/0]+[!?]?|[-–—.?]+|[-+−(\p{Sc}]+ ?\d.*|\d[\d.,]*\PL*|\d[\d.,]*\pL?)$`)
	// And 2025 USD is a name, though it reads as an amount.
	yearAndUnit = lazyRegexp(`^\s*((19|20)\d\d ?\pL+|\pL+ ?(19|20)\d\d)\s*$`)
)

func (f *File) isNumber(cell string) bool {
	return f.isAmount(cell) && !yearAndUnit().MatchString(cell)
}

func (f *File) isName(cell string) bool {
	return !f.isNumber(cell) && !notName().MatchString(strings.TrimSpace(f.Unicode(cell)))
}

// allNames reports whether each cell is a name or is empty.
func (f *File) allNames(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" && !f.isName(cell) })
}

// guessHeader is findHeader by what the cells hold. No row that might be data is ever
// passed over in silence: it is either read, or the doubt is reported.
func (f *File) guessHeader(s sample, top []record, used []int) (at, first int, err error) {
	// The data begin, at the latest, with the first number in a column in use.
	latest := slices.IndexFunc(top, func(r record) bool {
		for i, cell := range r.cells {
			if (used == nil && len(r.cells) == s.width || slices.Contains(used, i)) && f.isNumber(cell) {
				return true
			}
		}
		return false
	})
	if latest < 0 {
		at = firstOfWidth(top, s.width)
		return at, at + 1, nil
	}
	if at = f.headerBelowFigures(top, latest, s.width); at >= 0 {
		return at, at + 1, nil
	}
	numeric := make([]bool, s.width) // the columns of numbers, judged below that row if possible
	below := s.rows[min(latest+1, len(s.rows)-1):]
	for i := range numeric {
		numeric[i] = slices.Contains(used, i) || !slices.ContainsFunc(below, func(r record) bool { return !IsNumber(f.Unicode(cellAt(r.cells, i))) })
	}
	count := func(r record, is func(string) bool) (n int) {
		for i, cell := range r.cells {
			if i < s.width && numeric[i] && is(cell) {
				n++
			}
		}
		return n
	}
	for at := 0; ; at++ {
		r := top[at]
		names, numbers, full := count(r, f.isName), count(r, f.isNumber), filled(r.cells)
		// A spreadsheet pads a title to the full width. Such a row could also be data with
		// empty cells, so it is a title only if a header follows.
		short := len(r.cells) < s.width && full < s.width
		padded := 2*full <= s.width && slices.ContainsFunc(top[min(at+1, latest):latest], func(r record) bool { return count(r, f.isName) > 0 })
		switch {
		case at+1 == latest && len(r.cells) == 1 && short && s.separator == ',' && f.allOneNumber(s.rows[latest:]):
			return 0, 0, fmt.Errorf("line %d may be a title, or the header of one column whose numbers hold commas: if it is the header, pass --header %[1]d", r.line)
		case at < latest && (padded || short && (numbers == 0 || s.width > 2*full)):
		case names > 0 && numbers > 0:
			return 0, 0, fmt.Errorf("line %d may be the header or data: pass --header %[1]d or --header none", r.line)
		case names > 0:
			return at, at + 1, nil
		default:
			return -1, at, nil
		}
	}
}

// headerBelowFigures finds a header under lines such as Balance,100.00, the first of which
// is top[figures]: a full row of names with only narrower rows above it. It returns −1 for none.
func (f *File) headerBelowFigures(top []record, figures, width int) int {
	at := slices.IndexFunc(top, func(r record) bool { return len(r.cells) >= width })
	if at <= figures || filled(top[at].cells) < len(top[figures].cells)+1 || !f.allNames(top[at].cells) {
		return -1
	}
	return at
}

// allOneNumber reports whether each row is a number that its commas have split.
func (f *File) allOneNumber(rows []record) bool {
	return !slices.ContainsFunc(rows, func(r record) bool { return !f.isNumber(strings.Join(r.cells, ",")) })
}
