package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// How many words make a cell a phrase, and a sentence.
const (
	phraseWords   = 2
	sentenceWords = 6
)

// passUnreadable deals with a row that is no total and lacks a number: a note, a row with
// an empty cell, or an error.
func (c *classifier) passUnreadable(r candidate) (Kind, error) {
	empty, short := errors.Is(r.unreadable, errEmpty), len(r.cells) < c.named
	wrongCells := c.checkCells(r.record)
	switch {
	case empty && c.request.AllowEmpty && !short && wrongCells == nil:
	case c.isOtherHeader(r.cells) && c.sawData:
		return Other, fmt.Errorf("line %d is the header of another table: pass --end %d to read the one above it, or --header %[1]d to read this one", r.line, r.line-1)
	case c.isOtherHeader(r.cells):
		return Other, fmt.Errorf("line %d is a header too, and no data stand above it: pass --header %[1]d", r.line)
	case c.isNote(r):
		c.ifDataFollows = cmp.Or(c.ifDataFollows, c.checkAmidData(r, empty))
		return c.passNote(r), nil
	case wrongCells != nil:
		return Other, fmt.Errorf("%w%s", wrongCells, c.endAdvice(r))
	case short && r.wordsInFigures: // perhaps half of a row with a line break in it
		return Other, fmt.Errorf("%w%s", c.widthError(r.record), c.endAdvice(r))
	case !empty:
		return Other, fmt.Errorf("%w%s", r.unreadable, c.endAdvice(r))
	case !c.request.AllowEmpty:
		return Other, fmt.Errorf("%w (--allow-empty passes such rows through)", r.unreadable)
	}
	c.empty.add(r.line)
	return Empty, nil
}

func (c *classifier) passNote(r candidate) Kind {
	c.endGroup()
	c.notes.add(r.line)
	c.afterNote = c.sawData
	return Other
}

// isNote tells a note, or the title of a section, from a row of data that lacks its numbers.
func (c *classifier) isNote(r candidate) bool {
	text := strings.TrimSpace(c.Unicode(strings.Join(r.cells, " ")))
	first := strings.TrimSpace(c.Unicode(r.cells[0]))
	words := len(strings.Fields(first))
	alone, short := filled(r.cells) == 1, len(r.cells) < c.named
	sentence := words >= sentenceWords || strings.IndexAny(first, "#*©") == 0
	hasNumber := slices.ContainsFunc(c.columns, func(column int) bool { // if only a garbled one, such as 12.00 CR
		cell := r.cell(column)
		return c.isAmount(cell) || isFigure(cell) && len(strings.Fields(cell)) <= phraseWords && !date().MatchString(cell)
	})
	switch {
	case hasNumber:
		return false
	case strings.Trim(text, "-=_* \x1a") == "": // a rule, or DOS's end of file
		return len(text) > len("---") || c.width > 1 || text == "\x1a"
	case alone && isFigure(first) && !sentence: // 2031 January, or a card's number
		isYear := len(first) == 4 && first >= "1900" && first < "2100"
		return (isYear || !c.isAmount(first)) && !hiddenNumber().MatchString(r.text) && (short && !r.cutOff || words >= phraseWords && !r.dated && r.gaps > 0)
	case isFigure(first) && !sentence:
		return false
	case alone && (short || sentence || r.wordsInFigures || r.sparse()), r.undated && r.others == 1, isProse(r.cells, c.Separator):
		return true
	case c.apart:
		return len(r.cells) != c.width && !r.dated || r.wordsInFigures || sentence || alone && (words >= phraseWords || c.named > 2)
	}
	return short && (r.wordsInFigures || strings.HasSuffix(first, ":")) && !slices.ContainsFunc(r.cells, c.isAmount)
}

// hiddenNumber finds a number in a row that has lost cells, or has another separator.
var hiddenNumber = lazyRegexp(`[,;|\t]"*-?\d|(\d,|[^.\d]\d+\.)\d\d?\W*$`)

// checkAmidData returns the error of a note that may not stand between rows of data: it may be
// data itself, or the header of another table.
func (c *classifier) checkAmidData(r candidate, empty bool) error {
	const doubt = "line %d has no number to use, and rows of data follow it: "
	switch {
	case c.sawData && !empty && filled(r.cells) > 1 && !isProse(r.cells, c.Separator):
		return fmt.Errorf(doubt+"if it heads another table, pass --end %d", r.line, r.line-1)
	case c.width == 1 || hiddenNumber().MatchString(r.text) && !strings.HasSuffix(r.cells[0], ":") && !(empty && c.request.AllowEmpty):
		return fmt.Errorf(doubt+"correct it, or remove it if it is a note", r.line)
	}
	return nil
}

// isProse reports whether a row is a sentence that its commas have split.
func isProse(cells []string, separator byte) bool {
	n := filled(cells)
	return separator == ',' && n > 1 && all(cells[1:n], func(cell string) bool { return strings.HasPrefix(cell, " ") }) &&
		len(strings.Fields(strings.Join(cells, ""))) >= sentenceWords
}

var dateInNote = lazyRegexp(`(?i)^[^,;|\t"]*\pL[^,;|\t"]* (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\pL*\.? \d\d?, (19|20)\d\d\b([^,]|, ?\pL|,*$)`)

// spansDate finds a note such as Printed on Mar 3, 2031, whose second cell is a year and no amount.
func spansDate(row string) bool {
	_, second, _ := strings.Cut(row, ",")
	return (strings.HasPrefix(second, " 19") || strings.HasPrefix(second, " 20")) && dateInNote().MatchString(row)
}

// repeatsHeader reports whether a row has the header's names, in their places.
func (t *Table) repeatsHeader(cells []string) bool {
	return t.header != nil && slices.EqualFunc(cells[:filled(cells)], t.header[:t.named], func(cell, name string) bool {
		cell = strings.Trim(t.Unicode(cell), "\ufeff\"") // joined files keep their byte-order marks
		return cell == name || foldName(cell) == foldName(name)
	})
}

// isOtherHeader reports whether a row is all names, one of which is that of a column in use.
func (t *Table) isOtherHeader(cells []string) bool {
	return t.header != nil && filled(cells) > 1 && t.allNames(cells) && !isProse(cells, t.Separator) &&
		slices.ContainsFunc(t.columns, func(column int) bool { return matches(t.names(cells), t.nameOf(column)) != nil })
}
