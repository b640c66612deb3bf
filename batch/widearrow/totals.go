package widearrow

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A Query says what to total. It is plain data, so it can be sent to other machines.
type Query struct {
	Formula string
	By      string // a string, integer, date or dictionary field, or "" for one total of all rows

	// Each row is rounded once, to Scale by Rounding, before it is added.
	Scale    fixed.Scale
	Rounding kernel.Rounding

	// AutoScale makes Scale only the least scale, and needs Rounding to be kernel.Exact. The
	// totals then have the decimals that the inputs imply, and more if a row needs them.
	AutoScale bool
}

// A Group is the total of the rows that share a key. Rows whose value is null add nothing.
type Group struct {
	Key   string // a string as it is, an integer in decimal, a date as 2006-01-02
	Null  bool   // the key is null, or the query has none; Key is then ""
	Total fixed.Decimal[wide.Int256]
}

// Totals holds the running totals of a query. Its memory grows with the number of keys
// alone. It is not safe for concurrent use: give each goroutine its own, and merge them.
type Totals struct {
	query  Query
	inputs *binding
	keys   *keyTable
	scale  fixed.Scale
	units  []wide.Int256 // by group
	groups []uint32      // those of the rows in hand
}

// NewTotals checks a query, and returns its totals over no rows.
func NewTotals(q Query) (*Totals, error) {
	f, err := Compile(q.Formula)
	if err != nil {
		return nil, err
	}
	if err := q.Rounding.Check(); err != nil {
		return nil, err
	}
	if q.Scale > fixed.MaxScale {
		return nil, fmt.Errorf("%w: the scale %d is above %d", kernel.ErrDomain, q.Scale, fixed.MaxScale)
	}
	if q.AutoScale && q.Rounding != kernel.Exact {
		return nil, fmt.Errorf("%w: AutoScale is exact, and cannot round %v", kernel.ErrDomain, q.Rounding)
	}
	t := &Totals{query: q, inputs: newBinding(f), keys: newKeyTable(), scale: q.Scale}
	t.keys.hasNull = q.By == ""
	t.makeRoom()
	return t, nil
}

// Add adds the rows of a batch, and keeps no reference to it. After a [*RowError] the
// totals hold just the rows before that one, though later keys may have come in at zero.
func (t *Totals) Add(batch arrow.RecordBatch) error {
	defer t.inputs.unbind()
	if err := t.inputs.bind(batch); err != nil {
		return err
	}
	var groupRows groupFunc
	if t.query.By != "" {
		index, _, err := keyField(batch.Schema(), t.query.By)
		if err != nil {
			return err
		}
		groupRows = t.keys.grouper(batch.Column(index), int(batch.NumRows()))
	}
	if t.query.AutoScale && batch.NumRows() > 0 {
		if err := t.raiseScale(t.inputs.impliedScale()); err != nil {
			return err
		}
	}

	step := func(from, to int, in []column.Column) error {
		groups := resize(&t.groups, to-from) // with no key, these stay nullGroup
		if groupRows != nil {
			groupRows(groups, from)
			t.makeRoom()
		}
		return t.inputs.compiled.SumBy(t.units, groups, t.scale, t.query.Rounding, in...)
	}
	for from := 0; ; {
		err := t.inputs.run(from, int(batch.NumRows()), step)
		failure, ok := errors.AsType[*RowError](err)
		if !ok || !t.query.AutoScale || !errors.Is(err, kernel.ErrInexact) {
			return err
		}
		from = int(failure.Index)
		needed, err := t.scaleFor(from)
		if err != nil {
			return err
		}
		if err := t.raiseScale(needed); err != nil {
			return err
		}
	}
}

// AddTable is [Totals.Add] for a table, whose columns may be chunked in different ways.
func (t *Totals) AddTable(table arrow.Table) error {
	if _, err := t.kinds(table.Schema()); err != nil { // even if it has no rows
		return err
	}
	return eachBatch(table, t.Add)
}

