package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// This file holds the rules for rows that sum up others, as docs/command.md states them.
// No one sign will do: Total is also a company, SUM a ticker, and 3 the sum of 1 and 2.

// A candidate is a row that is being decided on, with all that is known of it.
type candidate struct {
	record
	shape
	sum        match // the best of its numbers
	last       bool  // no row of figures comes next
	cutOff     bool  // it ends the file, with no line end
	unreadable error // why one of its numbers cannot be read
	lacks      bool  // one of them has no digit at all, so the row cannot be counted
}

// isTotal applies the rules.
func (c *classifier) isTotal(r candidate) bool {
	switch {
	case r.lacks && r.gaps == 0 && !errors.Is(r.unreadable, errEmpty) && c.allNames(r.cells): // a header, with a column named Total
		return false
	case r.label == opening: // a ledger may well begin with one, as its first entry
		return r.lacks || c.afterTotal || c.apart && (!r.dated || r.gaps > 0) || c.sawData && !r.dated && (r.gaps > 0 || r.wordsInFigures)
	case r.label != noLabel:
		return !c.labelMayBeName(r) || c.figuresBearOut(r)
	case r.undated && r.wordsInFigures && r.others == 1: // a label in words that are not known
		return r.sum == preciseSum || c.apart && r.unreadable == nil
	case r.others+r.constants+r.gaps == 0: // where no row has a name, a total stands apart
		return c.apart && r.last && r.sum >= roundSum
	case r.nameless():
		expected := c.sawTotal || r.last && c.request.Totals == SkipTotals
		return r.sum == preciseSum || !r.wordsInFigures && (r.sum >= smallSum || r.sum == oneRow && expected || r.sum == nearSum && r.last)
	}
	return c.request.Totals == SkipTotals && r.mayBeNamedTotal()
}

// figuresBearOut reports whether a row's figures confirm its label. One that also has a
// date or a name needs a match that is less likely to be chance.
func (c *classifier) figuresBearOut(r candidate) bool {
	switch {
	case r.lacks: // it could not be counted anyway
		return !r.dated && (r.label > possible || !r.named && r.gaps+r.others > 0)
	case !r.named && !r.dated:
		return r.sum != noMatch
	case r.label > possible || c.sawTotal && !r.dated:
		return r.sum >= oneRow
	}
	return r.sum >= roundSum
}

// labelMayBeName reports whether a row's label could be the name of a holding or a payee, or a remark.
func (c *classifier) labelMayBeName(r candidate) bool {
	switch {
	case r.wordsInFigures && !r.dated: // no name stands where dates or numbers do
		return false
	case r.label >= probable && r.nameFirst && r.labelAt > slices.Max(c.columns): // Total: 3 items may be a memo
		return true
	case r.label >= plain:
		return false
	case r.label == probable: // 2031-01-06,Statement balance,40.60 pays a card
		return !r.leftGap && !r.figureGap && (r.dated || r.nameFirst || r.gaps == 0 && !r.last)
	case r.label == possible: // Total Bond is a name, unless it is all that the row has
		return r.gaps < 2 || r.others > 0 || !r.textGap || !r.leftGap
	case r.sparse() && !r.named: // from here on, the label is one such as Total
		return false
	case r.dated && r.labelAt > 0: // 2031-01-06,Total,40.60 buys fuel
		return true
	case r.nameFirst: // TTE,Total,1,40.00 is a holding, and Equities,Total,,40.00 is not
		return !r.leftGap
	}
	return (r.named || r.dated) && r.gaps == 0 && !r.last // a whole row amid the data
}

// mayBeNamedTotal reports whether a row may be a total under its group's name, as
// Equities,,,1560.40 may. It is data, unless totals are to be skipped.
func (r candidate) mayBeNamedTotal() bool {
	return r.label == noLabel && !r.dated && r.sum == preciseSum && r.leftGap && (r.sparse() || r.last && !r.undated)
}

// isSuspect reports whether a row of data has enough of a total about it for a warning.
func (c *classifier) isSuspect(r candidate) bool {
	switch {
	case r.label == possible: // but not each payment to Total Wine
		return r.sum >= smallSum || r.figureGap || !r.dated && (r.gaps > 0 || r.last) || len(strings.Fields(r.cell(r.labelAt))) == 1
	case r.label != noLabel:
		return true
	case r.nameless():
		return r.sum != noMatch || r.last || c.apart || r.undated && r.wordsInFigures
	}
	return !r.dated && (r.sum == preciseSum || r.sum >= smallSum && r.gaps > 0)
}

// passTotal deals with a total as the request says.
func (c *classifier) passTotal(r candidate) (Kind, error) {
	c.endGroup()
	c.sawTotal = true
	if !c.belowGrand {
		c.belowTotal = lineList{} // this total may be theirs
	}
	if c.sawData && r.label != opening && c.request.Totals != WarnOfTotals {
		heading := r.label >= likely && !strings.ContainsAny(r.text, decimalDigits) // of a summary, which ends the table too
		c.afterTotal, c.afterGrand = true, c.afterGrand || r.label == grand || heading
	}
	switch {
	case c.request.Totals == SkipTotals || r.lacks:
		c.skippedTotals.add(r.line)
		if len(r.cells) > c.width {
			return Other, nil
		}
		return Total, nil
	case c.request.Totals == WarnOfTotals:
		c.keptTotals.add(r.line)
		c.summed++ // it stays out of the running sums
		return Data, cmp.Or(c.checkCells(r.record), r.unreadable)
	}
	cause, advice := "is the sum of rows above it", "pass --totals skip"
	if r.label != noLabel {
		cause = fmt.Sprintf("is labelled %q", strings.TrimSpace(c.Unicode(r.cells[r.labelAt])))
	} else if r.undated && r.wordsInFigures {
		cause = "has only words where others have a date"
	}
	if r.label < likely || r.sum == noMatch {
		advice += ", or --totals keep if it is data"
	}
	return Other, fmt.Errorf("line %d %s, and as a total would count twice: %s", r.line, cause, advice)
}

// checkResumes refuses the first row below a total or a note, unless it looks like the data above.
func (c *classifier) checkResumes(r candidate) error {
	if c.afterNote && !r.dated { // it may be a summary by month, with its title
		c.belowNote.add(r.line)
	}
	switch {
	case !c.afterTotal && !c.afterNote || r.dated:
	case r.nameless(), r.label == possible && !r.named, // ,2025, or Average,780.20
		c.afterTotal && r.undated && r.last,
		c.afterNote && r.sparse(),
		c.afterGrand && (r.gaps > 0 || r.others < 2):
		return fmt.Errorf("line %d follows a total or a note, and is not like the rows of data: pass --end %d if the table ends above it", r.line, r.line-1)
	}
	return nil
}
