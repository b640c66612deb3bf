package widearrow

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/widemath/widemath/wide"
)

// ErrNoField means that a formula or a key names a field that the data does not have.
var ErrNoField = errors.New("no such column")

// A RowError reports the first row that failed.
type RowError struct {
	Index  int64  // the row's place in its batch, table or file, from 0; the message counts from 1
	Values string // the formula's inputs in that row, as in "qty=1.50, price=0"
	Err    error  // matches one of package kernel's errors
}

// Error gives the row, its values and the cause.
func (e *RowError) Error() string {
	if e.Values == "" {
		return fmt.Sprintf("row %d: %v", e.Index+1, e.Err)
	}
	return fmt.Sprintf("row %d (%s): %v", e.Index+1, e.Values, e.Err)
}

// Unwrap returns the cause.
func (e *RowError) Unwrap() error { return e.Err }

// afterRows corrects a failing row's index for the rows that came before its batch.
func afterRows(before int64, err error) error {
	if failure, ok := errors.AsType[*RowError](err); ok {
		failure.Index += before
	}
	return err
}

func rowError(names []string, arrays []arrow.Array, row int, cause error) error {
	values := make([]string, len(arrays))
	for i, a := range arrays {
		values[i] = names[i] + "=" + valueText(a, row)
	}
	return &RowError{Index: int64(row), Values: strings.Join(values, ", "), Err: cause}
}

// valueText writes a row of an array of numbers. Arrow's own text for a decimal goes
// through a float, and may lose digits.
func valueText(a arrow.Array, row int) string {
	if a.DataType().ID() == arrow.NULL || a.IsNull(row) {
		return "null"
	}
	if kindOf(a.DataType()) == floatKind {
		return strconv.FormatFloat(floatAt(a, row), 'g', -1, 64)
	}
	decimal, isDecimal := a.DataType().(arrow.DecimalType)
	if !isDecimal {
		return a.ValueStr(row)
	}
	units, scale := decimalUnits(a, row), int(decimal.GetScale())
	one, err := wide.Pow10[wide.Int256](scale)
	if err != nil { // the scale is negative, or above 76
		return fmt.Sprintf("%ve%d", units, -scale)
	}
	return new(big.Rat).SetFrac(units.Big(), one.Big()).FloatString(scale)
}
