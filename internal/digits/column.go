package digits

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"strconv"
)

// ErrNull reports an SQL NULL where a number must be.
var ErrNull = errors.New("cannot scan NULL into a number: use a nullable type")

// Column returns the text of a value from a database driver. Beside what database/sql
// defines, some drivers pass integers of any size, pointers for columns that may be NULL,
// and a decimal type of their own that is a [driver.Valuer].
func Column(src any) (string, error) {
	if valuer, ok := src.(driver.Valuer); ok && !isNilPointer(src) {
		value, err := valuer.Value()
		if err != nil {
			return "", fmt.Errorf("cannot scan a %T: %w", src, err)
		}
		src = value
	}
	if src == nil || isNilPointer(src) {
		return "", ErrNull
	}
	switch v := src.(type) {
	case string:
		return v, nil
	case []byte:
		return string(v), nil
	case *string:
		return *v, nil
	case *big.Int:
		return v.String(), nil
	case big.Int:
		return v.String(), nil
	}
	switch v := reflect.Indirect(reflect.ValueOf(src)); {
	case v.Type().PkgPath() != "":
		// A named integer, such as a time.Duration, has a unit that we do not know.
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10), nil
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10), nil
	}
	return "", fmt.Errorf("cannot scan a %T exactly: want a text, numeric or integer column", src)
}

func isNilPointer(src any) bool {
	v := reflect.ValueOf(src)
	return v.Kind() == reflect.Pointer && v.IsNil()
}
