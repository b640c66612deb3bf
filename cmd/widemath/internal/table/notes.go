package table

import (
	"slices"
	"strings"
)

// How many words make a cell a phrase, and a sentence.
const (
	phraseWords   = 2
	sentenceWords = 6
)

// isNote tells a note from a row of data that lacks its numbers. apart says that a blank
// line, a total or another note comes before it.
func (t *Table) isNote(cells []string, s shape, apart bool) bool {
	if t.spansDate(cells) {
		return true
	}
	for _, column := range t.columns {
		cell := cellAt(cells, column)
		garbled := isFigure(cell) && len(strings.Fields(cell)) <= phraseWords && !date.MatchString(cell) // such as 12.00 CR
		if garbled || t.isAmount(cell) {
			return false
		}
	}
	text := strings.TrimSpace(t.Unicode(strings.Join(cells, " ")))
	first := strings.TrimSpace(t.Unicode(cells[0]))
	alone := filled(cells) == 1
	sentence := len(strings.Fields(first)) >= sentenceWords || strings.IndexAny(first, "#*©") == 0
	switch {
	case strings.Trim(text, "-=_* \x1a") == "": // a rule, or DOS's end of file
		return len(text) > len("---") || t.width > 1 || text == "\x1a"
	case isFigure(first) && !sentence:
		return false
	case apart:
		return len(cells) != t.width && !s.dated || s.misfit || sentence || t.isProse(cells) ||
			alone && (len(strings.Fields(first)) >= phraseWords || t.named > 2)
	case slices.ContainsFunc(cells, t.isAmount):
		return false
	}
	return len(cells) < t.named && (alone || s.misfit || strings.HasSuffix(first, ":")) ||
		alone && sentence || t.isProse(cells)
}

// isProse reports whether a row is a sentence that its commas have split.
func (t *Table) isProse(cells []string) bool {
	n := filled(cells)
	return t.Separator == ',' && n > 1 && len(strings.Fields(strings.Join(cells, ""))) >= sentenceWords &&
		!slices.ContainsFunc(cells[1:n], func(cell string) bool { return !strings.HasPrefix(cell, " ") })
}

var (
	monthAndDay = lazyRegexp(`(?i)\pL.* (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\pL*\.? \d\d?$`)
	year        = lazyRegexp(`^ (19|20)\d\d\b`)
)

// spansDate finds the year of a note such as Printed on Mar 3, 2031, which is no amount.
func (t *Table) spansDate(cells []string) bool {
	return t.Separator == ',' && len(cells) > 1 && beginsWithYear(cells[1]) && monthAndDay().MatchString(cells[0])
}

func beginsWithYear(cell string) bool {
	return (strings.HasPrefix(cell, " 19") || strings.HasPrefix(cell, " 20")) && year().MatchString(cell)
}

// repeatsHeader reports whether a row has the header's names, in their places.
func (t *Table) repeatsHeader(cells []string) bool {
	if t.header == nil || filled(cells) != t.named {
		return false
	}
	for column, name := range t.header[:t.named] {
		cell := strings.Trim(t.Unicode(cells[column]), "\ufeff\"") // joined files keep their marks
		if cell != name && foldName(cell) != foldName(name) {
			return false
		}
	}
	return true
}

// isOtherHeader reports whether a row is all names, one of which is that of a column in use.
func (t *Table) isOtherHeader(cells []string) bool {
	if t.header == nil || filled(cells) < 2 || !t.allNames(cells) {
		return false
	}
	names := t.names(cells)
	return slices.ContainsFunc(t.columns, func(c int) bool { return matches(names, cellAt(t.header, c)) != nil })
}
