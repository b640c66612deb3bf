package table

import (
	"errors"

	"github.com/widemath/widemath/wide"
)

// A scanner splits a block into rows, and reads those that are data whatever came before
// them. It leaves the rest unsettled, for the judge.
//
// It first takes the block as a grid, a column at a time, which is quick and serves most
// rows. Each row that drops out of the grid then has a look of its own.
type scanner struct {
	*Table
	delimiters []int32
	bounds     []int32 // cell k of a row in the grid lies between bounds[first+k] and the next
	cells      []string
}

func (s *scanner) scan(b *Block) {
	s.reserve(b, b.lines+1)
	s.findRows(b)
	for _, h := range s.habits {
		s.checkHabit(b, h)
	}
	for c := range s.columns {
		s.readColumn(b, c)
	}
	if s.key >= 0 {
		s.readKeys(b)
	}
	for i := range b.Rows {
		if b.Rows[i].Kind != Data {
			s.scanRow(b, i)
		}
	}
}

// reserve makes room for n rows.
func (s *scanner) reserve(b *Block, n int) {
	if cap(b.Rows) < n {
		room := n + n/8
		b.Rows = make([]Row, room)
		b.Numbers = make([]Numbers, len(s.columns))
		for c := range b.Numbers {
			b.Numbers[c] = Numbers{Units: make([]wide.Int128, room), Scales: make([]uint8, room), Long: map[int]string{}}
		}
		if s.key >= 0 {
			b.Keys = make([]string, room)
		}
	}
	for c := range b.Numbers {
		clear(b.Numbers[c].Long)
	}
	b.setRows(n)
}

// scanRow looks at a row that is not in the grid.
func (s *scanner) scanRow(b *Block, i int) {
	row := &b.Rows[i]
	r, err := b.record(i, s.cells, s.Separator)
	s.cells = r.cells
	row.Cells = int32(len(r.cells))
	if s.key >= 0 {
		b.Keys[i] = cellAt(r.cells, s.key)
	}
	if err == nil && r.line >= s.dataFrom && !s.isPastEnd(r.line) && row.End > row.Start {
		apart := i == 0 || b.Rows[i-1].Kind == unsettled
		row.Kind = s.readRow(b, i, r, apart)
	}
	if row.Kind != Data && row.Kind != gapped {
		b.clearRow(i)
	}
}

// readRow reads the numbers of a row that looks like data, and returns its kind.
func (s *scanner) readRow(b *Block, i int, r record, apart bool) Kind {
	short := len(s.cells) < s.named
	if short && apart || len(s.cells) > s.named && s.isTooWide(s.cells) {
		return unsettled
	}
	if s.findSplit(r) >= 0 {
		return unsettled
	}
	shape := s.shapeOf(s.cells)
	switch {
	case shape.label != noLabel || shape.undated || short && (shape.misfit || shape.stray):
		return unsettled
	case shapePoints(shape) > 0 && s.request.Totals != KeepTotals:
		return s.readNumbers(b, i, gapped)
	}
	return s.readNumbers(b, i, Data)
}

// isTooWide reports whether a row has more cells than the table, or fills one past the header.
func (t *Table) isTooWide(cells []string) bool {
	return len(cells) > t.width || t.header != nil && filled(cells) > len(t.header)
}

// readNumbers returns the kind given if it can read a row's numbers.
func (s *scanner) readNumbers(b *Block, i int, kind Kind) Kind {
	if s.spansDate(s.cells) {
		return unsettled
	}
	for c, column := range s.columns {
		cell, numbers := cellAt(s.cells, column), &b.Numbers[c]
		units, scale, ok := s.mark.readDressed(cell, &s.currencies[c])
		if ok {
			numbers.Units[i], numbers.Scales[i] = wide.Int128From64(units), scale
			continue
		}
		plain, err := s.readAny(cell, c)
		switch {
		case err == nil:
			numbers.set(i, plain)
		case err == errEmpty && s.request.AllowEmpty && len(s.cells) >= s.named && filled(s.cells) > 0:
			kind = Empty
		default:
			return unsettled
		}
	}
	return kind
}

var errUnsettled = errors.New("the cell shows a mark or a currency that the sample did not")

// readAny returns a cell of the cth column of numbers as plain text.
func (s *scanner) readAny(cell string, c int) (string, error) {
	switch {
	case cell == "":
		return "", errEmpty
	case s.mark == Point && isPlain(cell):
		return cell, nil
	}
	mark := s.mark
	a, err := mark.readAmount(s.Unicode(cell))
	if mark != s.mark || a.currency != "" && a.currency != s.currencies[c].name {
		return "", errUnsettled
	}
	return a.plain, err
}
