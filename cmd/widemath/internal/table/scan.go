package table

import (
	"strings"
	"unicode"

	"github.com/widemath/widemath/wide"
)

// A scanner splits a block into rows, and reads those that are data whatever came before
// them. It goes a column at a time, which is quick. Every row starts as Data, and any pass
// may leave it undecided, for the classifier.
type scanner struct {
	*Table
	delimiters []int32
	bounds     []int32 // cell k of a row lies between bounds[first+k] and the next
	doubled    bool    // some cell of the block holds a doubled quote
	multiline  bool    // or a line break
	notLabels  map[string]bool
}

func (s *scanner) scan(b *Block) {
	b.reserve(b.lines+1, len(s.columns), s.key >= 0)
	s.findRows(b)
	for i := range s.profiles {
		s.checkColumn(b, &s.profiles[i])
	}
	if s.twoNumbers != nil {
		s.checkCommas(b)
	}
	for c := range s.columns {
		s.readColumn(b, c)
	}
	if s.key >= 0 {
		s.readKeys(b)
	}
}

// findRows cuts a block into rows, and finds the bounds of their cells.
func (s *scanner) findRows(b *Block) {
	text := b.Text
	s.delimiters = findDelimiters(append(s.delimiters[:0], -1), text, s.Separator)
	s.bounds, s.doubled, s.multiline = s.delimiters, false, false
	if b.quoted {
		s.bounds = s.dropQuoted(text)
	}
	rows, bounds, separator := b.Rows, s.bounds, s.Separator
	fewest, most := int32(s.reach()+1), int32(s.mostFilled)
	n, start, first := 0, int32(0), 0
	for k := 1; k < len(bounds); k++ {
		at := bounds[k]
		if text[at] == separator {
			continue
		}
		// Field by field, since copying a Row that was just put together stalls the CPU.
		row := &rows[n]
		row.Start, row.lines, row.Kind, row.gap = start, int32(n), Data, false
		row.first, row.Cells = int32(first), int32(k-first)
		if text[at] == '"' { // it stands for a row with stray quotes
			k++
			at = bounds[k]
			row.Kind = undecided
		}
		end := at
		for end > start && text[end-1] == '\r' {
			end--
		}
		row.End = end
		if row.Cells < fewest || row.Cells > most && !s.onlyTrails(row) {
			row.Kind = undecided
		}
		n, start, first = n+1, at+1, k
	}
	if int(start) < len(text) { // the last row has no line end
		end := int(start) + len(strings.TrimRight(text[start:], "\r"))
		rows[n] = Row{Start: start, End: int32(end), lines: int32(n), Kind: undecided}
		n++
	}
	b.setRows(n)
	for i := 1; s.multiline && i < n; i++ {
		rows[i].lines = rows[i-1].lines + int32(strings.Count(text[rows[i-1].Start:rows[i].Start], "\n"))
	}
	if b.firstLine < s.dataFrom || s.isPastEnd(b.firstLine+b.lines) {
		for i := range b.Rows {
			if b.Line(i) < s.dataFrom || s.isPastEnd(b.Line(i)) {
				b.Rows[i].Kind = undecided
			}
		}
	}
}

// onlyTrails reports whether a row is wider than the header only by the table's usual empty cells.
func (s *scanner) onlyTrails(row *Row) bool {
	extra := row.Cells - int32(s.mostFilled)
	return int(row.Cells) <= s.width && s.bounds[row.first+row.Cells-extra] == row.End-extra
}

// dropQuoted returns the delimiters that are outside quotes, overwriting the others. A row that
// has stray quotes keeps just one quote, and its last line feed.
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
		closing, rest := k+1, ""
		for ; closing < len(all); closing++ {
			rest = text[all[closing]:]
			if len(rest) > 1 && rest[:2] == `""` {
				closing, s.doubled = closing+1, true
			} else if rest[0] == '"' {
				break
			} else if rest[0] == '\n' {
				s.multiline = true
			}
		}
		opensCell := at == kept[len(kept)-1]+1
		closesCell := len(rest) > 1 && rest[0] == '"' && (rest[1] == s.Separator || rest[1] == '\n' || strings.HasPrefix(rest[1:], "\r\n"))
		if opensCell && closesCell {
			k = closing
			continue
		}
		start := kept[rowFrom-1] + 1
		n, _ := rowLength(text[start:], s.Separator)
		lineFeed := start + int32(n) - 1
		if text[lineFeed] != '\n' {
			return kept[:rowFrom]
		}
		for all[k] < lineFeed {
			k++
		}
		kept = append(kept[:rowFrom], at, lineFeed)
		rowFrom, s.multiline = len(kept), true
	}
	return kept
}

// span returns where a cell lies in the text, without its quotes.
func span(text string, bounds []int32, row *Row, column int) (from, to int) {
	k := int(row.first) + column
	from, to = int(bounds[k])+1, int(min(bounds[k+1], row.End))
	if text[from] == '"' {
		return from + 1, to - 1
	}
	return from, to
}

