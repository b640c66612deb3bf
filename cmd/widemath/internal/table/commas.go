package table

import (
	"fmt"
	"slices"
	"strings"
)

// An unquoted 1,200.50 is two cells. Mostly that makes its row too wide, but not where the
// cell that it pushes out is empty, or where rows may be short. This file finds such rows.
// That two cells read as one number is never enough, since 5,100 is also a quantity and a price.

// What the names of columns say that they hold.
var (
	textName   = lazyRegexp(`(?i)^$|note|memo|remark|comment|descr|detail|text|narrat|payee|categor|currency`)
	amountName = lazyRegexp(`(?i)amount|debit|withdraw|paid|total|value|balance|betrag|wert|summe|valor|importe|importo|montant|bedrag|saldo`)
	creditName = lazyRegexp(`(?i)credit|deposit|paid in`)
	countName  = lazyRegexp(`(?i)qty|quantity|units|shares`)
	priceName  = lazyRegexp(`(?i)price|rate|cost|fee|kurs|preis|prix|pre[cçz]|prijs|pris|cena|cours|koers`)
)

// joins reports whether a cell and the next read as one number. The second must look like
// thousands or cents, unless nothing says that its column holds numbers.
func (t *Table) joins(r record, column int) bool {
	left, right := r.cell(column), r.cell(column+1)
	n := len(right) - len(strings.TrimLeft(right, decimalDigits))
	if n == 0 || left == "" || !isDigit(left[len(left)-1]) {
		return false
	}
	cents := n == 2
	thousands := n == 3 && len(left)-len(strings.TrimRight(left, decimalDigits)) <= 3
	otherDecimals := t.captions == nil || n <= 4 && t.holdsText(column+1)
	if !cents && !thousands && !otherDecimals {
		return false
	}
	joined := left + "," + right // which is not in the text if either is in quotes
	return strings.Contains(r.text, joined) && t.isAmount(joined)
}

// holdsText reports whether a column has no name, or one that goes with text.
func (t *Table) holdsText(column int) bool {
	return column >= len(t.textColumns) || t.textColumns[column]
}

// checkSampleCommas refuses a file whose numbers are split in rows that all have one width, and
// readies checkSplit for rows that differ.
func (t *Table) checkSampleCommas(data []record) error {
	for _, name := range t.captions {
		t.textColumns = append(t.textColumns, textName().MatchString(name))
	}
	t.fewestCells = t.width
	for _, r := range data {
		t.fewestCells = min(t.fewestCells, len(r.cells))
	}
	ragged := slices.ContainsFunc(data, func(r record) bool { return len(r.cells) > t.fewestCells })
	// Rows that are all wider than the header end in a comma, or each holds a split number.
	// It is the comma if the cell that they would push out is in use, or if a row has no such number.
	names := len(t.captions)
	allWide := 0 < names && names < t.fewestCells && !slices.Contains(t.columns, len(t.header)-1) &&
		all(data, func(r record) bool { return t.countJoins(r) >= t.fewestCells-names })
	for column := range t.reach() + 1 {
		if ragged {
			t.twoNumbers = append(t.twoNumbers, t.showsTwoNumbers(data, column, t.fewestCells))
		}
		if !allWide && !slices.Contains(t.columns, column) {
			continue
		}
		at := slices.IndexFunc(data, func(r record) bool { return t.spillsOver(r, column, allWide) })
		if at >= 0 && !t.showsTwoNumbers(data, column, 0) {
			return t.splitError(data[at], column)
		}
	}
	return nil
}

func (t *Table) countJoins(r record) (n int) {
	for column := range r.cells {
		if t.joins(r, column) {
			n++
		}
	}
	return n
}

// spillsOver reports whether two cells join, and the second does not belong where it stands.
func (t *Table) spillsOver(r record, column int, allWide bool) bool {
	right := r.cell(column + 1)
	thousands := strings.IndexByte(right, '.') == 3
	switch {
	case !allWide && !thousands || !t.joins(r, column):
		return false
	case !allWide:
		return right[0] == '0' || t.captions != nil && t.holdsText(column+1)
	case t.holdsText(column+1) || t.isPushedOut(r.cells[:len(t.captions)]) || right[0] == '0' && len(right) > 2:
		return true
	}
	next := t.captions[column+1]
	return amountName().MatchString(t.captions[column]) && !slices.Contains(t.columns, column+1) &&
		(creditName().MatchString(next) || thousands && !priceName().MatchString(next) && !countName().MatchString(next))
}

// showsTwoNumbers reports whether some row has a whole number in this column and a number in
// the next that cannot be one: they do not join, or the row has no more cells than tooFew.
func (t *Table) showsTwoNumbers(data []record, column, tooFew int) bool {
	return slices.ContainsFunc(data, func(r record) bool {
		return !strings.Contains(r.cell(column), ".") && t.isAmount(r.cell(column)) && t.isAmount(r.cell(column+1)) &&
			(len(r.cells) <= tooFew || !t.joins(r, column))
	})
}

// checkSplit refuses a row that is wider than others, if two of its cells may be one number.
func (t *Table) checkSplit(r record) error {
	for column, two := range t.twoNumbers {
		if len(r.cells) > t.fewestCells && (!two || t.isPushedOut(r.cells)) && t.joins(r, column) {
			return t.splitError(r, column)
		}
	}
	return nil
}

// isPushedOut reports whether a row's last cell is past the header, or is a number under a name such as Note.
func (t *Table) isPushedOut(cells []string) bool {
	last := len(cells) - 1
	return t.captions != nil && (last >= len(t.captions) || t.holdsText(last) && t.isAmount(cells[last]))
}

// splitError names --sep only if the row fits its header as it stands. Otherwise the flag would give a wrong sum.
func (t *Table) splitError(r record, column int) error {
	advice := "quote it if it is one"
	if !t.holdsText(column+1) && len(r.cells) <= len(t.captions) {
		advice += ", or pass --sep , if the comma separates cells"
	}
	return fmt.Errorf("line %d: %q may be one number or two cells: %s", r.line, t.Unicode(r.cells[column]+","+r.cells[column+1]), advice)
}
