package widearrow

import (
	"errors"
	"fmt"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// This file converts the arrays that are not columns as they stand: text, floats, and
// decimals whose scale is out of range. It never rounds.

var (
	errTooFine   = fmt.Errorf("%w: its exact value has more than %d decimals", kernel.ErrDomain, fixed.MaxScale)
	errOver128   = fmt.Errorf("%w: its units need more than 128 bits", kernel.ErrDomain)
	errOver256   = fmt.Errorf("%w: its units need more than 256 bits", kernel.ErrDomain)
	errNotNumber = fmt.Errorf("%w: it is not a finite number", kernel.ErrDomain)
)

// A unitsFunc returns a row's value in units of 10^−s. It fails with errTooFine if they are
// not whole, and with errOver128 or errOver256 if they do not fit.
type unitsFunc[T any] func(row int, s fixed.Scale) (T, error)

// convert sets units to the rows of a that start at from. It returns their scale, which is
// the least from s up at which every value is whole.
func convert[T any](units []T, a arrow.Array, from int, s fixed.Scale, unitsAt unitsFunc[T]) (fixed.Scale, error) {
	hasNulls := a.NullN() > 0
	// The rows before the one that last raised the scale are done again in a second pass.
	for len(units) > 0 {
		raisedAt := 0
		for i := range units {
			if hasNulls && a.IsNull(from+i) {
				clear(units[i : i+1])
				continue
			}
			x, err := unitsAt(from+i, s)
			for err == errTooFine && s < fixed.MaxScale {
				s++
				raisedAt = i
				x, err = unitsAt(from+i, s)
			}
			if err != nil {
				return 0, fmt.Errorf("cannot hold the %s %s: %w", valueType(a.DataType()), valueText(a, from+i), err)
			}
			units[i] = x
		}
		units = units[:raisedAt]
	}
	return s, nil
}

// convertTexts reads numbers as package fixed does, into the narrowest type that holds them.
func (v *viewer) convertTexts(a arrow.Array, from, to int, textAt textFunc) (column.Column, error) {
	s, err := convert(resize(&v.units128, to-from), a, from, 0, parser[wide.Int128](textAt))
	if !errors.Is(err, errOver256) {
		return column.Of(v.units128, s), err
	}
	s, err = convert(resize(&v.units256, to-from), a, from, 0, parser[wide.Int256](textAt))
	if !errors.Is(err, errOver256) {
		return column.OfWide(v.units256, s), err
	}
	s, err = convert(resize(&v.unsigned, to-from), a, from, 0, parser[wide.Uint256](textAt))
	return column.OfWide(v.unsigned, s), err
}

func parser[T fixed.Integer](textAt textFunc) unitsFunc[T] {
	return func(row int, s fixed.Scale) (T, error) {
		x, err := fixed.Parse[T](strings.Trim(textAt(row), " "), s, kernel.Exact)
		switch {
		case err == nil:
		case errors.Is(err, kernel.ErrInexact):
			err = errTooFine
		case errors.Is(err, kernel.ErrSyntax):
			err = errNotNumber
		case errors.Is(err, kernel.ErrOverflow): // convertTexts reports only that of the widest type
			err = errOver256
		}
		return x.Units(), err
	}
}

func (v *viewer) convertDecimals(a arrow.Array, from, to int) (column.Column, error) {
	declared := int(a.DataType().(arrow.DecimalType).GetScale())
	s, err := convert(resize(&v.units256, to-from), a, from, 0, func(row int, s fixed.Scale) (wide.Int256, error) {
		x, err := shiftPoint(decimalUnits(a, row), int(s)-declared)
		if errors.Is(err, kernel.ErrOverflow) {
			err = errOver256
		}
		return x, err
	})
	return column.OfWide(v.units256, s), err
}

// decimalUnits returns the stored integer of a row of any decimal array.
func decimalUnits(a arrow.Array, row int) wide.Int256 {
	switch a := a.(type) {
	case *array.Decimal32:
		return wide.Int256From64(int64(a.Value(row)))
	case *array.Decimal64:
		return wide.Int256From64(int64(a.Value(row)))
	case *array.Decimal128:
		x := a.Value(row)
		sign := x.HighBits() >> 63
		return wide.Int256{W0: x.LowBits(), W1: uint64(x.HighBits()), W2: uint64(sign), W3: sign}
	}
	words := a.(*array.Decimal256).Value(row).Array()
	return wide.Int256{W0: words[0], W1: words[1], W2: words[2], W3: int64(words[3])}
}

// shiftPoint returns x·10^places, or errTooFine if that is not whole.
func shiftPoint(x wide.Int256, places int) (wide.Int256, error) {
	if places == 0 || x.IsZero() {
		return x, nil
	}
	if places > 0 {
		factor, err := wide.Pow10[wide.Int256](places)
		if err != nil {
			return wide.Int256{}, err
		}
		return x.Mul(factor)
	}
	divisor, err := wide.Pow10[wide.Int256](-places)
	if err != nil { // it is above any x
		return wide.Int256{}, errTooFine
	}
	q, rem, err := x.QuoRem(divisor)
	if !rem.IsZero() {
		return wide.Int256{}, errTooFine
	}
	return q, err
}