// checkColumn compares a column that is not in use with its profile.
func (s *scanner) checkColumn(b *Block, p *profile) {
	column, figures := p.column, p.figures
	text, bounds, rows, labels, whole := b.Text, s.bounds, b.Rows, s.labels, int32(s.named)
	for i := range rows {
		row, cell := &rows[i], ""
		if row.Kind != Data {
			continue
		}
		if int(row.Cells) > column {
			if figures && isDigit(text[bounds[int(row.first)+column]+1]) {
				continue
			}
			from, to := span(text, bounds, row, column)
			cell = text[from:to]
		}
		// Most cells are cleared here, with no call.
		switch {
		case cell == "":
			row.gap = row.gap || p.usual
		case figures && isDigit(cell[0]):
		case figures, row.Cells < whole, isPunctuation[cell[0]], isPunctuation[cell[len(cell)-1]],
			len(cell) >= edgeBytes && *labels.at(cell)&beginsLabel|*labels.at(cell[len(cell)-edgeBytes:])&endsLabel != 0:
			s.checkCell(row, p, cell)
		}
	}
}

// checkCell leaves undecided a row with a label, with words for a date, or whose cells may
// have moved up because it is short.
func (s *scanner) checkCell(row *Row, p *profile, cell string) {
	short, figure := int(row.Cells) < s.named, isFigure(cell)
	switch {
	case figure && p.figures:
	case isPlaceholder(cell):
		row.gap = row.gap || p.usual
	case p.figures && (p.dates || short), figure && short && p.usual, p.plainest != noLabel && s.isLabel(cell):
		row.Kind = undecided
	case p.figures:
		row.gap = true
	}
}

// isLabel remembers some cells that are not, since names such as County Bank recur.
func (s *scanner) isLabel(cell string) bool {
	const remembered = 1000
	if len(cell) > longestLabel || s.notLabels[cell] {
		return false
	}
	found := s.labelIn(cell) != noLabel
	if !found && len(s.notLabels) < remembered {
		s.notLabels[strings.Clone(cell)] = true
	}
	return found
}

// checkCommas leaves undecided a row that may hold a number split by its own comma.
func (s *scanner) checkCommas(b *Block) {
	var r record
	for i := range b.Rows {
		if row := &b.Rows[i]; row.Kind == Data && int(row.Cells) > s.fewestCells {
			r.text, r.cells = b.Text[row.Start:row.End], r.cells[:0]
			for column := range int(row.Cells) {
				from, to := span(b.Text, s.bounds, row, column)
				r.cells = append(r.cells, b.Text[from:to])
			}
			if s.checkSplit(r) != nil {
				row.Kind = undecided
			}
		}
	}
}

// readColumn reads the cth column of numbers, by the quickest reader that takes each cell.
func (s *scanner) readColumn(b *Block, c int) {
	text, bounds, rows := b.ahead, s.bounds, b.Rows
	column, mark := s.columns[c], s.mark
	units, scales := b.Numbers[c].Units[:len(rows)], b.Numbers[c].Scales[:len(rows)]
	for i := range rows {
		row := &rows[i]
		if row.Kind == undecided {
			continue
		}
		from, to := span(text, bounds, row, column)
		x, scale, ok := mark.readShort(text[from:], to-from)
		if !ok && column == 1 && text[from] == ' ' && spansDate(text[row.Start:row.End]) {
			row.Kind = undecided
		} else if !ok {
			x, scale, ok = mark.readFormatted(text[from:to], &s.currencies[c])
		}
		units[i], scales[i] = wide.Int128From64(x), scale
		if !ok {
			s.readAny(b, i, c, text[from:to])
		}
	}
}

// readAny reads a cell of row i, unless it shows a mark or a currency that the sample did not.
func (s *scanner) readAny(b *Block, i, c int, cell string) {
	row, mark := &b.Rows[i], s.mark
	a, err := mark.readAmount(s.Unicode(cell))
	switch {
	case err == nil && mark == s.mark && (a.currency == "" || a.currency == s.currencies[c].name):
		b.Numbers[c].set(i, a.plain)
	case err == errEmpty && s.request.Nulls && b.setNull(i, c):
	case err == errEmpty && s.request.AllowEmpty && row.Kind != undecided && int(row.Cells) >= s.named &&
		strings.ContainsFunc(b.Text[row.Start:row.End], isLetterOrDigit): // or it may be a blank row
		row.Kind = Empty
	default:
		row.Kind = undecided
	}
}

func (s *scanner) readKeys(b *Block) {
	text, bounds, rows, keys := b.Text, s.bounds, b.Rows, b.Keys
	for i := range rows {
		if row := &rows[i]; row.Kind != undecided {
			from, to := span(text, bounds, row, s.key)
			keys[i] = text[from:to]
		}
	}
	for i := 0; s.doubled && i < len(rows); i++ {
		if rows[i].Kind != undecided {
			keys[i] = strings.ReplaceAll(keys[i], `""`, `"`)
		}
	}
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
