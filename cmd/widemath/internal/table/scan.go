package table

import (
	"errors"
	"strings"

	"github.com/widemath/widemath/wide"
)

// A scanner splits a block into rows, and reads those that are data whatever came before
// them. It leaves the rest unsettled, for the judge.
type scanner struct {
	*Table
	delimiters []int32
	cells      []string
}

func (s *scanner) scan(b *Block) {
	s.reserve(b, strings.Count(b.Text, "\n")+1)
	s.delimiters = findDelimiters(s.delimiters, b.Text, s.Separator)
	text, delimiters := b.Text, s.delimiters
	i, lines := 0, 0
	apart := true // the row before is not known to be data
	for start := 0; start < len(text); i++ {
		row := &b.Rows[i]
		row.Start, row.lines = int32(start), int32(lines)
		end, used := s.splitSimple(text, start, delimiters)
		var err error
		if used > 0 {
			delimiters = delimiters[used:]
			lines++
		} else {
			n, _ := rowLength(text[start:], s.Separator)
			end = start + n
			s.cells, err = splitRow(s.cells[:0], text[start:end], s.Separator)
			lines += strings.Count(text[start:end], "\n")
			for len(delimiters) > 0 && int(delimiters[0]) < end {
				delimiters = delimiters[1:]
			}
		}
		row.End = int32(start + len(withoutLineEnd(text[start:end])))
		row.Cells = int32(len(s.cells))
		row.Kind = unsettled
		line := b.firstLine + int(row.lines)
		if err == nil && line >= s.dataFrom && !s.isPastEnd(line) {
			row.Kind = s.readRow(b, i, apart)
		}
		apart = row.Kind != Data && row.Kind != gapped
		if apart {
			b.clearRow(i)
		}
		if s.key >= 0 {
			b.Keys[i] = cellAt(s.cells, s.key)
		}
		start = end
	}
	b.setRows(i)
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

// splitSimple splits the row at start if it is one whole line whose quotes, if any, only
// enclose cells. It returns where the row ends and how many delimiters it has, or 0 for
// any other row.
func (s *scanner) splitSimple(text string, start int, delimiters []int32) (end, used int) {
	cells := s.cells[:0]
	for i := 0; i < len(delimiters); i++ {
		at := int(delimiters[i])
		cell := text[start:at]
		if text[at] == '"' {
			i++
			for i < len(delimiters) && text[delimiters[i]] == s.Separator {
				i++
			}
			i++ // past the closing quote
			if cell != "" || i >= len(delimiters) || text[delimiters[i-1]] != '"' {
				return 0, 0
			}
			closing := int(delimiters[i-1])
			cell, at = text[at+1:closing], int(delimiters[i])
			if at > closing+1 && text[closing+1:at+1] != "\r\n" || text[at] == '"' {
				return 0, 0
			}
		} else if text[at] == '\n' {
			cell = withoutLineEnd(cell)
		}
		cells = append(cells, cell)
		start = at + 1
		if text[at] == '\n' {
			s.cells = cells
			return start, i + 1
		}
	}
	return 0, 0
}

// readRow reads the numbers of a row that looks like data, and returns its kind.
func (s *scanner) readRow(b *Block, i int, apart bool) Kind {
	short := len(s.cells) < s.named
	if short && apart || len(s.cells) > s.named && s.isTooWide(s.cells) {
		return unsettled
	}
	if s.joints.columns != nil && s.findSplit(s.cells) >= 0 {
		return unsettled
	}
	if s.keepsHabits(s.cells) {
		return s.readNumbers(b, i, Data)
	}
	shape := s.shapeOf(s.cells)
	switch {
	case shape.label != noLabel || short && shape.misfit:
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
	for c, column := range s.columns {
		cell, numbers := cellAt(s.cells, column), &b.Numbers[c]
		units, scale, ok := s.mark.readShort(cell)
		if !ok && !s.spansDate(s.cells) {
			units, scale, ok = s.mark.readDressed(cell, &s.currencies[c])
		}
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
	if mark != s.mark || a.currency != "" && a.currency != s.currencies[c].name || s.spansDate(s.cells) {
		return "", errUnsettled
	}
	return a.plain, err
}
