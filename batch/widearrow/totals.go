package widearrow

import (
	"io"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A Query says what to total. It is plain data, so it can be sent to other machines.
type Query struct {
	Formula string
	By      string // the field of the keys, or "" for one total of all rows

	// Each row is rounded once, to Scale by Rounding, before it is added.
	Scale    fixed.Scale
	Rounding kernel.Rounding

	// AutoScale makes Scale only the least scale, and needs Rounding to be kernel.Exact. The
	// totals then have the decimals that the inputs imply, and more if a row needs them.
	AutoScale bool
}

// A Group is the total of the rows that share a key. Rows whose value is null add nothing.
type Group struct {
	Key   string // text or bytes as they are, and any other type as the package's doc has it
	Null  bool   // the key is null, or the query has none; Key is then ""
	Total fixed.Decimal[wide.Int256]
}

// Totals holds the running totals of a query. Its memory grows with the number of keys
// alone. It is not safe for concurrent use: give each goroutine its own, and merge them.
type Totals struct {
	totals *query.Totals
	inputs *binding
	keys   keyReader
	groups []uint32 // those of the rows in hand
}

// NewTotals checks a query, and returns its totals over no rows.
func NewTotals(q Query) (*Totals, error) {
	totals, err := query.NewTotals(query.Query(q))
	if err != nil {
		return nil, err
	}
	inputs := newBinding(&Formula{compiled: totals.Formula})
	return &Totals{totals: totals, inputs: inputs, keys: keyReader{Keys: totals.Keys}}, nil
}

// UseDecimalFloats makes t read the floats of later rows as [Formula.WithDecimalFloats] does.
func (t *Totals) UseDecimalFloats() { t.inputs.decimalFloats = true }

// Add adds the rows of a batch, and keeps no reference to it. After a [*RowError] the
// totals hold just the rows before that one, though later keys may have come in at zero.
func (t *Totals) Add(batch arrow.RecordBatch) error {
	defer t.unbind()
	if err := t.inputs.bind(batch); err != nil {
		return err
	}
	var groupRows groupFunc
	if by := t.totals.Query.By; by != "" {
		index, _, err := keyField(batch.Schema(), by)
		if err != nil {
			return err
		}
		groupRows = t.keys.grouper(batch.Column(index), batch.NumRows())
	}
	if batch.NumRows() == 0 {
		return nil
	}
	if err := t.totals.Imply(t.inputs.declaredScales()); err != nil {
		return err
	}
	return t.addBound(int(batch.NumRows()), groupRows)
}

// addBound adds the rows of the arrays that are bound. groupRows is nil if there is no key.
func (t *Totals) addBound(rows int, groupRows groupFunc) error {
	return t.inputs.run(0, rows, func(from, to int, in []column.Column) error {
		groups := resize(&t.groups, to-from) // with no key, these stay query.NullGroup
		if groupRows != nil {
			groupRows(groups, from)
		}
		return t.totals.Add(groups, in...)
	})
}

func (t *Totals) unbind() {
	t.inputs.unbind()
	t.keys.forgetDictionary()
}

// AddTable is [Totals.Add] for a table, whose columns may be chunked in different ways.
func (t *Totals) AddTable(table arrow.Table) error {
	if _, err := t.findFields(table.Schema()); err != nil { // even if it has no rows
		return err
	}
	return eachBatch(table, t.Add)
}

// Merge adds the groups of other totals of the same query. After an error, t holds just
// the groups before the one that it names.
func (t *Totals) Merge(groups ...Group) error {
	for _, g := range groups {
		if err := t.totals.Merge(query.Group(g)); err != nil {
			return err
		}
	}
	return nil
}

// Groups returns the totals so far, all at one scale: first that of the null key, and
// then the others by their keys' bytes. A query with no key has exactly one.
func (t *Totals) Groups() []Group {
	sorted := t.totals.Groups()
	groups := make([]Group, len(sorted))
	for i, g := range sorted {
		groups[i] = Group(g)
	}
	return groups
}

// WriteCSV writes the totals as the commands do: the header "BY,total" and then a row for
// each of [Totals.Groups], or for a query with no key the number alone.
//
// The null key is an empty cell, and the empty string is "". A key that is not UTF-8 is
// written in hex, after 0x. One that a spreadsheet would run gets an apostrophe before it.
func (t *Totals) WriteCSV(w io.Writer) error { return t.totals.WriteCSV(w) }

// A foundField is where a schema has one of a query's names.
type foundField struct {
	name  string
	index int
	kind  kind
}

// findFields checks that a schema can serve the query. It returns the formula's fields and
// then any key, which may repeat one of them.
func (t *Totals) findFields(schema *arrow.Schema) ([]foundField, error) {
	var fields []foundField
	for _, name := range t.totals.Formula.Names {
		index, k, err := numberField(schema, name)
		if err != nil {
			return nil, err
		}
		fields = append(fields, foundField{name: name, index: index, kind: k})
	}
	by := t.totals.Query.By
	if by == "" {
		return fields, nil
	}
	index, k, err := keyField(schema, by)
	return append(fields, foundField{name: by, index: index, kind: k}), err
}
