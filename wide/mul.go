package wide

import (
	"math/bits"

	"github.com/widemath/widemath/kernel"
)

func (x Uint128) widen() Uint256  { return Uint256{W0: x.Lo, W1: x.Hi} }
func (x Uint256) low() Uint128    { return Uint128{x.W0, x.W1} }
func (x Uint256) high() Uint128   { return Uint128{x.W2, x.W3} }
func join(hi, lo Uint128) Uint256 { return Uint256{lo.Lo, lo.Hi, hi.Lo, hi.Hi} }

// times returns the three words of x·y.
func (x Uint128) times(y uint64) (w2, w1, w0 uint64) {
	carry, w0 := bits.Mul64(x.Lo, y)
	w2, w1 = bits.Mul64(x.Hi, y)
	w1, carry = bits.Add64(w1, carry, 0)
	w2, _ = bits.Add64(w2, 0, carry)
	return
}

// MulWide returns the whole product x·y.
func (x Uint128) MulWide(y Uint128) Uint256 {
	a2, a1, a0 := x.times(y.Lo)
	b2, b1, b0 := x.times(y.Hi)
	z, _ := Uint256{a0, a1, a2, 0}.add(Uint256{0, b0, b1, b2})
	return z
}

// MulWide returns the whole product x·y.
func (x Int128) MulWide(y Int128) Int256 {
	return x.Magnitude().MulWide(y.Magnitude()).withSign(x.sign() ^ y.sign()).AsSigned()
}

// MulWide returns the whole product: x·y = hi·2²⁵⁶ + lo.
func (x Uint256) MulWide(y Uint256) (hi, lo Uint256) {
	if x.W2|x.W3|y.W2|y.W3 == 0 {
		return Uint256{}, x.low().MulWide(y.low())
	}
	if hasMULX() {
		return multiplyAsm(x, y)
	}
	return multiplyGeneric(x, y)
}

// MulWide returns the whole product: x·y = hi·2²⁵⁶ + lo.
func (x Int256) MulWide(y Int256) (hi Int256, lo Uint256) {
	sign := x.sign() ^ y.sign()
	top, lo := x.Magnitude().MulWide(y.Magnitude())
	if lo.IsZero() {
		return top.withSign(sign).AsSigned(), lo
	}
	return top.flip(sign).AsSigned(), lo.withSign(sign)
}

// Mul returns x·y, or [kernel.ErrOverflow].
func (x Uint128) Mul(y Uint128) (Uint128, error) {
	if y.Hi != 0 {
		x, y = y, x
	}
	over, hi, lo := x.times(y.Lo)
	if over|y.Hi != 0 {
		return Uint128{}, kernel.ErrOverflow
	}
	return Uint128{lo, hi}, nil
}

// Mul returns x·y, or [kernel.ErrOverflow].
func (x Uint256) Mul(y Uint256) (Uint256, error) {
	hi, lo := x.MulWide(y)
	if !hi.IsZero() {
		return Uint256{}, kernel.ErrOverflow
	}
	return lo, nil
}

// WrappingMul returns x·y modulo 2^128.
func (x Uint128) WrappingMul(y Uint128) Uint128 {
	hi, lo := bits.Mul64(x.Lo, y.Lo)
	return Uint128{lo, hi + x.Lo*y.Hi + x.Hi*y.Lo}
}

// WrappingMul returns x·y modulo 2^256.
func (x Uint256) WrappingMul(y Uint256) Uint256 {
	z := x.low().MulWide(y.low())
	cross := x.low().WrappingMul(y.high()).WrappingAdd(x.high().WrappingMul(y.low()))
	return join(z.high().WrappingAdd(cross), z.low())
}

// mulAdd returns x·y + z as four words and the one above them.
func (x Uint256) mulAdd(y uint64, z Uint256) (lo Uint256, top uint64) {
	h0, l0 := bits.Mul64(x.W0, y)
	h1, l1 := bits.Mul64(x.W1, y)
	h2, l2 := bits.Mul64(x.W2, y)
	top, l3 := bits.Mul64(x.W3, y)
	z, carry := z.add(Uint256{l0, l1, l2, l3})
	top, _ = bits.Add64(top, 0, carry)
	z, carry = z.add(Uint256{0, h0, h1, h2})
	top, _ = bits.Add64(top, 0, carry)
	return z, top
}

func multiplyGeneric(x, y Uint256) (hi, lo Uint256) {
	z, top := x.mulAdd(y.W0, Uint256{})
	lo.W0 = z.W0
	z, top = x.mulAdd(y.W1, Uint256{z.W1, z.W2, z.W3, top})
	lo.W1 = z.W0
	z, top = x.mulAdd(y.W2, Uint256{z.W1, z.W2, z.W3, top})
	lo.W2 = z.W0
	z, top = x.mulAdd(y.W3, Uint256{z.W1, z.W2, z.W3, top})
	lo.W3 = z.W0
	return Uint256{z.W1, z.W2, z.W3, top}, lo
}

// pow squares and multiplies from the top bit down, so every step is a power that
// divides the result, and overflows only if that does.
func pow[T interface{ Mul(T) (T, error) }](one, x T, n uint64) (z T, err error) {
	z = one
	for i := bits.Len64(n) - 1; i >= 0 && err == nil; i-- {
		if z, err = z.Mul(z); err == nil && n>>i&1 != 0 {
			z, err = z.Mul(x)
		}
	}
	return z, err
}
