package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// No one sign tells a total from data: Total is also a company, SUM a ticker, and 3 the sum
// of 1 and 2. So each sign has points, and a row with enough is a total. One point short,
// it is read as data with a warning.
const totalPoints = 4

// A match is how well a row's value agrees with the sum of rows above it.
type match int

const (
	noMatch      match = iota
	repeatsOne         // it is the sum of one row
	roundSum           // it is the sum of several, but so round that this may be chance
	tellingMatch       // it is the sum of several, to three digits or more
)

var (
	labelPoints    = [...]int{possible: 2, opening: 4, plain: 4, unmistakable: 6}
	sumPoints      = [...]int{repeatsOne: 1, roundSum: 2, tellingMatch: 4}
	sumPointsAlone = [...]int{roundSum: 2, tellingMatch: 3} // with no label, a sum is never enough
)

// points weighs a row. last says that no row of figures comes next.
func points(s shape, m match, last bool) int {
	if s.label == noLabel {
		n := sumPointsAlone[m] + shapePoints(s)
		if last && s.gaps > 0 && m == roundSum {
			n++
		}
		return n
	}
	n := labelPoints[s.label] + sumPoints[m] + shapePoints(s)
	if s.label == plain && s.leads {
		n++
	}
	if s.named && s.gaps == 0 && !s.misfit && !s.dated {
		n -= 2 // a whole record, like a holding with its ticker and its name
	}
	if last && (s.label > possible || s.gaps > 0 || m != noMatch) {
		n++
	}
	return n
}

func shapePoints(s shape) int {
	switch {
	case s.dated && !(s.sparse() && s.label > possible):
		return -2 // a payment to Total, or one that clears a card
	case s.misfit || s.sparse() || s.nameless():
		return 2
	case s.gaps > 0:
		return 1
	}
	return 0
}

// weigh returns a row's points as a total.
func (j *judge) weigh(b *Block, i int, s shape) int {
	if j.request.Totals == KeepTotals {
		return 0
	}
	m := j.match(b, i, s.label != noLabel)
	n := points(s, m, b.endsGroup(i))
	if s.label != noLabel && m == repeatsOne && j.skippedTotals.count+j.keptTotals.count > 0 {
		n++ // a table with subtotals has them for groups of one row too
	}
	if s.undated && s.label == noLabel { // such as a balance, in words that are not known
		n = max(n, totalPoints-1)
		if j.apart {
			n = totalPoints
		}
	}
	if s.label == opening && !j.sawData {
		n = min(n, totalPoints-1) // a ledger may well begin with it
	}
	if s.label > possible {
		n = max(n, totalPoints-1) // never read in silence
	}
	return n
}

// match returns the best match of any of row i's numbers with the sums above it.
func (j *judge) match(b *Block, i int, labelled bool) (best match) {
	for c, l := range j.ledgers {
		x := number{units: b.Numbers[c].Units[i], scale: b.Numbers[c].Scales[i]}
		best = max(best, l.match(x, labelled))
	}
	return best
}

// passTotal deals with a total as the request says.
func (j *judge) passTotal(i int, r record, s shape, unreadable error) (Kind, error) {
	j.endGroup()
	j.apart = true
	switch {
	case j.request.Totals == SkipTotals, unreadable != nil && j.lacksNumber(r):
		j.skippedTotals.add(r.line)
		if len(r.cells) > j.width {
			return Other, nil
		}
		return Total, nil
	case j.request.Totals == WarnOfTotals:
		j.keptTotals.add(r.line)
		j.summed = i + 1
		return Data, cmp.Or(j.checkWidth(r), unreadable)
	}
	cause := "is the sum of rows above it"
	switch {
	case s.label != noLabel:
		cause = fmt.Sprintf("is labelled %q", strings.TrimSpace(j.Unicode(r.cells[s.labelAt])))
	case s.undated:
		cause = "has only words where others have a date"
	}
	return Other, fmt.Errorf("line %d %s, and as a total would count twice: pass --totals skip or --totals keep", r.line, cause)
}

// lacksNumber reports whether a column in use holds no amount, so that the row could not be counted.
func (j *judge) lacksNumber(r record) bool {
	return slices.ContainsFunc(j.columns, func(c int) bool { return !strings.ContainsAny(cellAt(r.cells, c), decimalDigits) })
}
