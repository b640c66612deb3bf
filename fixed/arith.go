package fixed

import (
	"fmt"
	"math/bits"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var errNegativeRoot = fmt.Errorf("%w: root of a negative number", kernel.ErrDomain)

// Add returns x + y. Unequal scales are an [ErrScaleMismatch].
func (x Decimal[T]) Add(y Decimal[T]) (Decimal[T], error) {
	if x.scale != y.scale {
		return Decimal[T]{}, &mismatches[x.scale][y.scale]
	}
	units, err := add(x.units, y.units)
	return result(units, x.scale, err)
}

// Sub returns x − y. Unequal scales are an [ErrScaleMismatch].
func (x Decimal[T]) Sub(y Decimal[T]) (Decimal[T], error) {
	if x.scale != y.scale {
		return Decimal[T]{}, &mismatches[x.scale][y.scale]
	}
	units, err := sub(x.units, y.units)
	return result(units, x.scale, err)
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
	k := int(x.scale) + int(y.scale) - int(to)
	if !holdsPower[T](k) || to > MaxScale {
		return mulWidened(x.units, y.units, k, to, r)
	}
	rounds := r != kernel.Exact && r <= kernel.HalfEven
	if size[T]() == 8 && is[int64, T]() && rounds {
		// The hottest case is spared two calls, where the quotient is below 2⁶² and so safe.
		a, b, d := as[int64](x.units), as[int64](y.units), powers[k].W0
		if hi, lo := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b))); hi < d/4 {
			q, rem := bits.Div64(hi, lo, d)
			_, up := bits.Sub64(r.Limit(q, d, a^b < 0), rem, 0)
			sign := (a ^ b) >> 63
			return Decimal[T]{as[T](int64(q+up) ^ sign - sign), to}, nil
		}
	}
	if size[T]() == 32 && k < 20 && rounds {
		// Most 256-bit amounts are positive and below 2⁹⁶. Their product has three words and
		// is divided here, since passing such wide arguments on would cost as much again.
		if a, b := as[wide.Uint256](x.units), as[wide.Uint256](y.units); a.W2|a.W3|b.W2|b.W3|(a.W1|b.W1)>>32 == 0 {
			p1, p0 := bits.Mul64(a.W0, b.W0)
			abHi, abLo := bits.Mul64(a.W0, b.W1)
			baHi, baLo := bits.Mul64(b.W0, a.W1)
			p1, carry := bits.Add64(p1, abLo, 0)
			p2, _ := bits.Add64(a.W1*b.W1, abHi, carry)
			p1, carry = bits.Add64(p1, baLo, 0)
			p2, _ = bits.Add64(p2, baHi, carry)
			if d := powers[k].W0; p2 < d {
				hi, rem := bits.Div64(p2, p1, d)
				lo, rem := bits.Div64(rem, p0, d)
				_, carry = bits.Sub64(r.Limit(lo, d, false), rem, 0)
				lo, carry = bits.Add64(lo, 0, carry)
				hi, carry = bits.Add64(hi, 0, carry)
				z.units, z.scale = as[T](wide.Uint256{W0: lo, W1: hi, W2: carry}), to
				return z, nil
			}
		}
	}
	if z.units, err = mulDiv(x.units, y.units, *power[T](k), r); err == nil {
		z.scale = to
	}
	return
}

// mulWidened returns x·y/10^k.
func mulWidened[T Integer](x, y T, k int, to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	a, aNegative := split(x)
	b, bNegative := split(y)
	return round[T](quotient(a, b, powers[max(k, 0)]).shift(max(-k, 0)), aNegative != bNegative, to, r)
}

// Div returns x/y, rounded by r to the scale to. The operands may have any scales.
func (x Decimal[T]) Div(y Decimal[T], to Scale, r kernel.Rounding) (z Decimal[T], err error) {
	k := int(to) + int(y.scale) - int(x.scale)
	if !holdsPower[T](k) || to > MaxScale {
		return divWidened(x.units, y.units, k, to, r)
	}
	if z.units, err = mulDiv(x.units, *power[T](k), y.units, r); err == nil {
		z.scale = to
	}
	return
}

// divWidened returns x·10^k/y.
func divWidened[T Integer](x, y T, k int, to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	a, aNegative := split(x)
	d, dNegative := split(y)
	return round[T](quotient(a, powers[max(k, 0)], d).shift(min(k, 0)), aNegative != dNegative, to, r)
}

// MulDiv returns x·num/den, rounded by r to the scale of x. num and den must share
// a scale, or that is an [ErrScaleMismatch].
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
func (x Decimal[T]) Rescale(to Scale, r kernel.Rounding) (Decimal[T], error) {
	unit := Decimal[T]{units: *power[T](0)}
	if to > x.scale {
		return x.Div(unit, to, r)
	}
	return x.Mul(unit, to, r)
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
