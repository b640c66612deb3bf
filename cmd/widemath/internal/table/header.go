package table

import (
	"fmt"
	"slices"
	"strings"
)

// A header is guessed from among this many rows.
const mostTitles = 100

// findHeader returns the place in the sample of the table's first row, and whether that is a header.
func (f *File) findHeader(s sample, request Request) (first int, isHeader bool, err error) {
	if given := f.Options.Header; given == NoHeader {
		return 0, false, nil
	} else if given > 0 {
		first = slices.IndexFunc(s.rows, func(r record) bool { return r.line == given })
		if first < 0 {
			err = fmt.Errorf("no row starts on line %d, which --header names", given)
		}
		return first, true, err
	}
	var used []int
	var names []string
	for n, column := range append(slices.Clip(request.Columns), request.Key) {
		i, numbered := position(column)
		if !numbered && column != "" {
			names = append(names, column)
		} else if numbered && 0 <= i && i < s.width && n < len(request.Columns) {
			used = append(used, i)
		}
	}
	if names != nil {
		if first = f.headerWith(s.rows, names); first >= 0 {
			return first, true, nil
		}
		used = nil // the best guess will serve for a list of the columns
	}
	first, isHeader, err = f.guessHeader(s, used)
	if err != nil && used == nil {
		return s.firstOfWidth(), true, nil
	}
	return first, isHeader, err
}

// headerWith returns the row that holds every name, or −1. A line above the table may hold
// them too, so of such rows it takes the last that stands above the first number.
func (f *File) headerWith(rows []record, names []string) int {
	var found []int     // the rows that hold the names
	var columns [][]int // and where each holds them
	for i := 0; i < len(rows) && (found == nil || i <= found[0]+mostTitles); i++ {
		for n, at := range slices.Backward(found) {
			if f.hasAmountIn(rows[i], columns[n]) {
				return at
			}
		}
		var places []int
		header := f.names(rows[i].cells)
		for _, name := range names {
			if same := matches(header, name); same != nil {
				places = append(places, same[0])
			}
		}
		if len(places) == len(names) && (found == nil || f.isBetterHeader(rows[i].cells, rows[found[len(found)-1]].cells, len(names))) {
			found, columns = append(found, i), append(columns, places)
		}
	}
	if found == nil {
		return -1
	}
	return found[0]
}

// isBetterHeader compares two rows that hold so many names.
func (f *File) isBetterHeader(later, earlier []string, names int) bool {
	if filled(later) > filled(earlier) {
		return f.allNames(later) || filled(earlier) <= names
	}
	return filled(later) == filled(earlier) && f.allNames(later) && !slices.Equal(later, earlier)
}

func (f *File) hasAmountIn(r record, columns []int) bool {
	return slices.ContainsFunc(columns, func(c int) bool { return f.isAmount(r.cell(c)) })
}

// firstOfWidth is the guess at a header where the cells give no better one.
func (s sample) firstOfWidth() int {
	return max(0, slices.IndexFunc(s.rows, func(r record) bool { return len(r.cells) == s.width }))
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
	return all(cells, func(cell string) bool { return strings.TrimSpace(cell) == "" || f.isName(cell) })
}

// guessHeader is findHeader by what the cells hold. No row that might be data is ever
// passed over in silence: it is either read, or the doubt is reported.
func (f *File) guessHeader(s sample, used []int) (first int, isHeader bool, err error) {
	top := s.rows[:min(len(s.rows), mostTitles)]
	count := func(r record, columns []int, is func(string) bool) int {
		return len(filter(columns, func(c int) bool { return is(r.cell(c)) }))
	}
	// The data begin, at the latest, with the first number in a column in use.
	latest := slices.IndexFunc(top, func(r record) bool {
		return count(r, used, f.isNumber) > 0 || used == nil && len(r.cells) == s.width && slices.ContainsFunc(r.cells, f.isNumber)
	})
	if latest < 0 {
		return s.firstOfWidth(), true, nil
	}
	// Unless that is a line such as Balance,100.00, above a full row of names that is wider.
	wide := slices.IndexFunc(top, func(r record) bool { return len(r.cells) >= s.width })
	if wide > latest && filled(top[wide].cells) > len(top[latest].cells) && f.allNames(top[wide].cells) {
		return wide, true, nil
	}
	var numeric []int // the columns of numbers, judged below that row if possible
	for c := range s.width {
		if slices.Contains(used, c) || all(s.rows[min(latest+1, len(s.rows)-1):], func(r record) bool { return IsNumber(f.Unicode(r.cell(c))) }) {
			numeric = append(numeric, c)
		}
	}
	hasNames := func(r record) bool { return count(r, numeric, f.isName) > 0 }
	for at := 0; ; at++ {
		r := top[at]
		hasNumbers, full := count(r, numeric, f.isNumber) > 0, filled(r.cells)
		// A spreadsheet pads a title to the full width. Such a row could also be data with
		// empty cells, so it is a title only if a header follows.
		short := len(r.cells) < s.width
		padded := 2*full <= s.width && slices.ContainsFunc(top[min(at+1, latest):latest], hasNames)
		switch {
		case at+1 == latest && len(r.cells) == 1 && short && s.separator == ',' &&
			all(s.rows[latest:], func(r record) bool { return isFigure(r.cells[0]) && f.isNumber(strings.Join(r.cells, ",")) }):
			return 0, false, fmt.Errorf("line %d may be a title, or the header of one column whose numbers hold commas: if it is the header, pass --header %[1]d", r.line)
		case at < latest && (padded || short && (!hasNumbers || s.width > 2*full)): // a title
		case hasNames(r) && hasNumbers:
			return 0, false, fmt.Errorf("line %d may be the header or data: pass --header %[1]d if it is the header, or --header none", r.line)
		default:
			return at, hasNames(r), nil
		}
	}
}
