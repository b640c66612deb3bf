package main

import (
	"encoding/base64"
	"fmt"
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/flight"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
	"github.com/apache/arrow-go/v18/parquet/schema"

	"github.com/widemath/widemath/batch/internal/call"
	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
)

// A layout is the schema of eval's output: the first file's columns, and then the result.
type layout struct {
	first   *parquetfile.File             // closed: only its footer is used
	widened map[int]*arrow.Decimal128Type // by leaf, the decimals on which the files differ
	as      string
	result  arrow.Decimal128Type
}

func newLayout(files []string, as string) (*layout, error) {
	l := &layout{as: as, widened: map[int]*arrow.Decimal128Type{}}
	for _, name := range files {
		if err := withFile(name, l.include); err != nil {
			return nil, err
		}
	}
	if as == "" {
		return nil, call.Wrongf("--as needs a value")
	}
	if l.first.Schema.HasField(as) {
		return nil, call.Wrongf("%s has a column %q already: name the new one with --as", l.first.Name, as)
	}
	return l, nil
}

// include checks that a file has the columns of the first, and widens the decimals that differ.
func (l *layout) include(in *parquetfile.File) error {
	if l.first == nil {
		l.first = in
		return nil
	}
	want, have := l.first.Parquet.MetaData().Schema, in.Parquet.MetaData().Schema
	if have.NumColumns() != want.NumColumns() {
		return fmt.Errorf("it has %d columns, but %s has %d", have.NumColumns(), l.first.Name, want.NumColumns())
	}
	for leaf := range want.NumColumns() {
		a, b := want.Column(leaf), have.Column(leaf)
		if a.Path() != b.Path() {
			return fmt.Errorf("it has the column %q where %s has %q", b.Path(), l.first.Name, a.Path())
		}
		if storedAlike(a, b) {
			continue
		}
		x, y := plainDecimal(a), plainDecimal(b)
		if x == nil || y == nil {
			return fmt.Errorf("column %q is %s, but %s in %s", a.Path(), describe(b), describe(a), l.first.Name)
		}
		if earlier, ok := l.widened[leaf]; ok {
			x = earlier
		}
		// Should that be too few digits for some value, its row fails.
		scale := max(x.Scale, y.Scale)
		digits := scale + max(x.Precision-x.Scale, y.Precision-y.Scale)
		l.widened[leaf] = &arrow.Decimal128Type{Precision: min(digits, decimal128.MaxPrecision), Scale: scale}
	}
	return nil
}

// storedAlike reports whether the values and levels of b mean the same if they are copied into a.
func storedAlike(a, b *schema.Column) bool {
	if a.PhysicalType() != b.PhysicalType() || !a.LogicalType().Equals(b.LogicalType()) {
		return false
	}
	if a.PhysicalType() == parquet.Types.FixedLenByteArray && a.TypeLength() != b.TypeLength() {
		return false
	}
	// The paths are equal, so both reach the root together. Its own repetition means nothing.
	for x, y := a.SchemaNode(), b.SchemaNode(); x.Parent() != nil; x, y = x.Parent(), y.Parent() {
		if y.Parent() == nil || x.RepetitionType() != y.RepetitionType() {
			return false
		}
	}
	return true
}

// plainDecimal returns the type of a column of decimals that is not nested, or else nil.
func plainDecimal(c *schema.Column) *arrow.Decimal128Type {
	decimal, ok := c.LogicalType().(schema.DecimalLogicalType)
	if !ok || len(c.ColumnPath()) > 1 || c.MaxRepetitionLevel() > 0 {
		return nil
	}
	return &arrow.Decimal128Type{Precision: decimal.Precision(), Scale: decimal.Scale()}
}

func describe(c *schema.Column) string {
	text := fmt.Sprint(c.SchemaNode().RepetitionType(), " ", c.PhysicalType())
	if c.LogicalType().IsNone() {
		return text
	}
	return fmt.Sprint(text, " ", c.LogicalType())
}

// newWriter starts the output. It takes over the nodes of the first file's schema.
func (l *layout) newWriter(out io.Writer) (*file.Writer, error) {
	old := l.first.Parquet.MetaData().Schema
	nodes := make(schema.FieldList, old.Root().NumFields()+1)
	for i := range old.Root().NumFields() {
		nodes[i] = old.Root().Field(i)
	}
	computed := map[int]arrow.Field{len(nodes) - 1: {Name: l.as, Type: &l.result, Nullable: true}}
	for leaf, t := range l.widened {
		node := old.Column(leaf).SchemaNode()
		computed[old.Root().FieldIndexByField(node)] = arrow.Field{Name: node.Name(), Type: t, Nullable: true}
	}
	notes, err := l.notes(computed)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", l.first.Name, err)
	}

	options := []parquet.WriterProperty{parquet.WithCompression(compress.Codecs.Snappy)}
	for leaf := range old.NumColumns() {
		options = append(options, parquet.WithDictionaryFor(old.Column(leaf).Path(), l.hasDictionary(leaf)))
	}
	for i, field := range computed {
		const noFieldID = -1
		t := field.Type.(*arrow.Decimal128Type)
		nodes[i], err = schema.NewPrimitiveNodeLogical(field.Name, parquet.Repetitions.Optional,
			schema.NewDecimalLogicalType(t.Precision, t.Scale), parquet.Types.FixedLenByteArray, computedBytes(t), noFieldID)
		if err != nil {
			return nil, err
		}
		options = append(options, parquet.WithDictionaryFor(field.Name, false))
	}
	root, err := schema.NewGroupNode(old.Root().Name(), parquet.Repetitions.Required, nodes, old.Root().FieldID())
	if err != nil {
		return nil, err
	}
	return file.NewParquetWriterWithError(out, root, file.WithWriterProps(parquet.NewWriterProperties(options...)), file.WithWriteMetadata(notes))
}

// hasDictionary reports whether a column of the first file starts with a dictionary. If its
// writer found no use for one, trying again would only cost time.
func (l *layout) hasDictionary(leaf int) bool {
	found := true
	parquetfile.Guard(func() error { // any damage is reported when the column is read
		if l.first.RowGroups() == 0 {
			return nil
		}
		chunk, err := l.first.Parquet.MetaData().RowGroup(0).ColumnChunk(leaf)
		found = err != nil || chunk.HasDictionaryPage()
		return nil
	})
	return found
}

// notes returns the key-value pairs for the output's footer. Writers keep their own form
// of the schema there, which would hide the new column, so the old pairs are dropped. But
// Arrow's form has time zones, which Parquet's lacks, so that one is brought up to date.
func (l *layout) notes(computed map[int]arrow.Field) (notes metadata.KeyValueMetadata, err error) {
	const arrowKey = "ARROW:schema"
	footer := l.first.Parquet.MetaData()
	if footer.KeyValueMetadata().FindValue(arrowKey) == nil {
		return nil, nil
	}
	err = parquetfile.Guard(func() error {
		old, err := pqarrow.FromParquet(footer.Schema, nil, footer.KeyValueMetadata())
		if err != nil {
			return err
		}
		fields := append(old.Fields(), arrow.Field{})
		for i, field := range computed {
			fields[i] = field
		}
		encoded := flight.SerializeSchema(arrow.NewSchema(fields, nil), memory.DefaultAllocator)
		return notes.Append(arrowKey, base64.StdEncoding.EncodeToString(encoded))
	})
	return notes, err
}
