package widearrow

import (
	"fmt"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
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
	dateKind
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
	case arrow.IsBaseBinary(id), id == arrow.STRING_VIEW, id == arrow.BINARY_VIEW:
		return textKind
	case id == arrow.DATE32, id == arrow.DATE64:
		return dateKind
	}
	return otherKind
}

// numberField finds a field that a formula can read.
func numberField(schema *arrow.Schema, name string) (index int, k kind, err error) {
	index, err = findField(schema, name)
	if err != nil {
		return 0, otherKind, err
	}
	t := schema.Field(index).Type
	k = kindOf(t)
	switch k {
	case nullKind, integerKind, decimalKind, floatKind:
		return index, k, nil
	}
	return 0, otherKind, fmt.Errorf("column %q: %w", name, notNumbers(t))
}

// keyField finds a field that rows can be grouped by.
func keyField(schema *arrow.Schema, name string) (index int, k kind, err error) {
	index, err = findField(schema, name)
	if err != nil {
		return 0, otherKind, err
	}
	t := schema.Field(index).Type
	if dictionary, ok := t.(*arrow.DictionaryType); ok {
		t = dictionary.ValueType
	}
	k = kindOf(t)
	switch k {
	case nullKind, integerKind, textKind, dateKind:
		return index, k, nil
	}
	return 0, otherKind, fmt.Errorf("column %q: %w: a key is a string, an integer or a date, not %s", name, arrow.ErrType, t)
}

func findField(schema *arrow.Schema, name string) (int, error) {
	indices := schema.FieldIndices(name)
	if len(indices) == 1 {
		return indices[0], nil
	}
	if len(indices) > 1 {
		return 0, fmt.Errorf("%w: %d columns are named %q", arrow.ErrInvalid, len(indices), name)
	}
	var names []string
	for _, field := range schema.Fields() {
		names = append(names, field.Name)
	}
	return 0, fmt.Errorf("%w: %q is not among %s", ErrNoField, name, strings.Join(names, ", "))
}
