package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A habit is what the rows of data tend to hold in a column that is not in use.
type habit struct {
	column   int
	usual    bool // it is seldom empty
	figures  bool // it holds numbers or dates
	dates    bool
	words    bool // it is seldom empty, and holds few figures
	constant bool // it is the same in every row, so it labels none
}

// Habits are learnt from this many rows.
const habitRows = 300

var date = regexp.MustCompile(`^\s*(\d{1,4}[-./ ]\w{1,3}[-./ ]\d{2}|(19|20)\d\d[01]\d[0-3]\d\b)`)

// learnHabits looks at the rows of data in the sample.
func (t *Table) learnHabits(data []record) {
	data = data[:min(len(data), habitRows)]
	for column := range t.width {
		if slices.Contains(t.columns, column) {
			continue
		}
		var full, figures, dates, same int
		for _, r := range data {
			cell := cellAt(r.cells, column)
			if isPlaceholder(cell) {
				continue
			}
			full++
			switch {
			case date.MatchString(cell):
				dates++
				figures++
			case isFigure(cell) && (!strings.ContainsFunc(cell, unicode.IsLetter) || t.isAmount(cell)): // not 7-Eleven
				figures++
			}
			if cell == cellAt(data[0].cells, column) {
				same++
			}
		}
		t.habits = append(t.habits, habit{
			column:   column,
			usual:    mostly(full, len(data)),
			figures:  mostly(figures, full),
			words:    mostly(full, len(data)) && mostly(full-figures, full),
			dates:    mostly(dates, full),
			constant: same == len(data) && same > 1,
		})
	}
}

// mostly reports whether part is at least two thirds of whole.
func mostly(part, whole int) bool { return part > 0 && 3*part >= 2*whole }

// isFigure reports whether a cell begins as a number or a date does.
func isFigure(cell string) bool {
	const lead = 5 // room for a sign and a currency
	for i := range min(len(cell), lead) {
		if isDigit(cell[i]) {
			return true
		}
		if cell[i]|0x20-'a' < 26 {
			break
		}
	}
	return false
}

// A shape is how a row compares with the table's habits, outside the columns in use.
type shape struct {
	label   label
	labelAt int  // the label's column
	leads   bool // the label is the first thing in the row

	gaps    int  // the usual columns that are empty
	others  int  // the cells that hold anything, the label aside
	misfit  bool // a word stands among figures: the label, if there is one
	stray   bool // a number stands among words
	dated   bool
	undated bool // words in place of a date are all that it has
	named   bool // it has text of its own, beside any label
}

// sparse reports whether a row is mostly empty, where data are not.
func (s shape) sparse() bool { return s.gaps >= 2 && s.gaps > s.others }

// nameless reports whether a row has nothing but numbers in use, where data have more.
func (s shape) nameless() bool { return s.gaps > 0 && s.others == 0 && s.label == noLabel }

func (t *Table) shapeOf(cells []string) shape {
	var s shape
	s.label, s.labelAt = t.findLabel(cells)
	s.leads = s.label != noLabel && filled(cells[:s.labelAt]) == 0
	for _, h := range t.habits {
		cell := cellAt(cells, h.column)
		switch {
		case s.label != noLabel && h.column == s.labelAt:
			s.misfit = h.figures
		case isPlaceholder(cell):
			if h.usual {
				s.gaps++
			}
		case h.constant && !h.figures: // says nothing either way
		case isFigure(cell):
			s.others++
			s.dated = s.dated || h.dates
			s.stray = s.stray || h.words && len(cells) < t.named && t.isAmount(cell)
		default:
			s.others++
			s.misfit = s.misfit || h.figures && s.label == noLabel
			s.undated = s.undated || h.dates
			s.named = s.named || !isISO(strings.TrimSpace(cell))
		}
	}
	s.undated = s.undated && s.others == 1
	return s
}

// findLabel returns a row's plainest label, and its column.
func (t *Table) findLabel(cells []string) (best label, at int) {
	for column, cell := range cells {
		if !t.labels.passes(cell) || slices.Contains(t.captions, column) {
			continue
		}
		found := labelOf(t.Unicode(cell))
		if found > best {
			best, at = found, column
		}
	}
	return best, at
}

// findCaptions notes the columns, after the first, that have a label in every row, as one
// that names a fund or a kind of balance may.
func (t *Table) findCaptions(rows []record) {
	for column := 1; column < t.width && len(rows) > 1; column++ {
		unlabelled := func(r record) bool { return labelOf(t.Unicode(cellAt(r.cells, column))) == noLabel }
		if !slices.ContainsFunc(rows[:min(len(rows), habitRows)], unlabelled) {
			t.captions = append(t.captions, column)
		}
	}
}
