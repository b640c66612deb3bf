package query

import (
	"errors"
	"fmt"
	"io"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A Query says what to total. It converts to a widearrow.Query, so it can gain no field.
type Query struct {
	Formula string
	By      string // the name of the keys, or "" for one total of all rows

	// Each row is rounded once, to Scale by Rounding, before it is added.
	Scale    fixed.Scale
	Rounding kernel.Rounding

	// AutoScale makes Scale only the least scale. The totals then have the exact scale of
	// the row that needs the most.
	AutoScale bool
}

func (q Query) check() error {
	if err := q.Rounding.Check(); err != nil {
		return err
	}
	if q.Scale > fixed.MaxScale {
		return fmt.Errorf("%w: the scale %d is above %d", kernel.ErrDomain, q.Scale, fixed.MaxScale)
	}
	if q.AutoScale && q.Rounding != kernel.Exact {
		return fmt.Errorf("%w: AutoScale is exact, and cannot round %v", kernel.ErrDomain, q.Rounding)
	}
	return nil
}

// A Group is the total of the rows that share a key. It converts to a widearrow.Group.
type Group struct {
	Key   string
	Null  bool // the key is null, or the query has none; Key is then ""
	Total fixed.Decimal[wide.Int256]
}

// Totals holds the running totals of a query, in 256 bits and all at one scale. Its memory
// grows with the number of keys alone.
type Totals struct {
	Query   Query
	Formula *Formula
	Keys    *Keys

	scale fixed.Scale
	units []wide.Int256 // by group; the newest keys may have none yet
}

// NewTotals checks a query, and returns its totals over no rows.
func NewTotals(q Query) (*Totals, error) {
	f, err := Compile(q.Formula)
	if err != nil {
		return nil, err
	}
	if err := q.check(); err != nil {
		return nil, err
	}
	t := &Totals{Query: q, Formula: f, Keys: NewKeys(), scale: q.Scale}
	if q.By == "" {
		t.Keys.Null()
	}
	return t, nil
}

// Imply tells t the scales that the inputs' types declare, before rows of those types are
// added. With AutoScale, the totals then have at least the decimals that those imply.
func (t *Totals) Imply(scales []int) error {
	if !t.Query.AutoScale {
		return nil
	}
	return t.raiseScale(t.Formula.ImpliedScale(scales))
}

// Add adds row i to the total of groups[i], and leaves null rows out. The columns are those
// of t.Formula.Names, and with no key every group is [NullGroup].
//
// At the first row that fails it returns a [*widemath.IndexError], and has added just the
// rows before that.
func (t *Totals) Add(groups []uint32, in ...column.Column) error {
	t.makeRoom()
	for done := 0; ; {
		err := t.Formula.SumBy(t.units, groups, t.scale, t.Query.Rounding, in...)
		failure, rowFailed := errors.AsType[*widemath.IndexError](err)
		if !rowFailed {
			return err
		}
		done += failure.Index
		if !t.Query.AutoScale || !errors.Is(err, kernel.ErrInexact) {
			return &widemath.IndexError{Index: done, Err: failure.Err}
		}
		groups, in = groups[failure.Index:], rowsFrom(in, failure.Index)
		if err := t.raiseScaleFor(in); err != nil {
			return &widemath.IndexError{Index: done, Err: err}
		}
	}
}

func rowsFrom(in []column.Column, from int) []column.Column {
	rest := make([]column.Column, len(in))
	for i, c := range in {
		rest[i] = c.Slice(from, c.Len())
	}
	return rest
}

// errInexactStep is what no scale can mend, so it does not end as [Call.Advise] looks for.
var errInexactStep = fmt.Errorf(`%w in a step whose mode is "exact"`, kernel.ErrInexact)

// raiseScaleFor raises the scale to what the first row needs, which is more than t has.
func (t *Totals) raiseScaleFor(in []column.Column) error {
	inputs := make([]Number, len(in))
	for i, c := range in {
		x, err := c.At(0)
		if err == nil {
			inputs[i] = NumberOf(x)
		} else if !errors.Is(err, column.ErrNull) {
			return err
		}
	}
	z, err := NewCalculator(t.Formula).Exact(inputs)
	if errors.Is(err, kernel.ErrInexact) && z.Units == nil {
		return errInexactStep
	}
	if err != nil {
		return err
	}
	// What the inputs imply is for Imply to say: a converted column's scale depends on its
	// other rows, and so on where a reader cut them.
	needed := fixed.Scale(z.trimmed(0).Scale)
	if needed <= t.scale {
		panic("query: a row is inexact as a column, but not alone")
	}
	return t.raiseScale(needed)
}

// raiseScale gives every total at least s decimals, or fails and changes nothing.
func (t *Totals) raiseScale(s fixed.Scale) error {
	if s <= t.scale {
		return nil
	}
	raised := make([]wide.Int256, len(t.units))
	for group := range t.units {
		total, err := t.Total(uint32(group)).Rescale(s, kernel.Exact)
		if err != nil {
			return fmt.Errorf("a total at %d decimals: %w", s, err)
		}
		raised[group] = total.Units()
	}
	t.units, t.scale = raised, s
	return nil
}

// makeRoom starts each new key's total at zero.
func (t *Totals) makeRoom() {
	t.units = append(t.units, make([]wide.Int256, t.Keys.Len()-len(t.units))...)
}

// Total returns the total of a group so far.
func (t *Totals) Total(group uint32) fixed.Decimal[wide.Int256] {
	var units wide.Int256
	if int(group) < len(t.units) {
		units = t.units[group]
	}
	total, _ := fixed.New(units, t.scale) // the scale is in range
	return total
}

// Groups returns the totals so far, in the order of [Keys.Sorted]. A query with no key has
// exactly one.
func (t *Totals) Groups() []Group {
	sorted := t.Keys.Sorted()
	groups := make([]Group, len(sorted))
	for i, group := range sorted {
		groups[i] = Group{Key: t.Keys.Key(group), Null: group == NullGroup, Total: t.Total(group)}
	}
	return groups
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
	if t.Query.By == "" && !g.Null {
		return fmt.Errorf("%w: the query has no key", kernel.ErrDomain)
	}
	if !t.Query.AutoScale && g.Total.Scale() != t.scale {
		return fmt.Errorf("%w: %d and %d", fixed.ErrScaleMismatch, t.scale, g.Total.Scale())
	}
	if err := t.raiseScale(g.Total.Scale()); err != nil {
		return err
	}
	aligned, err := g.Total.Rescale(t.scale, kernel.Exact)
	if err != nil {
		return err
	}
	var group uint32
	if g.Null {
		group = t.Keys.Null()
	} else {
		group = t.Keys.lookUp(g.Key)
	}
	t.makeRoom()
	sum, err := t.units[group].Add(aligned.Units())
	if err == nil {
		t.units[group] = sum
	}
	return err
}

// WriteCSV writes the totals by [WriteCSV].
func (t *Totals) WriteCSV(w io.Writer) error {
	return WriteCSV(w, t.Query.By, t.Keys, func(group uint32) string { return t.Total(group).String() })
}
