package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

// Select works out the form of the table that has the columns asked for. After a failure
// it may be called again.
func (f *File) Select(request Request) (*Table, error) {
	t, err := f.layOut(f.bestSplit(), request)
	_, missing := errors.AsType[*ColumnError](err)
	if _, numbered := position(request.Columns[0]); !missing || numbered || f.givenSeparator() != 0 {
		return t, err
	}
	// Notes and short rows can outvote the table, but only its separator finds the names.
	for _, separator := range []byte(separators) {
		if other, failure := f.layOut(f.split(separator), request); failure == nil && other.named > 1 {
			return other, nil
		}
	}
	return nil, err
}

// layOut finds the header, the columns and what the data look like, given the separator.
// It uses up the sample.
func (f *File) layOut(s sample, request Request) (*Table, error) {
	if len(s.rows) == 0 {
		return nil, cmp.Or(s.err, errors.New("the file is empty"))
	}
	first, hasHeader, err := f.findHeader(s, request)
	if err != nil {
		return nil, err
	}
	t := &Table{File: f, Separator: s.separator, request: request, key: -1, labels: newLabelFilter(f.codePage)}
	t.dataFrom, t.named, t.mostFilled, t.width = s.rows[first].line, s.width, s.width, s.width
	rows := s.rows[first:]
	if hasHeader {
		t.setHeader(rows[0], rows[1:])
		rows, t.captions = rows[1:], t.header
	} else if first > 0 {
		// The last title may be a header that is too narrow, unless it is a sentence with commas.
		if title := s.rows[first-1].cells; len(title) > 1 && t.allNames(title) && !strings.HasPrefix(title[1], " ") {
			t.captions = t.names(title)
		}
	}
	commasInDoubt := s.separator == ',' && f.Options.Separator == 0
	if commasInDoubt && len(t.header) == 1 && slices.ContainsFunc(rows, func(r record) bool { return len(r.cells) > 1 }) {
		return f.layOut(f.split(';'), request) // one column, whose commas are within its numbers
	}
	if err := t.locateAll(); err != nil {
		return nil, err
	}
	if commasInDoubt && !hasHeader && s.width > 1 && slices.Max(t.columns) == 0 && all(s.rows, isOneNumber) {
		return nil, fmt.Errorf("line %d: its commas may separate cells or thousands: pass --sep , for cells, or --sep ';' --decimal point for thousands", t.dataFrom)
	}

	rows = slices.DeleteFunc(rows, func(r record) bool { return len(r.cells) > t.width || spansDate(r.text) })
	data := t.findProfiles(filter(rows, func(r record) bool { return t.hasAmountIn(r, t.columns) }))
	for _, r := range data {
		if len(r.cells) >= t.named {
			t.lastWhole = r.line
		}
	}
	t.findCurrencies(data)
	if t.mark = f.Options.Mark; t.mark == Undecided {
		t.mark = t.findMark(rows)
	}
	t.sampleSums = make([]wide.Int128, len(t.columns))
	if len(data) > 1 && data[0].line != rows[0].line { // the first row may be the total of the rest
		t.sumSample(data)
	}
	if commasInDoubt {
		err = t.checkSampleCommas(data)
	}
	return t, err
}

// setHeader takes the table's width from its header, and from any empty cells that the
// rows below have past its end.
func (t *Table) setHeader(header record, below []record) {
	t.header, t.headerAt, t.dataFrom = t.names(header.cells), header.line, header.line+1
	t.named, t.mostFilled, t.width = filled(t.header), len(t.header), len(t.header)
	for _, r := range below {
		if filled(r.cells) <= len(t.header) {
			t.width = max(t.width, len(r.cells))
		}
	}
}

func (t *Table) locateAll() (err error) {
	t.columns = make([]int, len(t.request.Columns))
	for i, name := range t.request.Columns {
		if t.columns[i], err = t.locate(name); err != nil {
			return err
		}
	}
	if t.request.Key != "" {
		t.key, err = t.locate(t.request.Key)
	}
	return err
}

// isOneNumber reports whether a row is a number, if its commas separate thousands.
func isOneNumber(r record) bool {
	_, ok := Point.read(strings.Join(r.cells, ","))
	return ok
}

func (t *Table) findCurrencies(data []record) {
	t.currencies = make([]firstCurrency, len(t.columns))
	for i, column := range t.columns {
		for n := 0; n < min(len(data), profileRows) && t.currencies[i].name == ""; n++ {
			t.currencies[i] = newFirstCurrency(t.Unicode(data[n].cell(column)), data[n].line)
		}
	}
}

func (t *Table) sumSample(data []record) {
	for i, column := range t.columns {
		for _, r := range data {
			a, _ := new(t.mark).readAmount(t.Unicode(r.cell(column)))
			x, _ := fixed.ParseExact[wide.Int128](a.plain) // or 0
			t.sampleSums[i] = t.sampleSums[i].WrappingAdd(atSumScale(x.Units(), uint8(x.Scale())))
		}
	}
}
