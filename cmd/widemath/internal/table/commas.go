package table

import (
	"fmt"
	"slices"
	"strings"
)

// An unquoted 1,200.50 is two cells. Mostly that makes its row too wide, but not where the
// cell that it pushes out is empty, or where rows may be short. This file finds such rows.

// joints say where to look for a split number. The zero value looks nowhere.
type joints struct {
	above  int    // a row with more cells than this has room for one
	proven []bool // for each column up to the last in use, whether it and the next are known to hold two numbers
	text   []bool // for each column, whether it has no name, or one that goes with text
}

var textColumn = lazyRegexp(`(?i)^$|note|memo|remark|comment|descr|detail|text|narrat|payee|categor`)

// splitAt reports whether two neighbouring cells read as one number. The second must look
// like thousands or cents, unless nothing says that its column holds numbers.
func (t *Table) splitAt(r record, column int) bool {
	left, right := cellAt(r.cells, column), cellAt(r.cells, column+1)
	n := len(right) - len(strings.TrimLeft(right, decimalDigits))
	if n == 0 || left == "" || !isDigit(left[len(left)-1]) {
		return false
	}
	cents := n == 2
	thousands := n == 3 && len(left)-len(strings.TrimRight(left, decimalDigits)) <= 3
	otherDecimals := t.header == nil || n <= 4 && t.holdsText(column+1)
	if !cents && !thousands && !otherDecimals {
		return false
	}
	joined := left + "," + right
	return strings.Contains(r.text, joined) && t.isAmount(joined) // it is not there if either is in quotes
}

func (t *Table) holdsText(column int) bool {
	return column >= len(t.joints.text) || t.joints.text[column]
}

// findJoints looks at the rows of data in the sample. names is the number of cells in the
// line above them that may be their header, or 0.
func (t *Table) findJoints(data []record, names int) error {
	for _, name := range t.header {
		t.joints.text = append(t.joints.text, textColumn().MatchString(name))
	}
	shortest, longest := t.width, 0
	for _, r := range data {
		shortest = min(shortest, len(r.cells))
		longest = max(longest, len(r.cells))
	}
	t.joints.above = shortest
	if 0 < names && names < shortest && !t.isWideByHabit(data, names) {
		t.joints.above = names
	}
	for column := 0; column <= t.reach() && longest > t.joints.above; column++ {
		t.joints.proven = append(t.joints.proven, t.showsTwoNumbers(data, column, t.joints.above))
	}
	for _, column := range t.columns {
		at := slices.IndexFunc(data, func(r record) bool { return t.spillsOver(r, column) })
		if at >= 0 && !t.showsTwoNumbers(data, column, 0) {
			return t.splitError(data[at], column)
		}
	}
	return nil
}

// isWideByHabit reports whether the rows are wider than their header for another reason
// than split numbers: one of them has too few, or the cell that they would push out is in use.
func (t *Table) isWideByHabit(data []record, names int) bool {
	return slices.Contains(t.columns, len(t.header)-1) || slices.ContainsFunc(data, func(r record) bool {
		splits := 0
		for column := range r.cells {
			if t.splitAt(r, column) {
				splits++
			}
		}
		return splits == 0 || t.header == nil && splits < len(r.cells)-names
	})
}

// showsTwoNumbers reports whether some row has a whole number in this column and a number in
// the next that cannot be one: they do not join, or the row has no more cells than roomless.
func (t *Table) showsTwoNumbers(data []record, column, roomless int) bool {
	return slices.ContainsFunc(data, func(r record) bool {
		left, right := cellAt(r.cells, column), cellAt(r.cells, column+1)
		return !strings.Contains(left, ".") && t.isAmount(left) && t.isAmount(right) &&
			(len(r.cells) <= roomless || !t.splitAt(r, column))
	})
}

// spillsOver finds the split that leaves a row as wide as its header: 1,000.00, or
// 1,200.50 with its second part under a name such as Note.
func (t *Table) spillsOver(r record, column int) bool {
	right := cellAt(r.cells, column+1)
	return strings.IndexByte(right, '.') == 3 && t.splitAt(r, column) &&
		(right[0] == '0' || t.header != nil && t.holdsText(column+1))
}

// findSplit returns the column at which a row may hold a split number, or −1.
func (t *Table) findSplit(r record) int {
	if len(r.cells) <= t.joints.above {
		return -1
	}
	for column, proven := range t.joints.proven {
		if (!proven || t.isPushedOut(r.cells)) && t.splitAt(r, column) {
			return column
		}
	}
	return -1
}

// isPushedOut reports whether a row's last cell is past the header, or is a number under a name such as Note.
func (t *Table) isPushedOut(cells []string) bool {
	last := len(cells) - 1
	return t.header != nil && (last >= len(t.header) || t.holdsText(last) && t.isAmount(cells[last]))
}

func (t *Table) splitError(r record, column int) error {
	return fmt.Errorf("line %d: %q may be one number or two cells: quote it if it is one, or pass --sep , if the comma separates cells",
		r.line, t.Unicode(r.cells[column]+","+r.cells[column+1]))
}
