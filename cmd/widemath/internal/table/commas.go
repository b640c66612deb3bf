package table

import (
	"fmt"
	"slices"
	"strings"
)

// An unquoted 1,200.50 is two cells. Mostly that makes its row too wide, but not where the
// cell that it pushes out is empty, or where rows may be short. This file finds such rows.

// joints are where a number may have been split, and which rows have room for that.
type joints struct {
	columns []int // each may hold the first part
	above   int   // a row with more cells than this has room
}

var textColumn = lazyRegexp(`(?i)^$|note|memo|remark|comment|descr|detail|text|narrat|payee|categor`)

// splitAt reports whether two neighbouring cells read as one number. The second must look
// like thousands or cents, unless nothing says that its column holds numbers.
func (t *Table) splitAt(cells []string, column int) bool {
	left, right := cellAt(cells, column), cellAt(cells, column+1)
	n := len(right) - len(strings.TrimLeft(right, decimalDigits))
	if n == 0 || left == "" || !isDigit(left[len(left)-1]) {
		return false
	}
	return (n == 2 || n == 3 || t.holdsText(column+1)) && isAmount(t.Unicode(left+","+right))
}

// holdsText reports whether a column has no name, or one that goes with text.
func (t *Table) holdsText(column int) bool { return textColumn().MatchString(cellAt(t.header, column)) }

// findJoints looks at the rows of data in the sample. names is the number of cells in the
// line above them that may be their header, or 0.
func (t *Table) findJoints(data []record, names int) error {
	shortest, longest := t.width, 0
	for _, r := range data {
		shortest = min(shortest, len(r.cells))
		longest = max(longest, len(r.cells))
	}
	t.joints.above = shortest
	if 0 < names && names < shortest && !t.isWideByHabit(data) {
		t.joints.above = names
	}
	for column := range t.reach() + 1 {
		if longest > t.joints.above && !t.showsTwoNumbers(data, column, t.joints.above) {
			t.joints.columns = append(t.joints.columns, column)
		}
	}
	for _, column := range t.columns {
		at := slices.IndexFunc(data, func(r record) bool { return t.spillsOver(r.cells, column) })
		if at >= 0 && !t.showsTwoNumbers(data, column, 0) {
			return t.splitError(data[at], column)
		}
	}
	return nil
}

// isWideByHabit reports whether the rows are wider than their header for another reason
// than a split number: one of them has none, or the cell that it would push out is in use.
func (t *Table) isWideByHabit(data []record) bool {
	return slices.Contains(t.columns, len(t.header)-1) || slices.ContainsFunc(data, func(r record) bool {
		for column := range r.cells {
			if t.splitAt(r.cells, column) {
				return false
			}
		}
		return true
	})
}

// showsTwoNumbers reports whether some row has a whole number in this column and a number in
// the next that cannot be one: they do not join, or the row has no more cells than roomless.
func (t *Table) showsTwoNumbers(data []record, column, roomless int) bool {
	return slices.ContainsFunc(data, func(r record) bool {
		left, right := cellAt(r.cells, column), cellAt(r.cells, column+1)
		return !strings.Contains(left, ".") && t.isAmount(left) && t.isAmount(right) &&
			(len(r.cells) <= roomless || !t.splitAt(r.cells, column))
	})
}

// spillsOver finds the split that leaves a row as wide as its header: 1,000.00, or
// 1,200.50 with its second part under a name such as Note.
func (t *Table) spillsOver(cells []string, column int) bool {
	right := cellAt(cells, column+1)
	return strings.IndexByte(right, '.') == 3 && t.splitAt(cells, column) &&
		(right[0] == '0' || t.header != nil && t.holdsText(column+1))
}

// findSplit returns the column at which a row may hold a split number, or −1.
func (t *Table) findSplit(cells []string) int {
	if len(cells) > t.joints.above {
		for _, column := range t.joints.columns {
			if t.splitAt(cells, column) {
				return column
			}
		}
	}
	return -1
}

func (t *Table) splitError(r record, column int) error {
	return fmt.Errorf("line %d: %q may be one number or two cells: quote it if it is one, or pass --sep , if the comma separates cells",
		r.line, t.Unicode(r.cells[column]+","+r.cells[column+1]))
}
