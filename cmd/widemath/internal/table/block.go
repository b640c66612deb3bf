package table

import (
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

// A Block is some whole rows of a table, with their numbers. It and its strings are valid
// until its worker has finished with it.
type Block struct {
	Text    string
	Rows    []Row
	Numbers []Numbers // of each column asked for
	Keys    []string  // each row's key as it is in the file, if one was asked for

	Mark     Mark // as of the block's end
	MarkLine int  // the line that settled it, or 0 if the sample did

	buffer    []byte // holds Text, and what follows it
	ahead     string // Text, and the start of the next block
	firstLine int
	lines     int  // the line feeds in Text
	quoted    bool // it may have quotes
	final     bool
	err       error // what stops the table after these rows
}

// A Kind is what a row is to its table.
type Kind uint8

// The kinds of row.
const (
	Other Kind = iota // a title, a note or a blank line
	Header
	Data
	Empty // data that lacks a number
	Total // a total that is skipped

	undecided // what it is depends on the rows before it
)

// A Row is a place in a block's text. Its line end runs to the start of the next row.
type Row struct {
	Start, End int32
	Cells      int32
	lines      int32 // in the block, before it
	first      int32 // its place in the scanner's bounds
	Kind       Kind
	gap        bool // it lacks something that most rows have, so it may be a total
}

// Line returns the line on which row i starts, counting from 1.
func (b *Block) Line(i int) int { return b.firstLine + int(b.Rows[i].lines) }

// Numbers are one column of a block. A row that is not Data holds 0, as does a long one.
type Numbers struct {
	Units  []wide.Int128
	Scales []uint8
	Long   map[int]string // by row, the plain text of a number beyond 128 bits or 38 decimals
	Null   []bool         // by row, whether the cell is empty; set only for Request.Nulls
}

// Plain returns row i as text for fixed.Parse, or "" if it is null.
func (n *Numbers) Plain(i int) string {
	if n.Null[i] {
		return ""
	}
	if text, long := n.Long[i]; long {
		return text
	}
	x, _ := fixed.New(n.Units[i], fixed.Scale(n.Scales[i])) // the scale was checked
	return x.String()
}

func (n *Numbers) set(i int, plain string) {
	const longest = len("-0.") + int(fixed.MaxScale) // a longer text is not tried, since its error would be allocated
	if len(plain) <= longest {
		if x, err := fixed.ParseExact[wide.Int128](plain); err == nil {
			n.Units[i], n.Scales[i] = x.Units(), uint8(x.Scale())
			return
		}
	}
	n.Units[i], n.Scales[i], n.Long[i] = wide.Int128{}, 0, plain
}

// setNull makes row i null in column c, and reports whether it is not so in some other.
func (b *Block) setNull(i, c int) (hasOthers bool) {
	n := &b.Numbers[c]
	n.Units[i], n.Scales[i], n.Null[i] = wide.Int128{}, 0, true
	for other := range b.Numbers {
		hasOthers = hasOthers || !b.Numbers[other].Null[i]
	}
	return hasOthers
}

// reserve makes room for n rows, with so many numbers and perhaps a key.
func (b *Block) reserve(n, numbers int, keyed bool) {
	if room := n + n/8; cap(b.Rows) < n {
		b.Rows, b.Numbers = make([]Row, room), make([]Numbers, numbers)
		for c := range b.Numbers {
			b.Numbers[c] = Numbers{Units: make([]wide.Int128, room), Scales: make([]uint8, room), Long: map[int]string{}, Null: make([]bool, room)}
		}
		if keyed {
			b.Keys = make([]string, room)
		}
	}
	for c := range b.Numbers {
		clear(b.Numbers[c].Long)
		clear(b.Numbers[c].Null[:n])
	}
	b.setRows(n)
}

// clearRow makes row i hold no numbers.
func (b *Block) clearRow(i int) {
	for c := range b.Numbers {
		n := &b.Numbers[c]
		n.Units[i], n.Scales[i] = wide.Int128{}, 0
		delete(n.Long, i)
	}
}

// setRows cuts the block's slices to n rows.
func (b *Block) setRows(n int) {
	b.Rows = b.Rows[:n]
	b.Keys = b.Keys[:min(n, cap(b.Keys))]
	for c := range b.Numbers {
		column := &b.Numbers[c]
		column.Units, column.Scales, column.Null = column.Units[:n], column.Scales[:n], column.Null[:n]
	}
}

// endsGroup reports whether the line after row i has no figures, or there is none.
func (b *Block) endsGroup(i int) bool {
	next := strings.TrimLeft(b.ahead[b.Rows[i].End:], "\r")
	next, _, _ = strings.Cut(strings.TrimPrefix(next, "\n"), "\n")
	return !strings.ContainsAny(next[:min(len(next), lookahead)], decimalDigits)
}
