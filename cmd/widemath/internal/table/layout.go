package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Select works out the form of the table that has the columns asked for. After a failure
// it may be called again.
func (f *File) Select(request Request) (*Table, error) {
	best := f.bestSplit()
	t, err := f.lay(best, request)
	if _, missing := errors.AsType[*ColumnError](err); !missing || f.givenSeparator() != 0 {
		return t, err
	}
	// Notes and short rows can outvote the table, but only its separator finds the names.
	for _, separator := range []byte(separators) {
		if _, numbered := position(request.Columns[0]); numbered || separator == best.separator {
			continue
		}
		other, failure := f.lay(f.split(separator), request)
		if failure == nil && other.named > 1 {
			return other, nil
		}
	}
	return nil, err
}

// lay finds the header, the columns and the table's habits, given the separator.
func (f *File) lay(s sample, request Request) (*Table, error) {
	if len(s.rows) == 0 {
		return nil, cmp.Or(s.err, errors.New("the file is empty"))
	}
	at, first, err := f.findHeader(s, request)
	if err != nil {
		return nil, err
	}
	t := &Table{File: f, Separator: s.separator, request: request, key: -1, width: s.width, named: s.width}
	below := s.rows[first:]
	if at >= 0 {
		t.setHeader(s.rows[at], below)
	} else {
		t.dataFrom = below[0].line
	}
	commasInDoubt := s.separator == ',' && f.Options.Separator == 0
	if commasInDoubt && len(t.header) == 1 && slices.ContainsFunc(below, func(r record) bool { return len(r.cells) > 1 }) {
		return f.lay(f.split(';'), request) // one column, whose commas are within its numbers
	}
	if err := t.locateAll(); err != nil {
		return nil, err
	}
	if commasInDoubt && at < 0 && s.width > 1 && slices.Max(t.columns) == 0 && allThousands(s.rows) {
		return nil, fmt.Errorf("line %d: its commas may separate cells or thousands: pass --sep , for cells, or --sep ';' --decimal point", t.dataFrom)
	}

	below = slices.DeleteFunc(slices.Clone(below), func(r record) bool { return len(r.cells) > t.width })
	data := t.learn(below)
	if commasInDoubt {
		names := len(t.header)
		if at < 0 && first > 0 && t.mayBeNarrowHeader(s.rows[first-1].cells) {
			names = len(s.rows[first-1].cells)
		}
		if err := t.findJoints(data, names); err != nil {
			return nil, err
		}
	}
	t.mark = f.Options.Mark
	if t.mark == Undecided {
		t.mark = t.findMark(below)
	}
	t.openLedgers(below, data)
	return t, nil
}

// setHeader takes the table's width from its header, and from any empty cells that the
// rows below have past its end.
func (t *Table) setHeader(header record, below []record) {
	t.header = t.names(header.cells)
	t.headerAt, t.dataFrom = header.line, header.line+1
	t.width, t.named = len(t.header), filled(t.header)
	for _, r := range below {
		if filled(r.cells) <= len(t.header) {
			t.width = max(t.width, len(r.cells))
		}
	}
}

func (t *Table) locateAll() (err error) {
	t.columns = make([]int, len(t.request.Columns))
	for i, name := range t.request.Columns {
		t.columns[i], err = t.locate(name)
		if err != nil {
			return err
		}
	}
	if t.request.Key != "" {
		t.key, err = t.locate(t.request.Key)
	}
	return err
}

// allThousands reports whether each row is one number, if its commas separate thousands.
func allThousands(rows []record) bool {
	return !slices.ContainsFunc(rows, func(r record) bool {
		_, ok := Point.read(strings.Join(r.cells, ","))
		return !ok
	})
}

// mayBeNarrowHeader reports whether a title is several names, and not a sentence with commas.
func (t *Table) mayBeNarrowHeader(title []string) bool {
	return len(title) > 1 && t.allNames(title) && !strings.HasPrefix(title[1], " ")
}

// learn finds the habits and the currencies of the rows that are plainly data, and returns those.
func (t *Table) learn(rows []record) (data []record) {
	t.labels = newLabelFilter(t.codePage)
	t.currencies = make([]firstCurrency, len(t.columns))
	numbered := slices.DeleteFunc(slices.Clone(rows), func(r record) bool {
		return !slices.ContainsFunc(t.columns, func(c int) bool { return t.isAmount(cellAt(r.cells, c)) })
	})
	t.findCaptions(numbered)
	data = slices.DeleteFunc(numbered, func(r record) bool {
		found, _ := t.findLabel(r.cells)
		return found != noLabel
	})
	t.learnHabits(data)
	for i, column := range t.columns {
		for _, r := range data[:min(len(data), habitRows)] {
			t.currencies[i] = newFirstCurrency(t.Unicode(cellAt(r.cells, column)), r.line)
			if t.currencies[i].name != "" {
				break
			}
		}
	}
	return data
}

// openLedgers starts the sums. If the first row is not plainly data, it may be the total
// of those below it.
func (t *Table) openLedgers(rows, data []record) {
	for _, column := range t.columns {
		l := newLedger()
		t.ledgers = append(t.ledgers, l)
		if len(data) < 2 || data[0].line == rows[0].line {
			continue
		}
		for _, r := range data {
			mark := t.mark
			a, _ := mark.readAmount(t.Unicode(cellAt(r.cells, column)))
			x, _ := parseNumber(a.plain)
			l.below = l.below.WrappingAdd(x.finest())
		}
	}
}
