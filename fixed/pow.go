package fixed

import (
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Pow returns xⁿ, correctly rounded by r to the scale to. 0⁰ is 1, and 0 to a
// negative power is a [kernel.ErrDivideByZero]. It may allocate.
func (x Decimal[T]) Pow(n int64, to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	abs, negative := split(x.units)
	return round[T](pow(abs, x.scale, n, to), negative && n&1 != 0, to, r)
}

// pow returns (abs/10^s)ⁿ·10^to, by the quickest method that decides it.
func pow(abs wide.Uint256, s Scale, n int64, to Scale) truncated {
	num, den, m := abs, powers[s], uint64(max(n, -n))
	if n < 0 {
		num, den = den, num
	}
	switch {
	case m == 0 || num == den:
		return truncated{abs: powers[to]}
	case num.IsZero() || den.IsZero():
		return quotient(num, one, den)
	case n > 0 && m <= uint64(256/abs.BitLen()):
		whole, err := abs.Pow(m)
		return truncated{abs: whole, err: err}.shift(int(to) - int(s)*int(m))
	}
	if v, ok := powByFloats(num, den, m, to); ok {
		return v
	}
	e := exponent{num: wide.Uint256From64(m), den: one, negative: n < 0}
	return e.raise(abs, s, to)
}

// A float is mantissa·2^exponent, with the mantissa's top bit set.
type float struct {
	mantissa wide.Uint256
	exponent int
}

func toFloat(x wide.Uint256) float {
	spare := 256 - x.BitLen()
	return float{x.WrappingLsh(uint(spare)), -spare}
}

// mul sets x to x·y, low by under ε = 2⁻²⁵⁴ of it.
func (x *float) mul(y *float) {
	hi, _ := x.mantissa.MulWide(y.mantissa)
	x.exponent += y.exponent + 256
	if hi.W3>>63 == 0 {
		hi = hi.WrappingAdd(hi)
		x.exponent--
	}
	x.mantissa = hi
}

// powByFloats squares and multiplies at 256 bits, and reports whether that is enough.
//
// The base is low by under ε, and if a power k is low by under (2k − 1)·ε then so are
// powers 2k and k+1 in their turn. With 10^to, the result is low by under 2m·ε of
// itself, which is under 16m units of a mantissa below 2²⁵⁶.
func powByFloats(num, den wide.Uint256, m uint64, to Scale) (v truncated, ok bool) {
	top, bottom := toFloat(num), toFloat(den)
	q, _, _ := top.mantissa.MulDivRem(wide.Uint256{W3: 1 << 63}, bottom.mantissa) // 2²⁵⁴ ≤ q < 2²⁵⁶
	base := toFloat(q)
	base.exponent += top.exponent - bottom.exponent - 255
	z := base
	for i := wide.Uint128From64(m).BitLen() - 2; i >= 0; i-- {
		if z.mul(&z); m>>i&1 != 0 {
			z.mul(&base)
		}
		// Powers only move away from 1, and 10^to is below 2¹²⁷.
		if z.exponent > 1 {
			return tooLarge, true
		} else if z.exponent < -256-130 {
			return tiny, true
		}
	}
	scale := toFloat(powers[to])
	z.mul(&scale)
	return decide(z.mantissa, wide.Uint256From64(m).WrappingLsh(4), -z.exponent)
}
