package widearrow

import (
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/extensions"

	"github.com/widemath/widemath/batch/widearrow/internal/fieldname"
)

// A kind is a family of types that mean the same thing, and so may be mixed in one job:
// they differ only in width, scale or layout.
type kind uint8

const (
	otherKind kind = iota
	nullKind       // every row is null, so it agrees with any kind
	integerKind
	decimalKind
	floatKind
	textKind
	booleanKind
	dateKind
	instantKind   // a timestamp with a time zone
	localTimeKind // and one without
	uuidKind
)

func kindOf(t arrow.DataType) kind {
	id := t.ID()
	switch {
	case id == arrow.NULL:
		return nullKind
	case arrow.IsInteger(id):
		return integerKind
	case arrow.IsDecimal(id):
		return decimalKind
	case id == arrow.FLOAT32, id == arrow.FLOAT64:
		return floatKind
	case isText(valueType(t).ID()):
		return textKind
	case id == arrow.BOOL:
		return booleanKind
	case id == arrow.DATE32, id == arrow.DATE64:
		return dateKind
	}
	switch t := t.(type) {
	case *arrow.TimestampType:
		if t.TimeZone == "" {
			return localTimeKind
		}
		return instantKind
	case *extensions.UUIDType:
		return uuidKind
	}
	return otherKind
}

func isText(id arrow.Type) bool {
	return arrow.IsBaseBinary(id) || id == arrow.STRING_VIEW || id == arrow.BINARY_VIEW || id == arrow.FIXED_SIZE_BINARY
}

// valueType returns the type of a dictionary's values, and any other type as it is.
func valueType(t arrow.DataType) arrow.DataType {
	if dictionary, ok := t.(*arrow.DictionaryType); ok {
		return dictionary.ValueType
	}
	return t
}

// A textFunc returns a row that is not null. It may point into an array's memory.
type textFunc func(row int) string

// textsOf returns nil for an array that is not of textKind.
func textsOf(a arrow.Array) textFunc {
	switch a := a.(type) {
	case *array.Dictionary:
		if entryAt := textsOf(a.Dictionary()); entryAt != nil {
			return func(row int) string { return entryAt(a.GetValueIndex(row)) }
		}
	case interface{ Value(int) string }:
		return a.Value
	case interface{ Value(int) []byte }: // some writers do not mark their strings
		return func(row int) string { return string(a.Value(row)) }
	}
	return nil
}

// numberField finds a field that a formula can read.
func numberField(schema *arrow.Schema, name string) (index int, k kind, err error) {
	index, err = fieldname.Find(schema, name)
	if err != nil {
		return 0, otherKind, err
	}
	t := schema.Field(index).Type
	k = kindOf(t)
	switch k {
	case nullKind, integerKind, decimalKind, floatKind, textKind, booleanKind:
		return index, k, nil
	}
	return 0, otherKind, fmt.Errorf("column %q: %w", name, notNumbers(t))
}

// keyField finds a field that rows can be grouped by.
func keyField(schema *arrow.Schema, name string) (index int, k kind, err error) {
	index, err = fieldname.Find(schema, name)
	if err != nil {
		return 0, otherKind, err
	}
	t := valueType(schema.Field(index).Type)
	k = kindOf(t)
	if k == otherKind || k == floatKind {
		const keys = "text, an integer, a decimal, a boolean, a date, a timestamp or a UUID"
		return 0, otherKind, fmt.Errorf("column %q: %w: a key is %s, not %s", name, arrow.ErrType, keys, t)
	}
	return index, k, nil
}
