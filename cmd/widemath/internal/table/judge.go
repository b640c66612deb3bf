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
	if b.err == nil {
		j.sumUpTo(b, len(b.Rows))
	}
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

// sumUpTo gives the ledgers the rows before end.
func (j *judge) sumUpTo(b *Block, end int) {
	if j.request.Totals != KeepTotals {
		for c, l := range j.ledgers {
			l.add(b.Numbers[c].Units[j.summed:end], b.Numbers[c].Scales[j.summed:end])
		}
	}
	j.summed = end
}

// settleRow takes the cheap cases itself, and splits the row again for any other.
func (j *judge) settleRow(b *Block, i int) (err error) {
	row, line := &b.Rows[i], b.Line(i)
	switch row.Kind {
	case Empty:
		j.empty.add(line)
		return nil
	case gapped:
		j.sumUpTo(b, i)
		if j.match(b, i, false) <= repeatsOne {
			row.Kind = Data
			return j.admit(line, int(row.Cells))
		}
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
		err := fmt.Errorf("line %d has no number to use, and is no note below the table, since line %d has: pass --end %d if the table ends there",
			j.noteLine, line, j.noteLine-1)
		if !j.request.AllowEmpty {
			err = fmt.Errorf("%w, or --allow-empty if its cell is only empty", err)
		}
		return err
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
	s.undated = s.undated && unreadable == nil // without numbers it is a note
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