// scaleFor returns the least scale above t's at which a row of the bound batch is exact.
func (t *Totals) scaleFor(row int) (s fixed.Scale, err error) {
	err = t.inputs.run(row, row+1, func(_, _ int, in []column.Column) error {
		for s = t.scale + 1; s <= fixed.MaxScale; s++ {
			var scratch [1]wide.Int256
			err := t.inputs.compiled.SumBy(scratch[:], []uint32{0}, s, kernel.Exact, in...)
			if !errors.Is(err, kernel.ErrInexact) {
				return err
			}
		}
		return &widemath.IndexError{Index: 0, Err: kernel.ErrInexact}
	})
	return s, err
}

// raiseScale gives every total at least s decimals, or fails and changes nothing.
func (t *Totals) raiseScale(s fixed.Scale) error {
	if s <= t.scale {
		return nil
	}
	raised := make([]wide.Int256, len(t.units))
	for group, units := range t.units {
		var err error
		raised[group], err = shiftPoint(units, int(s-t.scale))
		if err != nil {
			return fmt.Errorf("a total at %d decimals: %w", s, err)
		}
	}
	t.units, t.scale = raised, s
	return nil
}

// makeRoom starts each new key's total at zero.
func (t *Totals) makeRoom() {
	t.units = append(t.units, make([]wide.Int256, len(t.keys.texts)-len(t.units))...)
}

// Merge adds the groups of other totals of the same query. After an error, t holds just
// the groups before the one that it names.
func (t *Totals) Merge(groups ...Group) error {
	for _, g := range groups {
		if err := t.merge(g); err != nil {
			return fmt.Errorf("merging the total of %q: %w", g.Key, err)
		}
	}
	return nil
}

func (t *Totals) merge(g Group) error {
	if t.query.By == "" && !g.Null {
		return fmt.Errorf("%w: the query has no key", kernel.ErrDomain)
	}
	if !t.query.AutoScale && g.Total.Scale() != t.scale {
		return fmt.Errorf("%w: %d and %d", fixed.ErrScaleMismatch, t.scale, g.Total.Scale())
	}
	if err := t.raiseScale(g.Total.Scale()); err != nil {
		return err
	}
	units, err := shiftPoint(g.Total.Units(), int(t.scale-g.Total.Scale()))
	if err != nil {
		return err
	}
	var group uint32
	if g.Null {
		group = t.keys.null()
	} else {
		group = t.keys.text(g.Key)
		t.makeRoom()
	}
	sum, err := t.units[group].Add(units)
	if err == nil {
		t.units[group] = sum
	}
	return err
}

// Groups returns the totals so far, all at one scale: first that of the null key, and
// then the others by their keys' bytes. A query with no key has exactly one.
func (t *Totals) Groups() []Group {
	groups := make([]Group, len(t.units))
	for group, units := range t.units {
		total, _ := fixed.New(units, t.scale) // the scale is in range
		groups[group] = Group{Key: t.keys.texts[group], Null: group == nullGroup, Total: total}
	}
	keyed := groups[nullGroup+1:]
	slices.SortFunc(keyed, func(a, b Group) int { return strings.Compare(a.Key, b.Key) })
	if t.keys.hasNull {
		return groups
	}
	return keyed
}

// fields returns the formula's fields and then the key, which may repeat one of them.
func (t *Totals) fields() []string {
	if t.query.By == "" {
		return t.inputs.Fields()
	}
	return append(t.inputs.Fields(), t.query.By)
}

// kinds checks that a schema can serve the query, and returns the kind of each of t.fields.
func (t *Totals) kinds(schema *arrow.Schema) ([]kind, error) {
	var kinds []kind
	for i, name := range t.fields() {
		find := numberField
		if i == len(t.inputs.fields) {
			find = keyField
		}
		_, k, err := find(schema, name)
		if err != nil {
			return nil, err
		}
		kinds = append(kinds, k)
	}
	return kinds, nil
}
