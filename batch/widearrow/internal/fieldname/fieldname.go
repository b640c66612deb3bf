// Package fieldname finds the field that a user names.
package fieldname

import (
	"errors"
	"fmt"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
)

// ErrMissing means that no field has a name.
var ErrMissing = errors.New("no such column")

// Find returns the index of the field that has this name or, if none does, of the only one
// that has it in another letter case.
func Find(schema *arrow.Schema, name string) (int, error) {
	exact := schema.FieldIndices(name)
	if len(exact) == 1 {
		return exact[0], nil
	}
	if len(exact) > 1 {
		return 0, fmt.Errorf("%w: %d columns are named %q", arrow.ErrInvalid, len(exact), name)
	}
	var all, alike []string
	index := 0
	for i, field := range schema.Fields() {
		all = append(all, field.Name)
		if strings.EqualFold(field.Name, name) {
			alike, index = append(alike, field.Name), i
		}
	}
	switch len(alike) {
	case 0:
		return 0, fmt.Errorf("%w: %q is not among %s", ErrMissing, name, strings.Join(all, ", "))
	case 1:
		return index, nil
	}
	return 0, fmt.Errorf("%w: %q could be any of %s", ErrMissing, name, strings.Join(alike, ", "))
}
