package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// This file holds the judge's checks of a row that is no total.

// passUnreadable deals with a row that is no total and lacks a number.
func (j *judge) passUnreadable(r record, s shape, cause error) (Kind, error) {
	empty := errors.Is(cause, errEmpty)
	allowed := empty && j.request.AllowEmpty
	switch {
	case allowed && len(r.cells) >= j.named && j.checkWidth(r) == nil:
	case j.isOtherHeader(r.cells) && !j.isProse(r.cells):
		return Other, fmt.Errorf("line %d is the header of another table: pass --end %d to read the one above it, or --header %[1]d", r.line, r.line-1)
	case j.isNote(r.cells, s, j.apart):
		j.endGroup()
		j.apart = true
		j.notes.add(r.line)
		if !allowed {
			j.noteLine = cmp.Or(j.noteLine, r.line)
		}
		return Other, nil
	case j.checkWidth(r) != nil:
		return Other, j.withEndHint(r, j.checkWidth(r))
	case len(r.cells) < j.named && s.misfit: // perhaps half of a row with a line break in it
		return Other, j.withEndHint(r, j.widthError(r))
	case empty && !allowed:
		return Other, j.withEndHint(r, fmt.Errorf("%w (--allow-empty passes such rows through)", cause))
	case !empty:
		return Other, j.withEndHint(r, cause)
	}
	j.empty.add(r.line)
	return Empty, nil
}

// withEndHint names --end if a row may lie below the table.
func (j *judge) withEndHint(r record, err error) error {
	if !j.apart && !(j.sawData && filled(r.cells) > 1 && j.allNames(r.cells) && len(r.cells) != j.width) {
		return err
	}
	return fmt.Errorf("%w; if the table ends above it, pass --end %d", err, cmp.Or(j.noteLine, r.line)-1)
}

func (j *judge) checkWidth(r record) error {
	if j.isTooWide(r.cells) {
		return j.widthError(r)
	}
	if column := j.findSplit(r); column >= 0 {
		return j.splitError(r, column)
	}
	return nil
}

func (j *judge) widthError(r record) error {
	return fmt.Errorf("line %d: the number of cells is %d, not %d: quote any cell that holds %q or a line break, or pass --sep or --header",
		r.line, len(r.cells), cmp.Or(len(j.header), j.width), j.Separator)
}

// checkShort refuses a short row with numbers that may not be data, or not be whole.
func (j *judge) checkShort(b *Block, i int, r record, s shape) error {
	cutOff := b.final && int(b.Rows[i].End) == len(b.Text) && slices.Contains(j.columns, len(r.cells)-1)
	switch {
	case len(r.cells) >= j.named:
	case s.stray && s.gaps > 0:
		return fmt.Errorf("line %d has %d cells, not %d, and a number where others have text, so a cell may be missing from its middle: fill it out",
			r.line, len(r.cells), j.named)
	case s.misfit || j.apart && !j.sawShort && !s.dated:
		return fmt.Errorf("line %d has %d cells, not %d, and may be data or a note: fill it out if it is data, or pass --end %d if the table ends above it",
			r.line, len(r.cells), j.named, cmp.Or(j.noteLine, r.line)-1)
	case cutOff && j.sawData && !j.sawShort:
		return fmt.Errorf("line %d has %d cells, not %d, and no line end, so the file may be cut off: end the line if it is whole, or pass --end %d",
			r.line, len(r.cells), j.named, r.line-1)
	}
	return nil
}

// checkCurrencies holds each column to one currency.
func (j *judge) checkCurrencies(r record) error {
	for c, column := range j.columns {
		cell := j.Unicode(cellAt(r.cells, column))
		name, first := currencyOf(cell), &j.currencies[c]
		switch {
		case name == "" || name == first.name:
		case first.name == "":
			*first = newFirstCurrency(cell, r.line)
		default:
			return fmt.Errorf("line %d, %s: it is in %s, but line %d is in %s: a column may have only one currency",
				r.line, j.Describe(c, cell), name, first.line, first.name)
		}
	}
	return nil
}
