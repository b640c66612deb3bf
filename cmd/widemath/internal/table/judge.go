package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A judge goes through the blocks in order, and settles each row that the scanner left.
// It holds all that one row can change for the next.
type judge struct {
	*Table
	mark       Mark
	markLine   int
	currencies []firstCurrency

	sawData  bool
	sawShort bool // a row of data has left off its last cells
	apart    bool // a blank line, a total or a note has come since the last row of data
	noteLine int  // where the notes since that row began, or 0

	summed int // how many rows of this block the ledgers have
	cells  []string
	passed
}

func newJudge(t *Table) *judge {
	return &judge{Table: t, mark: t.mark, currencies: slices.Clone(t.currencies)}
}

// settle gives every row of a block its kind. At a row that fails, it ends the block.
func (j *judge) settle(b *Block) {
	j.summed = 0
	if b.final {
		j.doubtLastRow(b)
	}
	for i := range b.Rows {
		row := &b.Rows[i]
		if row.Kind == Data && !j.apart && j.sawData && int(row.Cells) >= j.named {
			continue // admit would change nothing
		}
		if err := j.settleRow(b, i); err != nil {
			b.failAt(i, err)
			break
		}
	}
	j.sumUpTo(b, len(b.Rows))
	b.Mark, b.MarkLine = j.mark, j.markLine
}

// doubtLastRow takes a second look at the last row of data, where a total or a cut is likeliest.
func (j *judge) doubtLastRow(b *Block) {
	for i := range slices.Backward(b.Rows) {
		if b.Rows[i].Kind == Data || b.Rows[i].Kind == gapped {
			b.Rows[i].Kind = unsettled
			b.clearRow(i)
			return
		}
	}
}

func (j *judge) sumUpTo(b *Block, end int) {
	if j.request.Totals != KeepTotals {
		for c, l := range j.ledgers {
			l.add(b.Numbers[c].Units[j.summed:end], b.Numbers[c].Scales[j.summed:end])
		}
	}
	j.summed = end
}

func (j *judge) settleRow(b *Block, i int) (err error) {
	row, line := &b.Rows[i], b.Line(i)
	switch row.Kind {
	case Empty:
		j.empty.add(line)
		return nil
	case gapped:
		j.sumUpTo(b, i)
		if j.match(b, i, false) > repeatsOne {
			break
		}
		row.Kind = Data
		fallthrough
	case Data:
		return j.admit(line, int(row.Cells))
	}
	switch {
	case line == j.headerAt:
		row.Kind = Header
		return nil
	case j.isPastEnd(line):
		row.Kind = Other
		return nil
	case row.Start == row.End:
		row.Kind = Other
		j.sumUpTo(b, i)
		j.endGroup()
		return nil
	}
	r, err := b.record(i, j.cells, j.Separator)
	j.cells = r.cells
	if err != nil {
		return err
	}
	j.sumUpTo(b, i)
	row.Kind, err = j.kindOf(b, i, r)
	if row.Kind != Data {
		b.clearRow(i)
	}
	return err
}

// admit counts a row as data.
func (j *judge) admit(line, cells int) error {
	if j.noteLine != 0 {
		return fmt.Errorf("line %d has no number to use, but is no note below the table, since line %d has: "+
			"pass --allow-empty to pass over it, or --end %d if the table ends there", j.noteLine, line, j.noteLine-1)
	}
	j.sawData, j.apart = true, false
	j.sawShort = j.sawShort || cells < j.named
	return nil
}

// endGroup notes a break in the run of data.
func (j *judge) endGroup() {
	j.apart = j.sawData
	for _, l := range j.ledgers {
		l.startGroup()
	}
}

// kindOf judges row i of a block, and reads its numbers if it is data.
func (j *judge) kindOf(b *Block, i int, r record) (Kind, error) {
	if r.line < j.dataFrom || filled(r.cells) == 0 {
		j.endGroup()
		return Other, nil
	}
	unreadable := j.readNumbers(b, i, r)
	if unreadable != nil && j.repeatsHeader(r.cells) {
		j.endGroup()
		j.apart, j.noteLine = false, 0 // any notes were the titles of this part
		j.headers.add(r.line)
		return Header, nil
	}
	s := j.shapeOf(r.cells)
	weight := j.weigh(b, i, s)
	if weight >= totalPoints {
		return j.passTotal(i, r, s, unreadable)
	}
	if unreadable != nil || j.spansDate(r.cells) {
		return j.passUnreadable(r, s, unreadable)
	}
	if err := cmp.Or(j.checkWidth(r), j.checkShort(b, i, r, s), j.checkCurrencies(r)); err != nil {
		return Other, err
	}
	if weight == totalPoints-1 {
		j.nearTotals.add(r.line)
	}
	return Data, j.admit(r.line, len(r.cells))
}

// readNumbers reads what it can of a row. A cell that is no number is reported before an empty one.
func (j *judge) readNumbers(b *Block, i int, r record) (failure error) {
	for c, column := range j.columns {
		cell := j.Unicode(cellAt(r.cells, column))
		before := j.mark
		a, err := j.mark.readAmount(cell)
		if err == errAmbiguous && j.leansToPoint && !strings.Contains(cell, ",") && currencyOf(cell) == "" {
			j.mark = Point
			a, err = j.mark.readAmount(cell)
		}
		if j.mark != before {
			j.markLine = r.line
		}
		switch {
		case err == nil:
			b.Numbers[c].set(i, a.plain)
		case failure == nil, errors.Is(failure, errEmpty) && err != errEmpty:
			failure = fmt.Errorf("line %d, %s: %w", r.line, j.Describe(c, cell), err)
		}
	}
	return failure
}

// weigh returns a row's points as a total.
func (j *judge) weigh(b *Block, i int, s shape) int {
	if j.request.Totals == KeepTotals {
		return 0
	}
	n := points(s, j.match(b, i, s.label != noLabel), b.endsGroup(i))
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
	if s.label != noLabel {
		cause = fmt.Sprintf("is labelled %q", strings.TrimSpace(j.Unicode(r.cells[s.labelAt])))
	}
	return Other, fmt.Errorf("line %d %s, and as a total would count twice: pass --totals skip or --totals keep", r.line, cause)
}

// lacksNumber reports whether a column in use holds no amount, so that the row could not be counted.
func (j *judge) lacksNumber(r record) bool {
	return slices.ContainsFunc(j.columns, func(c int) bool { return !strings.ContainsAny(cellAt(r.cells, c), decimalDigits) })
}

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
	if column := j.findSplit(r.cells); column >= 0 {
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
