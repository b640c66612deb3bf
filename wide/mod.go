package wide

import "github.com/widemath/widemath/kernel"

// Rem returns the remainder of x/y, or [kernel.ErrDivideByZero].
func (x Uint128) Rem(y Uint128) (Uint128, error) {
	_, rem, err := x.QuoRem(y)
	return rem, err
}

// Rem returns the remainder of x/y, or [kernel.ErrDivideByZero].
func (x Uint256) Rem(y Uint256) (Uint256, error) {
	if x.Less(y) {
		return x, nil
	}
	_, rem, err := x.QuoRem(y)
	return rem, err
}

// MulMod returns x·y modulo m, or [kernel.ErrDivideByZero]. The product is kept at twice
// the width, and the factors may be m or more.
func (x Uint128) MulMod(y, m Uint128) (Uint128, error) {
	product := x.MulWide(y)
	return product.low().remWith(product.high(), m)
}

// MulMod returns x·y modulo m, or [kernel.ErrDivideByZero]. The product is kept at twice
// the width, and the factors may be m or more.
func (x Uint256) MulMod(y, m Uint256) (Uint256, error) {
	if hasMULX() && m.W2|m.W3 != 0 {
		x, _ = x.Rem(m) // so that the quotient fits
		if q, _, done := mulDivAsm(x, y, m, false); done {
			return x.WrappingMul(y).WrappingSub(q.WrappingMul(m)), nil // below m, so wrapping loses nothing
		}
	}
	hi, lo := x.MulWide(y)
	return lo.remWith(hi, m)
}

// remWith returns hi·2¹²⁸ + x modulo m.
func (x Uint128) remWith(hi, m Uint128) (Uint128, error) {
	if m.IsZero() {
		return Uint128{}, kernel.ErrDivideByZero
	}
	_, rem := divShort(Uint128{}, join(hi, x), m)
	return rem, nil
}

// remWith returns hi·2²⁵⁶ + x modulo m.
func (x Uint256) remWith(hi, m Uint256) (Uint256, error) {
	if !hi.Less(m) { // take off a multiple of m, so that the quotient fits
		var err error
		if hi, err = hi.Rem(m); err != nil {
			return Uint256{}, err
		}
	}
	n := uint512{lo: x, hi: hi}
	n.divide(m)
	return n.hi, nil
}
