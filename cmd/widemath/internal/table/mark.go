package table

import (
	"slices"
	"strings"
)

// findMark asks the columns in use first, and then others that hold numbers.
func (t *Table) findMark(rows []record) Mark {
	for _, column := range t.columns {
		var m Mark
		for i := 0; i < len(rows) && m == Undecided; i++ {
			m.readAmount(t.Unicode(cellAt(rows[i].cells, column)))
		}
		if m != Undecided {
			return m
		}
	}
	var bare, others []Mark // the votes of columns of bare numbers, and of the other amounts
	for column := range t.width {
		m, allBare := t.vote(rows, column)
		switch {
		case m == Undecided:
		case allBare:
			bare = append(bare, m)
		default:
			others = append(others, m)
		}
	}
	// Where commas separate, 1.234 is the decimal that any program would take it for, unless
	// it has a currency or the file shows a decimal comma. But 1,234 stays in doubt, as does
	// 1.234 among the separators that go with decimal commas.
	if t.Separator == ',' && !t.anyAmountHas(rows, ",") {
		hasCurrency := slices.ContainsFunc(t.currencies, func(c firstCurrency) bool { return c.name != "" })
		showsComma := slices.Contains(bare, Comma) || slices.Contains(others, Comma)
		t.leansToPoint = !showsComma && !hasCurrency
		switch hasPoint := t.anyAmountHas(rows, "."); {
		case hasPoint && t.leansToPoint:
			return Point
		case hasPoint && showsComma:
			return Undecided
		}
	}
	votes := bare
	if votes == nil {
		votes = others
	}
	if len(slices.Compact(votes)) == 1 {
		return votes[0]
	}
	return Undecided
}

// vote returns the mark that a column shows, if it holds mostly amounts, and whether it
// holds nothing but bare numbers.
func (t *Table) vote(rows []record, column int) (m Mark, allBare bool) {
	const hopeless = 20 // cells that are no amounts, with none that is
	var amounts, words int
	allBare = true
	for _, r := range rows {
		cell := t.Unicode(cellAt(r.cells, column))
		_, err := m.Read(cell)
		if err != nil && err != errAmbiguous && err != errEmpty {
			allBare = false
			_, err = m.readAmount(cell)
		}
		switch err {
		case nil, errAmbiguous:
			amounts++
		case errEmpty:
		default:
			words++
		}
		if amounts == 0 && words == hopeless {
			break
		}
	}
	if !mostly(amounts, amounts+words) {
		return Undecided, false
	}
	return m, allBare
}

// anyAmountHas reports whether a sampled amount in a column in use contains text.
func (t *Table) anyAmountHas(rows []record, text string) bool {
	return slices.ContainsFunc(rows, func(r record) bool {
		return slices.ContainsFunc(t.columns, func(column int) bool {
			cell := cellAt(r.cells, column)
			return strings.Contains(cell, text) && t.isAmount(cell)
		})
	})
}
