package table

import (
	"slices"
	"strings"
)

// findMark asks the columns in use first, then the others of bare numbers, then those of other amounts.
func (t *Table) findMark(rows []record) Mark {
	hasPoint := func(cell string) bool { return strings.Contains(cell, ".") }
	var used []string // the amounts in use
	mixed := false    // some column of them has both 1.000 and 250
	for _, column := range t.columns {
		m, from := Undecided, len(used)
		for i := 0; i < len(rows) && m == Undecided; i++ {
			cell := t.Unicode(rows[i].cell(column))
			if _, err := m.readAmount(cell); err == nil || err == errAmbiguous {
				used = append(used, cell)
			}
		}
		if t.markIsShown = m != Undecided; t.markIsShown {
			return m
		}
		mixed = mixed || slices.ContainsFunc(used[from:], hasPoint) && !all(used[from:], hasPoint)
	}
	var bare, others []Mark
	showsComma := false
	for column := range t.width {
		m, allBare, cells := t.markOf(rows, column)
		if allBare {
			bare = append(bare, m)
		} else if m != Undecided {
			others = append(others, m)
		}
		showsComma = showsComma || m == Comma && !mayBeLists(t.nameOf(column), cells, mixed)
	}
	// Where commas separate, 1.234 is the decimal that any program would take it for, unless
	// it has a currency or the file shows only decimal commas. But 1,234 stays in doubt, as does
	// 1.234 among the separators that go with decimal commas.
	if t.Separator == ',' && !strings.Contains(strings.Join(used, ""), ",") {
		showsComma = showsComma && !slices.Contains(bare, Point)
		t.leansToPoint = !showsComma && all(t.currencies, func(c firstCurrency) bool { return c.name == "" })
		switch {
		case !slices.ContainsFunc(used, hasPoint):
		case t.leansToPoint:
			return Point
		case showsComma:
			return Undecided
		}
	}
	if bare == nil {
		bare = others
	}
	if len(slices.Compact(bare)) == 1 {
		return bare[0]
	}
	return Undecided
}

// markOf returns the mark that a column shows if it holds mostly amounts, whether they are all
// bare numbers, and its cells.
func (t *Table) markOf(rows []record, column int) (m Mark, allBare bool, cells []string) {
	const hopeless = 20 // cells that are no amounts, with none that is
	amounts := 0
	allBare = true
	for i := 0; i < len(rows) && (amounts > 0 || len(cells) < hopeless); i++ {
		cell := strings.TrimSpace(t.Unicode(rows[i].cell(column)))
		_, err := m.Read(cell)
		if err == errNotNumber && list().MatchString(cell) {
			return Undecided, false, nil // 4,5,6 shows that 12,13 is a list too
		}
		if err != nil && err != errAmbiguous && err != errEmpty {
			allBare = false
			_, err = m.readAmount(cell)
		}
		if err != errEmpty {
			cells = append(cells, cell)
		}
		if err == nil || err == errAmbiguous {
			amounts++
		}
	}
	if m == Undecided || !mostly(amounts, len(cells)) {
		return Undecided, false, nil
	}
	return m, allBare, cells
}

var (
	list       = lazyRegexp(`^[1-9]\d*(,[1-9]\d*)*$`)
	paddedList = lazyRegexp(`^\d+(,0*[1-9]\d*)*$`) // 3,02 may be one, but not 3,00
	plural     = lazyRegexp(`(?i)(s|list)$`)
	cents      = lazyRegexp(`,\d\d$`)
)

// mayBeLists reports whether cells such as 12,13 may be lists, and so show no decimal comma.
// Their column's name may say. If not, they are prices where each has cents and a column in
// use has whole numbers too, beside which 1.000 is likely a thousand.
func mayBeLists(name string, cells []string, besideWhole bool) bool {
	switch {
	case amountName().MatchString(name), priceName().MatchString(name):
		return false
	case plural().MatchString(name):
		return all(cells, paddedList().MatchString)
	}
	return all(cells, list().MatchString) && (!besideWhole || !all(cells, cents().MatchString))
}
