package table

import (
	"strings"

	"github.com/widemath/widemath/wide"
)

// A row is in the grid while its kind is Data. Such a row is one line, has the table's
// width, and has quotes only around cells. Each pass here may drop it, as unsettled.

// findRows cuts a block into rows, and finds the bounds of their cells.
func (s *scanner) findRows(b *Block) {
	text := b.Text
	s.delimiters = findDelimiters(append(s.delimiters[:0], -1), text, s.Separator)
	s.bounds = s.delimiters
	if b.quoted {
		s.bounds = s.dropQuoted(text)
	}
	// Rows within these widths need no closer look.
	fewest, most := int32(max(s.named, s.reach()+1)), int32(s.width)
	if s.header != nil {
		most = int32(len(s.header))
	}
	if s.joints.proven != nil {
		most = min(most, int32(s.joints.above))
	}
	rows, bounds, separator := b.Rows, s.bounds, s.Separator
	n, lines, start, first := 0, int32(0), int32(0), 0
	for k := 1; k < len(bounds); k++ {
		at := bounds[k]
		if text[at] == separator {
			continue
		}
		// Field by field, since copying a Row that was just put together stalls the CPU.
		row := &rows[n]
		row.Start, row.lines, row.Kind = start, lines, Data
		row.first, row.Cells = int32(first), int32(k-first)
		if text[at] == '"' { // it stands for a row with stray quotes, or of several lines
			k++
			at = bounds[k]
			row.Kind = unsettled
			lines += int32(strings.Count(text[start:at], "\n"))
		}
		end := at
		for end > start && text[end-1] == '\r' {
			end--
		}
		row.End = end
		if row.Cells < fewest || row.Cells > most && !s.onlyTrails(row) {
			row.Kind = unsettled
		}
		n, lines, start, first = n+1, lines+1, at+1, k
	}
	if int(start) < len(text) { // the last row has no line end
		end := int(start) + len(withoutLineEnd(text[start:]))
		rows[n] = Row{Start: start, End: int32(end), lines: lines, Kind: unsettled}
		n++
	}
	b.setRows(n)
	if b.firstLine < s.dataFrom || s.isPastEnd(b.firstLine+b.lines) {
		for i := range b.Rows {
			if b.Line(i) < s.dataFrom || s.isPastEnd(b.Line(i)) {
				b.Rows[i].Kind = unsettled
			}
		}
	}
}

// onlyTrails reports whether a row is wider than the header only by the table's usual empty cells.
func (s *scanner) onlyTrails(row *Row) bool {
	extra := row.Cells - int32(len(s.header))
	return s.joints.proven == nil && int(row.Cells) <= s.width && s.bounds[row.first+row.Cells-extra] == row.End-extra
}

// dropQuoted returns the delimiters that are outside quotes, overwriting the others. A row
// whose quotes do more than enclose cells keeps just one quote, and its last line feed.
func (s *scanner) dropQuoted(text string) []int32 {
	all := s.delimiters
	kept := all[:1]
	rowFrom := 1 // the row's place in kept
	for k := 1; k < len(all); k++ {
		at := all[k]
		if text[at] != '"' {
			kept = append(kept, at)
			if text[at] == '\n' {
				rowFrom = len(kept)
			}
			continue
		}
		closing := k + 1
		for closing < len(all) && text[all[closing]] == s.Separator {
			closing++
		}
		opensCell := at == kept[len(kept)-1]+1
		if opensCell && closing < len(all) && s.closesCell(text[all[closing]:]) {
			k = closing
			continue
		}
		start := kept[rowFrom-1] + 1
		n, complete := rowLength(text[start:], s.Separator)
		if !complete {
			return kept[:rowFrom]
		}
		lineFeed := start + int32(n) - 1
		for all[k] < lineFeed {
			k++
		}
		kept = append(kept[:rowFrom], at, lineFeed)
		rowFrom = len(kept)
	}
	return kept
}

// closesCell reports whether text begins with a quote, and then the end of a cell.
func (s *scanner) closesCell(text string) bool {
	return len(text) > 1 && text[0] == '"' && (text[1] == s.Separator || text[1] == '\n' || strings.HasPrefix(text[1:], "\r\n"))
}

// span returns where a cell of the grid lies in the text, without its quotes.
func span(text string, bounds []int32, row *Row, column int) (from, to int) {
	k := int(row.first) + column
	from, to = int(bounds[k])+1, int(min(bounds[k+1], row.End))
	if text[from] == '"' {
		return from + 1, to - 1
	}
	return from, to
}

// checkHabit drops the rows in which a column has a gap, a word among figures, or what may be a label.
func (s *scanner) checkHabit(b *Block, h habit) {
	text, bounds, rows, labels := b.Text, s.bounds, b.Rows, s.labels
	for i := range rows {
		row := &rows[i]
		if row.Kind != Data || int(row.Cells) <= h.column {
			continue
		}
		from, to := span(text, bounds, row, h.column)
		cell := text[from:to]
		var odd bool
		switch {
		case cell == "":
			odd = h.usual
		case h.figures:
			odd = !isDigit(cell[0]) && !isFigure(cell)
		case len(cell) < edgeBytes:
		case isPunctuation[cell[0]] || isPunctuation[cell[len(cell)-1]]:
			odd = labels.passes(cell)
		default: // the same, without a call
			odd = labels.has(edgeHash(cell, 0)) || labels.has(edgeHash(cell[len(cell)-edgeBytes:], 1))
		}
		if odd {
			row.Kind = unsettled
		}
	}
}

// readColumn reads the cth column of numbers, and drops the rows where it has no common spelling.
func (s *scanner) readColumn(b *Block, c int) {
	text, bounds, rows := b.ahead, s.bounds, b.Rows
	column, mark := s.columns[c], s.mark
	units, scales := b.Numbers[c].Units[:len(rows)], b.Numbers[c].Scales[:len(rows)]
	for i := range rows {
		row := &rows[i]
		if row.Kind != Data {
			continue
		}
		from, to := span(text, bounds, row, column)
		x, scale, ok := mark.readShort(text[from:], to-from)
		if !ok && !(column == 1 && beginsWithYear(text[from:to])) {
			x, scale, ok = mark.readDressed(text[from:to], &s.currencies[c])
		}
		units[i], scales[i] = wide.Int128From64(x), scale
		switch {
		case ok:
		case mark == Point && isPlain(text[from:to]):
			b.Numbers[c].set(i, text[from:to])
		default:
			row.Kind = unsettled
		}
	}
}

func (s *scanner) readKeys(b *Block) {
	for i := range b.Rows {
		if row := &b.Rows[i]; row.Kind == Data {
			from, to := span(b.Text, s.bounds, row, s.key)
			b.Keys[i] = b.Text[from:to]
		}
	}
}
