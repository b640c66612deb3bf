package fixed

import (
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// This file has the operations that bring unequal scales together.

// AddAligned returns x + y exactly, at the larger of their scales, or
// [kernel.ErrOverflow]. So a total can start from the zero value.
func (x Decimal[T]) AddAligned(y Decimal[T]) (Decimal[T], error) {
	a, b, fit := align(x, y)
	if !fit {
		return addWidened(x, y, false)
	}
	return a.Add(b)
}

// SubAligned returns x − y exactly, at the larger of their scales, or
// [kernel.ErrOverflow].
func (x Decimal[T]) SubAligned(y Decimal[T]) (Decimal[T], error) {
	a, b, fit := align(x, y)
	if !fit {
		return addWidened(x, y, true)
	}
	return a.Sub(b)
}

// align returns x and y at the larger of their scales, if T holds both there.
func align[T Integer](x, y Decimal[T]) (a, b Decimal[T], fit bool) {
	var err error
	if x.scale < y.scale {
		x, err = x.Rescale(y.scale, kernel.Exact)
	} else if y.scale < x.scale {
		y, err = y.Rescale(x.scale, kernel.Exact)
	}
	return x, y, err == nil
}

// addWidened returns x ± y where align has failed. The coarser operand is then the larger
// in magnitude, so the result has its sign, and fits only if the other takes enough away.
func addWidened[T Integer](x, y Decimal[T], subtract bool) (Decimal[T], error) {
	coarse, negative := split(x.units)
	fine, fineNegative := split(y.units)
	fineNegative = fineNegative != subtract
	if x.scale > y.scale {
		coarse, fine = fine, coarse
		negative, fineNegative = fineNegative, negative
	}
	to, from := max(x.scale, y.scale), min(x.scale, y.scale)
	hi, lo := coarse.MulWide(powers[to-from])
	if lo.Less(fine) {
		hi = hi.WrappingSub(one) // the borrow of the subtraction below
	}
	if negative == fineNegative || !hi.IsZero() {
		return Decimal[T]{}, kernel.ErrOverflow
	}
	return round[T](truncated{abs: lo.WrappingSub(fine)}, negative, to, kernel.Exact)
}

// Trim returns x at the least scale that holds its value: 1.50 becomes 1.5, and 0.00
// becomes 0. Trimmed decimals are == exactly when their values are equal.
func (x Decimal[T]) Trim() Decimal[T] {
	// The count of trailing zeros is below 64, and this finds its bits from the top.
	for zeros := Scale(32); zeros > 0; zeros /= 2 {
		if zeros > x.scale {
			continue
		}
		shorter, err := x.Rescale(x.scale-zeros, kernel.Exact)
		if err == nil {
			x = shorter
		}
	}
	return x
}

// QuoRem returns x/y truncated to a whole number, and x − q·y exactly, which has the sign
// of x and the larger of their scales. It fails on a zero y, and on a q that does not fit:
// [Decimal.Rem] has no such limit.
func (x Decimal[T]) QuoRem(y Decimal[T]) (q, rem Decimal[T], err error) {
	q, err = x.Div(y, 0, kernel.Trunc)
	if err != nil {
		return Decimal[T]{}, Decimal[T]{}, err
	}
	rem, err = x.Rem(y)
	return q, rem, err
}

// Rem returns what is left of x after the most whole multiples of y, exactly, however many
// those are. It has the sign of x and the larger of their scales, and fails only on a zero y.
func (x Decimal[T]) Rem(y Decimal[T]) (Decimal[T], error) {
	if size[T]() == 8 && is[int64, T]() && x.scale == y.scale { // a size and its lot
		units, err := remInt64(as[int64](x.units), as[int64](y.units))
		return result(as[T](units), x.scale, err)
	}
	to := max(x.scale, y.scale)
	a, negative := split(x.units)
	d, _ := split(y.units)
	d, err := d.Mul(powers[to-y.scale])
	if err != nil { // y lies beyond every value at the scale of x
		return x, nil
	}
	// The remainder is no larger than either operand, and one of them has its scale. So it fits.
	var left truncated
	left.abs, left.err = a.MulMod(powers[to-x.scale], d)
	return round[T](left, negative, to, kernel.Exact)
}

// MulDivTo returns x·num/den, rounded once by r to the scale to. The operands may have
// any scales.
func (x Decimal[T]) MulDivTo(num, den Decimal[T], to Scale, r kernel.Rounding) (Decimal[T], error) {
	if to > MaxScale {
		return Decimal[T]{}, errScale
	}
	k := int(to) + int(den.scale) - int(x.scale) - int(num.scale)
	units, err := mulDivShifted(x.units, num.units, den.units, k, r)
	return result(units, to, err)
}

// mulDivShifted returns x·y·10^k/d, for |k| ≤ 76.
func mulDivShifted[T Integer](x, y, d T, k int, r kernel.Rounding) (T, error) {
	// Usually one operand has room for the power of ten.
	switch {
	case holdsPower[T](k):
		larger, err := mul(y, *power[T](k))
		if err == nil {
			return mulDiv(x, larger, d, r)
		}
	case holdsPower[T](-k):
		larger, err := mul(d, *power[T](-k))
		if err == nil {
			return mulDiv(x, y, larger, r)
		}
	}
	if err := r.Check(); err != nil {
		return *new(T), err
	}
	a, aNegative := split(x)
	b, bNegative := split(y)
	c, cNegative := split(d)
	var v truncated
	if k >= 0 {
		v = quotientTimes(a, b, c, powers[k])
	} else {
		v = quotientOver(a, b, c, powers[-k])
	}
	z, err := round[T](v, aNegative != bNegative != cNegative, 0, r)
	return z.units, err
}

// quotientTimes returns a·b·p/d. With a·b = q·d + rem, that is q·p + rem·p/d.
func quotientTimes(a, b, d, p wide.Uint256) truncated {
	q, rem, err := a.MulDivRem(b, d)
	if err != nil {
		return truncated{err: err}
	}
	v := quotient(rem, p, d)
	do := kernel.Catch[wide.Uint256](&v.err)
	v.abs = do(do(q.Mul(p)).Add(v.abs))
	return v
}

// quotientOver returns a·b/(d·p), for a power of ten p from 10 to 10⁷⁶.
//
// a·b/d may need 512 bits. With a = whole·d + part it is whole·b + part·b/d, and each
// term is divided by p on its own. Their remainders add up to less than 2·p, which fits.
func quotientOver(a, b, d, p wide.Uint256) truncated {
	whole, part, err := a.QuoRem(d)
	if err != nil {
		return truncated{err: err}
	}
	firstQ, firstRem, err := whole.MulDivRem(b, p)
	if err != nil {
		return truncated{err: err}
	}
	second := quotient(part, b, d) // below b, so it fits
	secondQ, secondRem, _ := second.abs.QuoRem(p)

	v := quotient(firstRem.WrappingAdd(secondRem), one, p)
	v.tail = v.tail.Then(second.tail)
	do := kernel.Catch[wide.Uint256](&v.err)
	v.abs = do(do(firstQ.Add(secondQ)).Add(v.abs))
	return v
}
