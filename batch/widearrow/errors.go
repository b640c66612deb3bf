package widearrow

import (
	"errors"
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/decimal256"

	"github.com/widemath/widemath/batch/widearrow/internal/fieldname"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/wide"
)

// ErrNoField means that a formula or a key names a field that the data does not have.
var ErrNoField = fieldname.ErrMissing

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

// valueText writes a row of an array that a formula reads. Arrow's own text for a decimal
// goes through a float, and may lose digits.
func valueText(a arrow.Array, row int) string {
	if a.DataType().ID() == arrow.NULL || a.IsNull(row) {
		return "null"
	}
	switch kindOf(a.DataType()) {
	case floatKind:
		return floatText(a, row)
	case decimalKind:
		return decimalText(decimalUnits(a, row), a.DataType().(arrow.DecimalType).GetScale())
	case textKind:
		return fmt.Sprintf("%.100q", textsOf(a)(row))
	}
	return a.ValueStr(row)
}

func decimalText(units wide.Int256, scale int32) string {
	if scale < 0 || scale > decimal256.MaxPrecision {
		return fmt.Sprintf("%ve%d", units, -scale)
	}
	return query.Number{Units: units.Big(), Scale: int(scale)}.String()
}
