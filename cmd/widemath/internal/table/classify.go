package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A classifier goes through the blocks in order, and decides on each row that the scanner
// left. It holds all that one row can change for the next.
type classifier struct {
	*Table
	mark       Mark
	markLine   int
	currencies []firstCurrency
	sums       []runningSum // of each column of numbers
	summed     int          // how many rows of this block they have
	cells      []string     // room for the next record

	sawData, sawTotal bool
	sawShort          bool // a row of data has left off its last cells
	belowGrand        bool // a row of data has come after a grand total

	// What has come since the last row of data.
	apart                             bool // a blank line, or any of the following
	afterNote, afterTotal, afterGrand bool
	ifDataFollows                     error // from a note that can only stand below the table

	report
}

func newClassifier(t *Table) *classifier {
	c := &classifier{Table: t, mark: t.mark, currencies: slices.Clone(t.currencies)}
	for range t.columns {
		c.sums = append(c.sums, runningSum{starts: []subtotal{{}}})
	}
	return c
}

// classify gives every row of a block its kind. At a row that fails, it ends the block.
func (c *classifier) classify(b *Block) {
	c.summed = 0
	// The last row of data gets a close look, since a total is likeliest there.
	for i := len(b.Rows) - 1; b.final && i >= 0; i-- {
		if b.Rows[i].Kind == Data {
			b.Rows[i].Kind = undecided
			break
		}
	}
	for i := range b.Rows {
		row := &b.Rows[i]
		if row.Kind == Data && !row.gap && !c.apart && c.sawData && int(row.Cells) >= c.named {
			continue // admit would change nothing
		}
		if err := c.classifyRow(b, i); err != nil {
			b.Text, b.err = b.Text[:row.Start], err
			b.setRows(i)
			break
		}
	}
	c.sumUpTo(b, len(b.Rows))
	b.Mark, b.MarkLine = c.mark, c.markLine
}

// classifyRow takes the cheap cases first, and splits the row again for any other.
func (c *classifier) classifyRow(b *Block, i int) (err error) {
	row, line := &b.Rows[i], b.Line(i)
	doubtful := c.afterNote || c.afterTotal || c.apart && (row.gap || int(row.Cells) < c.named)
	if row.Kind != Data { // the scanner may have left some numbers there
		b.clearRow(i)
	}
	switch {
	case row.Kind == Empty:
		c.empty.add(line)
		return nil
	case row.Kind == Data && !doubtful && (!row.gap || c.match(b, i) == noMatch):
		return c.admit(line, int(row.Cells))
	case c.isPastEnd(line):
		row.Kind = Other
		return nil
	}
	r := record{line: line, text: b.Text[row.Start:row.End], cells: c.cells}
	if err := r.split(c.Separator); err != nil {
		return err
	}
	c.cells, row.Cells = r.cells, int32(len(r.cells))
	if c.key >= 0 {
		b.Keys[i] = r.cell(c.key)
	}
	c.sumUpTo(b, i)
	row.Kind, err = c.kindOf(b, i, r)
	if row.Kind != Data {
		b.clearRow(i)
	}
	return err
}

// kindOf decides on row i of a block, and reads its numbers if it is data.
func (c *classifier) kindOf(b *Block, i int, row record) (Kind, error) {
	switch {
	case row.line == c.headerAt:
		return Header, nil
	case row.line < c.dataFrom || filled(row.cells) == 0:
		c.endGroup()
		return Other, nil
	}
	r := candidate{record: row, last: b.endsGroup(i), cutOff: b.final && int(b.Rows[i].End) == len(b.Text)}
	if spansDate(r.text) {
		return c.passNote(r), nil
	}
	c.readNumbers(b, i, &r)
	if r.unreadable != nil && c.repeatsHeader(r.cells) {
		c.endGroup()
		c.resume() // any notes were the titles of this part
		c.headers.add(r.line)
		return Header, nil
	}
	grade := c.labelIn
	if r.sum = c.match(b, i); r.sum != noMatch { // so rare that each cell can be read in full
		grade = func(cell string) label { return labelOf(c.Unicode(cell)) }
	}
	r.shape = c.shapeOf(row, grade)
	looks := c.request.Totals != KeepTotals
	switch {
	case looks && c.isTotal(r):
		return c.passTotal(r)
	case r.unreadable != nil:
		return c.passUnreadable(r)
	case looks && r.mayBeNamedTotal():
		c.namedTotals.add(r.line)
	case looks && c.isSuspect(r):
		c.suspects.add(r.line)
	}
	return Data, cmp.Or(c.ifDataFollows, c.checkCells(row), c.checkShort(r), c.checkResumes(r), c.checkCurrencies(row), c.admit(r.line, len(r.cells)))
}

// readNumbers reads what it can of row i. A cell that is no number is reported before an empty one.
func (c *classifier) readNumbers(b *Block, i int, r *candidate) {
	for n, column := range c.columns {
		cell, before := c.Unicode(r.cell(column)), c.mark
		a, err := c.mark.readAmount(cell)
		if err == errAmbiguous && c.leansToPoint && !strings.Contains(cell, ",") && currencyOf(cell) == "" {
			c.mark = Point
			a, err = c.mark.readAmount(cell)
		}
		if c.mark != before {
			c.markLine = r.line
		}
		if err == nil {
			b.Numbers[n].set(i, a.plain)
			continue
		}
		if err == errEmpty && c.request.Nulls && b.setNull(i, n) {
			continue
		}
		r.lacks = r.lacks || !strings.ContainsFunc(cell, unicode.IsDigit)
		if errors.Is(err, errOtherMark) && !c.markIsShown && c.markLine == 0 { // or the flag would fail on another line
			err = fmt.Errorf("%w: correct it, or pass --decimal %v", err, c.mark.other())
		}
		if r.unreadable == nil || errors.Is(r.unreadable, errEmpty) && err != errEmpty {
			r.unreadable = fmt.Errorf("line %d, %s: %w", r.line, c.Describe(n, cell), err)
		}
	}
}

// admit counts a row as data.
func (c *classifier) admit(line, cells int) error {
	if c.afterTotal {
		c.belowTotal.add(line)
		c.belowGrand = c.belowGrand || c.afterGrand
	}
	err := c.ifDataFollows
	c.resume()
	c.sawData, c.sawShort = true, c.sawShort || cells < c.named
	return err
}

// resume forgets what has come since the last row of data.
func (c *classifier) resume() {
	c.apart, c.afterNote, c.afterTotal, c.afterGrand, c.ifDataFollows = false, false, false, false, nil
}

// endGroup notes a break in the run of data.
func (c *classifier) endGroup() {
	c.apart = c.sawData
	for n := range c.sums {
		c.sums[n].startGroup()
	}
}

// sumUpTo brings the running sums up to row i.
func (c *classifier) sumUpTo(b *Block, i int) {
	for n := 0; n < len(c.sums) && c.summed < i && c.request.Totals != KeepTotals; n++ {
		c.sums[n].add(b.Numbers[n].Units[c.summed:i], b.Numbers[n].Scales[c.summed:i])
	}
	c.summed = i
}

// match returns the best match of any of row i's numbers with the sums above it.
func (c *classifier) match(b *Block, i int) (best match) {
	c.sumUpTo(b, i)
	for n := range c.sums {
		best = max(best, c.sums[n].match(b.Numbers[n].Units[i], b.Numbers[n].Scales[i], c.sampleSums[n]))
	}
	return best
}
