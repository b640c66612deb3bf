package fixed

import (
	"github.com/widemath/widemath/internal/inline"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// This file has the operations whose operands and result may differ in their type of units.

// MulTo returns x·y with units of the type Z, rounded once by r to the scale to. The operands
// may have any types and scales, and only Z has to be named: MulTo[wide.Int128](price, size, 6, r).
func MulTo[Z, X, Y Integer](x Decimal[X], y Decimal[Y], to Scale, r kernel.Rounding) (z Decimal[Z], err error) {
	z.units, z.scale, err = inline.Parts(func() (Z, Scale, error) {
		if to > MaxScale {
			return *new(Z), 0, errScale
		}
		k := int(x.scale) + int(y.scale) - int(to)
		a, errX := wide.Convert[Z](x.units)
		b, errY := wide.Convert[Z](y.units)
		if errX != nil || errY != nil {
			units, err := mulWidened[Z](x.units, y.units, k, r)
			return parts(units, to, err)
		}
		units, err := mulUnits(a, b, k, r)
		return parts(units, to, err)
	})
	return
}

// DivTo returns x/y with units of the type Z, rounded once by r to the scale to. The operands
// may have any types and scales.
func DivTo[Z, X, Y Integer](x Decimal[X], y Decimal[Y], to Scale, r kernel.Rounding) (Decimal[Z], error) {
	a, errX := wide.Convert[Z](x.units)
	b, errY := wide.Convert[Z](y.units)
	if errX == nil && errY == nil {
		return Decimal[Z]{a, x.scale}.Div(Decimal[Z]{b, y.scale}, to, r)
	}
	if to > MaxScale {
		return Decimal[Z]{}, errScale
	}
	units, err := divWidened[Z](x.units, y.units, int(to)+int(y.scale)-int(x.scale), r)
	return result(units, to, err)
}

// MulInt returns x·n at the scale of x, or [kernel.ErrOverflow].
func (x Decimal[T]) MulInt(n int64) (Decimal[T], error) {
	return MulTo[T](x, Decimal[int64]{units: n}, x.scale, kernel.Exact)
}

// DivInt returns x/n, rounded by r to the scale of x.
func (x Decimal[T]) DivInt(n int64, r kernel.Rounding) (Decimal[T], error) {
	return DivTo[T](x, Decimal[int64]{units: n}, x.scale, r)
}

// Int returns x, rounded by r to a whole number. For one beyond an int64, use
// [Decimal.Rescale] to the scale 0.
func (x Decimal[T]) Int(r kernel.Rounding) (int64, error) { return unitsAt[int64](x, 0, r) }

// mulWidened returns x·y/10^k, by way of 256-bit magnitudes.
func mulWidened[Z, X, Y Integer](x X, y Y, k int, r kernel.Rounding) (Z, error) {
	if err := r.Check(); err != nil {
		return *new(Z), err
	}
	a, aNegative := split(x)
	b, bNegative := split(y)
	z, err := round[Z](quotient(a, b, powers[max(k, 0)]).shift(max(-k, 0)), aNegative != bNegative, 0, r)
	return z.units, err
}

// divWidened returns x·10^k/y, by way of 256-bit magnitudes.
func divWidened[Z, X, Y Integer](x X, y Y, k int, r kernel.Rounding) (Z, error) {
	if err := r.Check(); err != nil {
		return *new(Z), err
	}
	a, aNegative := split(x)
	d, dNegative := split(y)
	z, err := round[Z](quotient(a, powers[max(k, 0)], d).shift(min(k, 0)), aNegative != dNegative, 0, r)
	return z.units, err
}
