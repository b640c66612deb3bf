package widearrow

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func (v *viewer) convertFloats(a arrow.Array, from, to int) (column.Column, error) {
	if v.decimalFloats {
		return v.convertShortest(a, from, to)
	}
	// These stay within 128 bits, as a longer binary value is nearly always a decimal's stand-in.
	s, err := convert(resize(&v.units128, to-from), a, from, 0, func(row int, s fixed.Scale) (wide.Int128, error) {
		x, err := floatUnits(floatAt(a, row), s)
		var units wide.Int128
		if err == nil {
			units, err = wide.Convert[wide.Int128](x)
		}
		if errors.Is(err, kernel.ErrOverflow) {
			err = errOver128
		}
		return units, err
	})
	return column.Of(v.units128, s), err
}

// convertShortest reads each float as the shortest decimal that gives it back.
func (v *viewer) convertShortest(a arrow.Array, from, to int) (column.Column, error) {
	if doubles, isDouble := a.(*array.Float64); isDouble {
		values := doubles.Values()
		s, err := convert(resize(&v.units64, to-from), a, from, 0, func(row int, s fixed.Scale) (int64, error) {
			return shortUnits(values[row], s)
		})
		if err == nil {
			return column.Of(v.units64, s), nil
		}
	}
	return v.convertTexts(a, from, to, func(row int) string { return floatText(a, row) })
}

// shortDigits is how many digits a float64 always tells apart.
const shortDigits = 15

// shortUnits is a unitsFunc for a float64 whose shortest decimal has at most 15 digits at
// the scale s. For any other it fails.
//
// Say that n < 10^15, and n·10^−s is less than half a gap from f. Then it gives back f. No two
// decimals of at most 15 digits give the same float64, so no other is as short. 10^s and the
// bound are exact, and the distance is rounded once, which in no rounding mode takes it from
// the bound or above to below it.
func shortUnits(f float64, s fixed.Scale) (int64, error) {
	if f == 0 {
		return 0, nil
	}
	size, power := math.Abs(f), math.Pow10(int(s))
	n := math.Floor(size*power + 0.5)
	if s > shortDigits || !(n < 1e15) {
		return 0, kernel.ErrOverflow
	}
	gap := size - math.Float64frombits(math.Float64bits(size)-1) // the one above is no smaller
	if !(math.Abs(math.FMA(size, power, -n)) < gap/2*power) {
		return 0, errTooFine
	}
	return int64(math.Copysign(n, f)), nil
}

// floatText returns the shortest decimal that gives back a row, at the array's own width.
func floatText(a arrow.Array, row int) string {
	f, format := floatAt(a, row), byte('f')
	if size := math.Abs(f); size != 0 && (size < 1e-6 || size >= 1e21) {
		format = 'e'
	}
	return strconv.FormatFloat(f, format, -1, a.DataType().(arrow.FixedWidthDataType).BitWidth())
}

// hidesDecimal reports whether a row has a float whose binary value is not its shortest decimal.
func hidesDecimal(a arrow.Array, row int) bool {
	if kindOf(a.DataType()) != floatKind || a.IsNull(row) {
		return false
	}
	shortest, isFinite := new(big.Rat).SetString(floatText(a, row))
	return isFinite && shortest.Cmp(new(big.Rat).SetFloat64(floatAt(a, row))) != 0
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
		return wide.Int256{}, errNotNumber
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
