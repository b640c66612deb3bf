package widearrow

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// This file converts the arrays that are not columns as they stand: floats, decimal256,
// and decimals whose scale is out of range. It never rounds.

var (
	errTooFine   = fmt.Errorf("%w: its exact value has more than %d decimals", kernel.ErrDomain, fixed.MaxScale)
	errTooLarge  = fmt.Errorf("%w: its units need more than 128 bits", kernel.ErrDomain)
	errNotFinite = fmt.Errorf("%w: it is not a finite number", kernel.ErrDomain)
)

// A unitsFunc returns a row's value in units of 10^−s. It fails with errTooFine if they
// are not whole.
type unitsFunc func(row int, s fixed.Scale) (wide.Int256, error)

// convert returns the rows of a in [from, to) at the least scale, from s up, at which
// every value is whole.
func (v *viewer) convert(a arrow.Array, from, to int, s fixed.Scale, unitsAt unitsFunc) (column.Column, error) {
	units := resize(&v.units128, to-from)
	// The rows before the one that last raised the scale are done again in a second pass.
	for end := to; end > from; {
		raisedAt := from
		for row := from; row < end; row++ {
			if a.IsNull(row) {
				units[row-from] = wide.Int128{}
				continue
			}
			x, err := unitsAt(row, s)
			for errors.Is(err, errTooFine) && s < fixed.MaxScale {
				s++
				raisedAt = row
				x, err = unitsAt(row, s)
			}
			if err == nil {
				units[row-from], err = wide.Convert[wide.Int128](x)
			}
			if errors.Is(err, kernel.ErrOverflow) {
				err = errTooLarge
			}
			if err != nil {
				return column.Column{}, fmt.Errorf("cannot hold the %s %s: %w", a.DataType(), valueText(a, row), err)
			}
		}
		end = raisedAt
	}
	return column.Of(units, s), nil
}

func (v *viewer) convertDecimals(a arrow.Array, from, to int) (column.Column, error) {
	declared := int(a.DataType().(arrow.DecimalType).GetScale())
	unitsAt := func(row int, s fixed.Scale) (wide.Int256, error) {
		return shiftPoint(decimalUnits(a, row), int(s)-declared)
	}
	// The declared scale needs no division, and nearly always serves.
	nearest, _ := scaleOf(a.DataType())
	c, err := v.convert(a, from, to, nearest, unitsAt)
	if err != nil && nearest > 0 {
		return v.convert(a, from, to, 0, unitsAt)
	}
	return c, err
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

func (v *viewer) convertFloats(a arrow.Array, from, to int) (column.Column, error) {
	return v.convert(a, from, to, 0, func(row int, s fixed.Scale) (wide.Int256, error) {
		return floatUnits(floatAt(a, row), s)
	})
}

// floatAt returns a row of a float32 or float64 array. Widening is exact.
func floatAt(a arrow.Array, row int) float64 {
	if single, ok := a.(*array.Float32); ok {
		return float64(single.Value(row))
	}
	return a.(*array.Float64).Value(row)
}

// floatUnits returns f·10^s. No step rounds, so the thread's rounding mode has no effect.
func floatUnits(f float64, s fixed.Scale) (wide.Int256, error) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return wide.Int256{}, errNotFinite
	}
	if f == 0 {
		return wide.Int256{}, nil
	}
	// Write f as odd·2^exp. Then f·10^s = odd·5^s·2^(exp+s), and since odd·5^s is odd,
	// that is whole just when exp+s ≥ 0.
	const precision = 53
	fraction, exp := math.Frexp(f)
	mantissa := int64(fraction * (1 << precision))
	zeros := bits.TrailingZeros64(uint64(mantissa))
	odd := mantissa >> zeros
	exp += zeros - precision
	if exp+int(s) < 0 {
		return wide.Int256{}, errTooFine
	}
	powerOfTen, _ := wide.Pow10[wide.Int256](int(s)) // at most 10^38
	powerOfFive := powerOfTen.Rsh(uint(s))
	product := wide.Int256From64(odd).WrappingMul(powerOfFive) // below 2^53·5^38 < 2^142
	return product.Lsh(uint(exp + int(s)))
}
