package table

import (
	"slices"
	"strings"
	"unicode"
)

// A profile is what the rows of data hold in a column that is not in use.
type profile struct {
	column   int
	usual    bool // it is seldom empty
	figures  bool // it holds numbers or dates, and not words
	dates    bool
	constant string // what it holds in every row, which therefore names none
	plainest label  // no label there counts for more
}

// Profiles are drawn from this many rows.
const profileRows = 300

var date = lazyRegexp(`^\s*(\d{1,4}[-./ ]\w{1,3}[-./ ]\d{2}|(19|20)\d\d[01]\d[0-3]\d\b)`)

// findProfiles takes the sampled rows that have a number in use, and cuts them down to those with no label.
func (t *Table) findProfiles(rows []record) (data []record) {
	for column := range t.width {
		p := profile{column: column, plainest: grand}
		hasLabel := func(r record) bool { return labelOf(t.Unicode(r.cell(column))) != noLabel }
		// A label that every row has marks no total: it is a fund's name, or in the first column the row's own.
		if len(rows) > 1 && all(rows[:min(len(rows), profileRows)], hasLabel) {
			if p.plainest = noLabel; column == 0 {
				p.plainest = possible
			}
		}
		if !slices.Contains(t.columns, column) {
			t.profiles = append(t.profiles, p)
		}
	}
	data = slices.DeleteFunc(rows, func(r record) bool { return t.findLabel(r, t.labelIn).label != noLabel })
	rows = data[:min(len(data), profileRows)]
	if n := len(rows) - 1; n > 0 && t.profiles != nil && rows[n].cell(t.profiles[0].column) == "" {
		rows = rows[:n] // it may be a total, which in a short table would hide what is usual
	}
	for i := range t.profiles {
		p := &t.profiles[i]
		var cells []string
		for _, r := range rows {
			if !isPlaceholder(r.cell(p.column)) {
				cells = append(cells, r.cell(p.column))
			}
		}
		dates := filter(cells, date().MatchString)
		figures := filter(cells, t.isWholeFigure)
		p.usual, p.figures, p.dates = mostly(len(cells), len(rows)), mostly(len(figures), len(cells)), mostly(len(dates), len(cells))
		if len(cells) == len(rows) && len(cells) > 1 && !p.figures && len(slices.Compact(cells)) == 1 {
			p.constant = cells[0]
		}
	}
	return data
}

// mostly reports whether part is at least two thirds of whole.
func mostly(part, whole int) bool { return part > 0 && 3*part >= 2*whole }

// isFigure reports whether a cell begins as a number or a date does.
func isFigure(cell string) bool {
	const lead = 5 // room for a sign and a currency
	for i := 0; i < min(len(cell), lead) && !isASCIILetter(cell[i]); i++ {
		if isDigit(cell[i]) {
			return true
		}
	}
	return false
}

// isWholeFigure is isFigure, but for a cell that goes on in words, as 7-Eleven and 12 items do.
func (t *Table) isWholeFigure(cell string) bool {
	return isFigure(cell) && (!strings.ContainsFunc(cell, unicode.IsLetter) || t.isAmount(cell) || date().MatchString(cell))
}

// A shape is how a row compares with the profiles.
type shape struct {
	label   label
	labelAt int // its column

	gaps      int  // the usual columns that it leaves empty
	leftGap   bool // one of them comes before a number in use
	textGap   bool // one of them is a column of words
	figureGap bool // one of them is a column of figures
	others    int  // the cells that it fills, but for its label and the constants
	constants int

	dated, undated bool // it has a date, or has none where the data do
	named          bool // it has text of its own or a number in the first column, beside any label
	nameFirst      bool // and that comes before the label
	wordsInFigures bool // it has words, or its label, in a column of figures
	figureInWords  bool
}

// sparse reports whether a row is mostly empty, where the data are not.
func (s shape) sparse() bool { return s.gaps >= 2 && s.gaps > s.others }

// nameless reports whether a row lacks the date or the name by which the data go.
func (s shape) nameless() bool {
	return !s.dated && !s.named && (s.leftGap || s.wordsInFigures || s.gaps > 0 && s.others+s.constants == 0)
}

// findLabel returns a shape with only a row's plainest label.
func (t *Table) findLabel(r record, grade func(cell string) label) (s shape) {
	for _, p := range t.profiles {
		if found := min(grade(r.cell(p.column)), p.plainest); found > s.label {
			s.label, s.labelAt = found, p.column
		}
	}
	return s
}

// shapeOf compares a row with the profiles, and finds its label by grade.
func (t *Table) shapeOf(r record, grade func(cell string) label) shape {
	s := t.findLabel(r, grade)
	for _, p := range t.profiles {
		cell := r.cell(p.column)
		figure := isFigure(cell)
		if p.dates {
			figure = t.isWholeFigure(cell) || strings.EqualFold(cell, "pending") // as cards list a charge with no date yet
		}
		s.dated = s.dated || p.dates && figure && (s.label == noLabel || p.column != s.labelAt)
		s.undated = s.undated || p.dates && p.usual
		switch {
		case s.label != noLabel && p.column == s.labelAt:
			s.wordsInFigures, s.nameFirst = s.wordsInFigures || p.figures, s.named
		case isPlaceholder(cell) && p.usual:
			s.gaps++
			s.leftGap = s.leftGap || p.column < slices.Max(t.columns)
			s.textGap, s.figureGap = s.textGap || !p.figures, s.figureGap || p.figures
		case isPlaceholder(cell):
		case cell == p.constant:
			s.constants++
		default:
			s.others++
			s.named = s.named || !p.figures || figure && !p.dates && p.column == 0
			s.wordsInFigures = s.wordsInFigures || p.figures && !figure && s.label == noLabel
			s.figureInWords = s.figureInWords || !p.figures && p.usual && figure && t.isAmount(cell)
		}
	}
	s.undated = s.undated && !s.dated
	return s
}
