// Package table reads delimited text as people save it. It works out the encoding, the
// separator, the header and the decimal mark from the start of a file, and tells its data
// from titles, totals and notes. Where that leaves a doubt about a number, it fails and
// names the flag that settles it.
//
// [Open] samples a file, [File.Select] lays it out as a table, and [Table.Each] streams
// its rows in blocks, on several cores.
package table

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/widemath/widemath/internal/sheet"
	"github.com/widemath/widemath/wide"
	"golang.org/x/text/encoding"
)

// Options settle what would otherwise be worked out. The zero value settles nothing.
type Options struct {
	Separator byte
	Mark      Mark
	Header    int // the header's line, or NoHeader
	End       int // the table's last line
	CodePage  encoding.Encoding
}

// NoHeader as Options.Header says that the first row is data.
const NoHeader = -1

// A File is text whose start has been read.
type File struct {
	Storage
	Options Options

	in     io.Reader // all of the text
	head   string    // its first lines
	legacy bool      // they are not valid UTF-8
}

// Open reads the start of a file.
func Open(r io.Reader, o Options) (*File, error) {
	in, head, storage, err := decode(r, o.CodePage)
	if err != nil {
		return nil, err
	}
	if len(head) == sampleSize {
		head = head[:strings.LastIndexByte(head, '\n')+1]
		if head == "" {
			return nil, fmt.Errorf("line 1: %w", errTooLong)
		}
	}
	return &File{Storage: storage, Options: o, in: in, head: head, legacy: !utf8.ValidString(head)}, nil
}

func (f *File) isPastEnd(line int) bool { return f.Options.End > 0 && line > f.Options.End }

func (f *File) isAmount(cell string) bool { return isAmount(f.Unicode(cell)) }

// A Request says what is wanted of a file. A column is a name, or @N for the Nth.
type Request struct {
	Columns    []string // of numbers; at least one
	Key        string   // a column of text, if any
	AllowEmpty bool     // a row may lack a number
	Nulls      bool     // with AllowEmpty: such a row counts, and is Empty only if it lacks them all
	Totals     Totals
}

// Totals says what becomes of a row that sums up others.
type Totals int

// The ways with a total.
const (
	RefuseTotals Totals = iota
	WarnOfTotals        // it is data, with a warning
	SkipTotals
	KeepTotals // none is looked for
)

// A Table is a file whose form is known. Nothing in it changes while it is read.
type Table struct {
	*File
	Separator byte

	request Request
	columns []int // the position of each column of numbers
	key     int   // and of the key, or −1

	header     []string
	headerAt   int // its line, or 0
	dataFrom   int // the first line that may hold data
	named      int // a row with fewer cells is short
	mostFilled int // any cells past so many must be empty
	width      int // the most cells that a row of data has
	lastWhole  int // the line of the last sampled row of data that is not short

	mark         Mark            // as far as the sample shows it
	markIsShown  bool            // by a column in use
	leansToPoint bool            // a cell such as 1.234 settles the mark
	currencies   []firstCurrency // of each column of numbers
	sampleSums   []wide.Int128   // likewise, for a total that stands above its rows

	profiles []profile
	labels   *labelFilter

	// These are for finding numbers that their commas have split.
	captions    []string // the header, or a title that may be one
	textColumns []bool   // whether each of them goes with text
	fewestCells int      // in a sampled row of data
	twoNumbers  []bool   // whether each column and the next are known to be two; nil unless rows differ in width
}

// A firstCurrency is the currency of a column, and the line where it first shows.
type firstCurrency struct {
	name          string
	line          int
	before, after string // the name with any space, on its side of the digits
}

// Name returns a column's name as a cell of this file.
func (t *Table) Name(name string) (string, error) {
	cell := sheet.Cell(name, t.Separator)
	if !t.legacy {
		return cell, nil
	}
	cell, err := t.codePage.NewEncoder().String(cell)
	if err != nil {
		return "", fmt.Errorf("the file's code page cannot hold the name %q: pass --encoding, or another --as", name)
	}
	return cell, nil
}

// Width returns the number of cells before a new last column.
func (t *Table) Width() int { return t.width }

// all reports whether every element passes a test.
func all[E any](s []E, test func(E) bool) bool {
	return !slices.ContainsFunc(s, func(e E) bool { return !test(e) })
}

// filter returns a copy of the elements that pass a test.
func filter[E any](s []E, test func(E) bool) []E {
	return slices.DeleteFunc(slices.Clone(s), func(e E) bool { return !test(e) })
}

// lazyRegexp spares most runs the compiling of a pattern that they never use.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
