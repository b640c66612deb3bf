package fixed

import (
	"fmt"

	"github.com/widemath/widemath/internal/inline"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var errNegativeRoot = fmt.Errorf("%w: root of a negative number", kernel.ErrDomain)

// Add returns x + y. Unequal scales are an [ErrScaleMismatch], even if one operand is
// the zero value: [Decimal.AddAligned] takes any scales.
func (x Decimal[T]) Add(y Decimal[T]) (z Decimal[T], err error) {
	z.units, z.scale, err = inline.Parts(func() (T, Scale, error) {
		if size[T]() == 8 && is[int64, T]() { // kernel.AddInt, with one way out for both failures
			a, b := as[int64](x.units), as[int64](y.units)
			sum := a + b
			if x.scale == y.scale && (sum^a)&(sum^b) >= 0 {
				return as[T](sum), x.scale, nil
			}
			return *new(T), 0, sumError(x.scale, y.scale)
		}
		if x.scale != y.scale {
			return *new(T), 0, &mismatches[x.scale][y.scale]
		}
		if size[T]() == 16 && is[wide.Int128, T]() { // spared a call
			units, err := as[wide.Int128](x.units).Add(as[wide.Int128](y.units))
			return parts(as[T](units), x.scale, err)
		}
		units, err := add(x.units, y.units)
		return parts(units, x.scale, err)
	})
	return
}

// Sub returns x − y. Unequal scales are an [ErrScaleMismatch]: [Decimal.SubAligned]
// takes any scales.
func (x Decimal[T]) Sub(y Decimal[T]) (z Decimal[T], err error) {
	z.units, z.scale, err = inline.Parts(func() (T, Scale, error) {
		if size[T]() == 8 && is[int64, T]() { // kernel.SubInt, with one way out for both failures
			a, b := as[int64](x.units), as[int64](y.units)
			diff := a - b
			if x.scale == y.scale && (a^b)&(a^diff) >= 0 {
				return as[T](diff), x.scale, nil
			}
			return *new(T), 0, sumError(x.scale, y.scale)
		}
		if x.scale != y.scale {
			return *new(T), 0, &mismatches[x.scale][y.scale]
		}
		if size[T]() == 16 && is[wide.Int128, T]() { // spared a call
			units, err := as[wide.Int128](x.units).Sub(as[wide.Int128](y.units))
			return parts(as[T](units), x.scale, err)
		}
		units, err := sub(x.units, y.units)
		return parts(units, x.scale, err)
	})
	return
}

// sumError names the reason why a sum at these scales has failed.
func sumError(x, y Scale) error {
	if x != y {
		return &mismatches[x][y]
	}
	return kernel.ErrOverflow
}

// Neg returns −x, or [kernel.ErrOverflow].
func (x Decimal[T]) Neg() (Decimal[T], error) { return Decimal[T]{scale: x.scale}.Sub(x) }

// Abs returns |x|, or [kernel.ErrOverflow].
func (x Decimal[T]) Abs() (Decimal[T], error) {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x, nil
}

// Mul returns x·y, rounded by r to the scale to. The operands may have any scales.
func (x Decimal[T]) Mul(y Decimal[T], to Scale, r kernel.Rounding) (z Decimal[T], err error) {
	z.units, z.scale, err = inline.Parts(func() (T, Scale, error) {
		if to > MaxScale {
			return *new(T), 0, errScale
		}
		units, err := mulUnits(x.units, y.units, int(x.scale)+int(y.scale)-int(to), r)
		return parts(units, to, err)
	})
	return
}

// Div returns x/y, rounded by r to the scale to. The operands may have any scales.
func (x Decimal[T]) Div(y Decimal[T], to Scale, r kernel.Rounding) (z Decimal[T], err error) {
	z.units, z.scale, err = inline.Parts(func() (T, Scale, error) {
		if to > MaxScale {
			return *new(T), 0, errScale
		}
		k := int(to) + int(y.scale) - int(x.scale)
		switch {
		case !holdsPower[T](k):
			units, err := divWidened[T](x.units, y.units, k, r)
			return parts(units, to, err)
		case size[T]() == 8 && is[int64, T]():
			units, err := kernel.MulDivInt(as[int64](x.units), *power[int64](k), as[int64](y.units), r)
			return parts(as[T](units), to, err)
		}
		units, err := mulDiv(x.units, *power[T](k), y.units, r)
		return parts(units, to, err)
	})
	return
}

// MulDiv returns x·num/den, rounded by r to the scale of x: 100·1/3 is 33, and 100.00·1/3
// is 33.33. num and den must share a scale, or that is an [ErrScaleMismatch].
// [Decimal.MulDivTo] takes any scales, and one for the result.
func (x Decimal[T]) MulDiv(num, den Decimal[T], r kernel.Rounding) (z Decimal[T], err error) {
	if num.scale != den.scale && r.Check() == nil {
		return Decimal[T]{}, &mismatches[num.scale][den.scale]
	}
	if z.units, err = mulDiv(x.units, num.units, den.units, r); err == nil {
		z.scale = x.scale
	}
	return
}

// Rescale returns x, rounded by r to the scale to.
func (x Decimal[T]) Rescale(to Scale, r kernel.Rounding) (z Decimal[T], err error) {
	if err := check(to, r); err != nil {
		return z, err
	}
	k := int(x.scale) - int(to)
	if holdsPower[T](-k) {
		z.units, err = mul(x.units, *power[T](-k))
	} else {
		z.units, err = mulUnits(x.units, *power[T](0), k, r)
	}
	if err == nil {
		z.scale = to
	}
	return
}

// Sqrt returns √x, rounded by r to the scale to. A negative x is a [kernel.ErrDomain].
func (x Decimal[T]) Sqrt(to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	a, negative := split(x.units)
	k := 2*int(to) - int(x.scale) // the result's units are √(a·10^k)
	switch {
	case negative:
		return Decimal[T]{}, errNegativeRoot
	case holdsPower[T](k):
		units, err := mulSqrt(x.units, *power[T](k), r)
		return result(units, to, err)
	case k >= 0:
		return round[T](root(a, powers[k]), false, to, r)
	}
	return round[T](root(a, powers[k&1]).shift(k>>1), false, to, r)
}

// parts is result in pieces, for units that are already zero beside an error.
func parts[T Integer](units T, s Scale, err error) (T, Scale, error) {
	if err != nil {
		s = 0
	}
	return units, s, err
}
