package widearrow

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/decimal256"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

// Column returns an array of numbers or booleans as a column, with its nulls. The column may
// share the array's memory, so it must not be used after the array is released. Values that
// are converted must all fit at one scale. Text is only for a [Formula] and [Totals].
func Column(a arrow.Array) (column.Column, error) {
	if kindOf(a.DataType()) == textKind {
		return column.Column{}, fmt.Errorf("%w: %s has no scale", arrow.ErrType, a.DataType())
	}
	return new(viewer).view(a, 0, a.Len())
}

// A viewer makes columns of arrays. It holds the units that cannot be read in place, so
// a column is good until its viewer's next call.
type viewer struct {
	decimalFloats bool

	units64  []int64
	units128 []wide.Int128
	units256 []wide.Int256
	unsigned []wide.Uint256
}

// view returns the rows of a in [from, to).
func (v *viewer) view(a arrow.Array, from, to int) (column.Column, error) {
	if a.DataType().ID() == arrow.NULL {
		noneValid := make([]byte, bitutil.BytesForBits(int64(to-from)))
		return column.Of(resize(&v.units64, to-from), 0).WithValid(noneValid, 0), nil
	}
	c, err := v.values(a, from, to)
	if err != nil || a.NullN() == 0 {
		return c, err
	}
	return c.WithValid(a.NullBitmapBytes(), a.Data().Offset()+from), nil
}

// values is view without the nulls.
func (v *viewer) values(a arrow.Array, from, to int) (column.Column, error) {
	scale, inRange := scaleOf(a.DataType())
	if !inRange {
		return v.convertDecimals(a, from, to)
	}
	switch a := a.(type) {
	case *array.Decimal128:
		return column.Of(asInt128(a.Values()[from:to]), scale), nil
	case *array.Decimal64:
		return column.Of(a.Values()[from:to], scale), nil
	case *array.Int64:
		return column.Of(a.Values()[from:to], 0), nil
	case *array.Decimal32:
		return widen(v, a.Values()[from:to], scale), nil
	case *array.Int32:
		return widen(v, a.Values()[from:to], 0), nil
	case *array.Int16:
		return widen(v, a.Values()[from:to], 0), nil
	case *array.Int8:
		return widen(v, a.Values()[from:to], 0), nil
	case *array.Uint32:
		return widen(v, a.Values()[from:to], 0), nil
	case *array.Uint16:
		return widen(v, a.Values()[from:to], 0), nil
	case *array.Uint8:
		return widen(v, a.Values()[from:to], 0), nil
	case *array.Uint64:
		return column.OfWide(a.Values()[from:to], 0), nil
	case *array.Decimal256:
		return column.OfWide(asInt256(a.Values()[from:to]), scale), nil
	case *array.Boolean:
		return v.booleans(a, from, to), nil
	case *array.Float32, *array.Float64:
		return v.convertFloats(a, from, to)
	}
	if textAt := textsOf(a); textAt != nil {
		return v.convertTexts(a, from, to, textAt)
	}
	return column.Column{}, notNumbers(a.DataType())
}

func notNumbers(t arrow.DataType) error {
	return fmt.Errorf("%w: %s is not a decimal, an integer, a float32, a float64, a boolean or text", arrow.ErrType, t)
}

// scaleOf returns the scale that a type declares, which is 0 for all but decimals. If a
// column cannot have that scale, it returns the nearest and false.
func scaleOf(t arrow.DataType) (s fixed.Scale, inRange bool) {
	decimal, isDecimal := t.(arrow.DecimalType)
	if !isDecimal {
		return 0, true
	}
	nearest := min(max(decimal.GetScale(), 0), int32(fixed.MaxScale))
	return fixed.Scale(nearest), nearest == decimal.GetScale()
}

// asInt128 shares the memory of values. Both types are a low word and then a signed high
// one, which a test checks.
func asInt128(values []decimal128.Num) []wide.Int128 {
	return unsafe.Slice((*wide.Int128)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
}

// asInt256 is asInt128 for four words.
func asInt256(values []decimal256.Num) []wide.Int256 {
	return unsafe.Slice((*wide.Int256)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
}

// A smallInteger is one whose every value fits an int64.
type smallInteger interface {
	~int8 | ~int16 | ~int32 | ~uint8 | ~uint16 | ~uint32
}

func widen[T smallInteger](v *viewer, values []T, s fixed.Scale) column.Column {
	units := resize(&v.units64, len(values))
	for i, x := range values {
		units[i] = int64(x)
	}
	return column.Of(units, s)
}

func (v *viewer) booleans(a *array.Boolean, from, to int) column.Column {
	units := resize(&v.units64, to-from)
	if len(units) == 0 { // such an array may have no buffers
		return column.Of(units, 0)
	}
	bitmap, first := a.Data().Buffers()[1].Bytes(), uint(a.Data().Offset()+from)
	for i := range units {
		bit := first + uint(i)
		units[i] = int64(bitmap[bit/8] >> (bit % 8) & 1)
	}
	return column.Of(units, 0)
}

// resize gives a reused buffer the length n, and returns it.
func resize[T any](buffer *[]T, n int) []T {
	*buffer = slices.Grow((*buffer)[:0], n)[:n]
	return *buffer
}
