package parquetfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/widemath/widemath/batch/internal/dataset"
)

// A Field is an outermost column, with all that is nested in it.
type Field struct {
	Name string
	Type arrow.DataType

	// Partition is set if the field is the name of a folder, and not in the file.
	Partition *dataset.Partition

	elements []element // its part of the schema, depth first

	// Its chunks in a row group are so many, from this one on.
	firstLeaf, leaves int
}

// fieldsOf cuts up a schema, whose first element is its root.
func fieldsOf(schema []element) ([]*Field, error) {
	if len(schema) == 0 {
		return nil, damaged("the schema is empty")
	}
	var fields []*Field
	rest, leaves := schema[1:], 0
	for range schema[0].NumChildren.V {
		field := &Field{firstLeaf: leaves}
		size := 0
		for awaited := 1; awaited > 0; awaited-- {
			if size == len(rest) || rest[size].NumChildren.V < 0 {
				return nil, damaged("the schema is cut short")
			}
			awaited += int(rest[size].NumChildren.V)
			if rest[size].isLeaf() {
				field.leaves++
			}
			size++
		}
		field.elements, rest = rest[:size], rest[size:]
		field.Name, field.Type = field.elements[0].Name, arrowType(&field.elements[0])
		fields = append(fields, field)
		leaves += field.leaves
	}
	return fields, nil
}

func (e *element) isLeaf() bool { return e.NumChildren.V == 0 && e.physical().Valid }

func (e *element) physical() thrift.Null[format.Type] { return e.SchemaElement.Type }

// isFlat reports whether a row has one value or null of e, which is outermost.
func (e *element) isFlat() bool { return e.isLeaf() && e.RepetitionType.V != format.Repeated }

func countLeaves(fields []*Field) (leaves int) {
	for _, field := range fields {
		leaves += field.leaves
	}
	return leaves
}

func partitionField(p dataset.Partition) *Field {
	return &Field{Name: p.Name, Type: arrow.BinaryTypes.String, Partition: &p}
}

// StoredLike reports whether the pages of g would mean the same as pages of f.
func (f *Field) StoredLike(g *Field) bool {
	return slices.EqualFunc(f.elements, g.elements, func(a, b element) bool {
		return a.Name == b.Name && a.NumChildren.V == b.NumChildren.V && a.describe() == b.describe()
	})
}

// Describe says how f is stored, for an error.
func (f *Field) Describe() string {
	switch {
	case f.Partition != nil:
		return "the name of a folder"
	case len(f.elements) == 1:
		return f.elements[0].describe()
	}
	var parts []string
	for _, e := range f.elements {
		parts = append(parts, e.Name+": "+e.describe())
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func (e *element) describe() string {
	text := strings.ToLower(e.RepetitionType.V.String())
	if !e.isLeaf() {
		return text + " group"
	}
	text += " " + e.physical().V.String()
	if e.physical().V == format.FixedLenByteArray {
		text += fmt.Sprintf("(%d)", e.TypeLength.V)
	}
	if _, name := e.annotation(); name != "" {
		text += " " + name
	}
	return text
}
