package fixed

import (
	"fmt"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// This file has the roundings that keep a decimal's scale.

var errSignificant = fmt.Errorf("%w: fewer than one significant digit", kernel.ErrDomain)

// Round returns x, rounded by r to so many fraction digits. It keeps its scale: 1.256 to
// two digits is 1.260. [Decimal.Rescale] gives 1.26.
func (x Decimal[T]) Round(digits Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(digits, r); err != nil {
		return Decimal[T]{}, err
	}
	z, err := x.Rescale(min(digits, x.scale), r)
	if err != nil {
		return Decimal[T]{}, err
	}
	return z.Rescale(x.scale, kernel.Exact)
}

// RoundSignificant returns x, rounded by r to so many digits from its first that is not
// zero. It keeps its scale: 64210.55 to five digits is 64211.00, and to three 64200.00.
// Fewer digits than one are a [kernel.ErrDomain].
func (x Decimal[T]) RoundSignificant(digits int, r kernel.Rounding) (Decimal[T], error) {
	if digits < 1 {
		return Decimal[T]{}, errSignificant
	}
	abs, _ := split(x.units)
	dropped := max(digitsIn(abs)-digits, 0)
	// 10^dropped is 1 or at most |units|, so T holds it.
	return x.RoundToMultiple(Decimal[T]{units: *power[T](dropped), scale: x.scale}, r)
}

// digitsIn returns the number of digits in x, which is 0 for 0.
func digitsIn(x wide.Uint256) int {
	k := digits.AtLeast(x.BitLen())
	if x.Less(powers[k]) {
		return k
	}
	return k + 1
}

// RoundToMultiple returns x, rounded by r to a multiple of a tick or lot size, and
// keeps its scale. A step that this scale cannot express is an [ErrScaleMismatch].
// Otherwise it is like [kernel.RoundToMultipleInt].
func (x Decimal[T]) RoundToMultiple(step Decimal[T], r kernel.Rounding) (Decimal[T], error) {
	if err := r.Check(); err != nil {
		return Decimal[T]{}, err
	}
	if step.scale > x.scale {
		coarser, err := step.Rescale(x.scale, kernel.Exact)
		if err != nil {
			return Decimal[T]{}, &mismatches[x.scale][step.scale]
		}
		step = coarser
	}
	if size[T]() == 8 && is[int64, T]() && step.scale == x.scale { // a price and its tick
		units, err := kernel.RoundToMultipleInt(as[int64](x.units), as[int64](step.units), r)
		return result(as[T](units), x.scale, err)
	}
	a, negative := split(x.units)
	d, _ := split(step.units)
	k := int(x.scale - step.scale)
	count := quotient(a, one, d).shift(-k)
	up := count.tail.Up(r, count.abs.W0, negative)
	switch {
	case count.err != nil:
		return Decimal[T]{}, count.err
	case up != 0 && r == kernel.Exact:
		return Decimal[T]{}, kernel.ErrInexact
	case up != 0: // there is a remainder, so the divisor was above 1 and this cannot wrap
		count.abs = count.abs.WrappingAdd(one)
	}
	return round[T](quotient(count.abs, d, one).shift(k), negative, x.scale, r)
}
