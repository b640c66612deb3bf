package table

import (
	"fmt"
	"slices"
)

// This file refuses a row of data whose numbers may not be the ones that they seem.

// checkCells refuses a row whose cells may have been cut in the wrong places.
func (t *Table) checkCells(r record) error {
	switch {
	case len(r.cells) > t.width || filled(r.cells) > t.mostFilled:
		return t.widthError(r)
	case r.mayJoin && len(r.cells) < t.width:
		return fmt.Errorf("line %d has %d cells, not %d, and a stray quote that may join two: double each quote within a cell", r.line, len(r.cells), t.width)
	}
	return t.checkSplit(r)
}

func (t *Table) widthError(r record) error {
	return fmt.Errorf("line %d: the number of cells is %d, not %d: quote any cell that holds %q or a line break", r.line, len(r.cells), t.mostFilled, t.Separator)
}

// checkShort refuses a short row that may not be data, or not be whole.
func (c *classifier) checkShort(r candidate) error {
	var doubt string
	switch {
	case len(r.cells) >= c.named:
		return nil
	case r.figureInWords && r.gaps > 0:
		doubt = "a number where others have text, so a cell may be missing from its middle: fill it out"
	case r.wordsInFigures && r.label == noLabel || c.apart && !c.sawShort && !r.dated && (c.afterNote || c.afterTotal || r.line > c.lastWhole):
		doubt = "may be data or a note: fill it out if it is data" + c.endAdvice(r)
	case r.cutOff && slices.Contains(c.columns, len(r.cells)-1) && c.sawData && !c.sawShort && r.sum < roundSum: // half a number is no such sum
		doubt = "no line end, so the file may be cut off: end the line if it is whole"
	default:
		return nil
	}
	return fmt.Errorf("line %d has %d cells, not %d, and %s", r.line, len(r.cells), c.named, doubt)
}

// endAdvice names --end only for a row that lies below the data and is unlike them, since
// anywhere else the flag would drop data.
func (c *classifier) endAdvice(r candidate) string {
	unlike := !r.dated && (r.wordsInFigures || r.sparse() || len(r.cells) != c.mostFilled)
	if c.sawData && unlike && (c.apart || r.last || c.allNames(r.cells)) {
		return fmt.Sprintf("; if the table ends above it, pass --end %d", r.line-1)
	}
	return ""
}

// checkCurrencies holds each column to one currency.
func (c *classifier) checkCurrencies(r record) error {
	for n, column := range c.columns {
		cell := c.Unicode(r.cell(column))
		name, first := currencyOf(cell), &c.currencies[n]
		switch {
		case name == "" || name == first.name:
		case first.name == "":
			*first = newFirstCurrency(cell, r.line)
		default:
			return fmt.Errorf("line %d, %s: it is in %s, but line %d is in %s: a column may have only one currency",
				r.line, c.Describe(n, cell), name, first.line, first.name)
		}
	}
	return nil
}
