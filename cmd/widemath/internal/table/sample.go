package table

import (
	"regexp"
	"slices"
	"strings"
)

// A file's form is judged from at most this much of it.
const (
	sampleSize = MaxRow
	sampleRows = 5000
)

// The separators that are tried. The comma is last, since it also occurs within numbers and text.
const separators = "\t;|,"

// A sample is the rows at the start of a file that are not blank, as one separator
// splits them.
type sample struct {
	separator byte
	rows      []record
	width     int   // the commonest number of cells, or of those the greatest
	agreeing  int   // the rows of that width, or 0 if it is 1
	err       error // why it ends early
}

var declaration = regexp.MustCompile(`(?i)^"?sep=([,;\t|: ~^])"?\r?\n`) // Excel's first line

func (f *File) split(separator byte) sample {
	s := sample{separator: separator, width: 1, rows: make([]record, 0, min(strings.Count(f.head, "\n")+1, sampleRows))}
	counts := map[int]int{}
	for text, line := f.head, 1; text != "" && len(s.rows) < sampleRows && !f.isPastEnd(line); {
		n, _ := rowLength(text, separator)
		r := record{line: line, text: text[:n], cells: make([]string, 0, strings.Count(text[:n], string(rune(separator)))+1)}
		if s.err = r.split(separator); s.err != nil {
			break
		}
		if filled(r.cells) > 0 && !(line == 1 && declaration.MatchString(r.text)) {
			s.rows = append(s.rows, r)
			if !(isProse(r.cells, separator) && f.allNames(r.cells)) && !spansDate(r.text) { // the commas of notes have no vote
				counts[len(r.cells)]++
			}
		}
		line += strings.Count(text[:n], "\n")
		text = text[n:]
	}
	for width, n := range counts {
		// Titles have no separator, and can outnumber the rows of a short table.
		if width > 1 && (n > s.agreeing || n == s.agreeing && width > s.width) {
			s.width, s.agreeing = width, n
		}
	}
	return s
}

// givenSeparator returns the separator that the user or the file names, or 0.
func (f *File) givenSeparator() byte {
	declared := declaration.FindStringSubmatch(f.head)
	if f.Options.Separator == 0 && declared != nil {
		return declared[1][0]
	}
	return f.Options.Separator
}

// bestSplit picks the separator on which most rows agree.
func (f *File) bestSplit() sample {
	if given := f.givenSeparator(); given != 0 {
		return f.split(given)
	}
	best := sample{agreeing: -1}
	for _, separator := range []byte(separators) {
		if separator != ',' && strings.IndexByte(f.head, separator) < 0 {
			continue
		}
		s := f.split(separator)
		if f.onlyInTitles(s) {
			s.width, s.agreeing = 1, 0
		}
		if s.agreeing > best.agreeing || best.agreeing == 0 {
			best = s
		}
	}
	return best
}

// onlyInTitles reports whether a separator splits a few rows, above a table that it does
// not split. If it splits off numbers, and the file ends in none, those rows are the table
// and the rest are notes.
func (f *File) onlyInTitles(s sample) bool {
	n := len(s.rows)
	if n == 0 || len(s.rows[n-1].cells) > 1 || 2*s.agreeing >= n {
		return false
	}
	endsInProse := len(strings.Fields(s.rows[n-1].cells[0])) >= phraseWords && !f.isAmount(s.rows[n-1].cells[0])
	return !endsInProse || s.agreeing < 2 || !slices.ContainsFunc(s.rows, func(r record) bool {
		return len(r.cells) == s.width && slices.ContainsFunc(r.cells, f.isAmount)
	})
}
