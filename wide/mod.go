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
	if m.IsZero() {
		return Uint128{}, kernel.ErrDivideByZero
	}
	_, rem := divShort(Uint128{}, x.MulWide(y), m)
	return rem, nil
}

// MulMod returns x·y modulo m, or [kernel.ErrDivideByZero]. The product is kept at twice
// the width, and the factors may be m or more.
func (x Uint256) MulMod(y, m Uint256) (Uint256, error) {
	if m.IsZero() {
		return Uint256{}, kernel.ErrDivideByZero
	}
	var n uint512
	n.hi, n.lo = x.MulWide(y)
	n.hi, _ = n.hi.Rem(m) // takes a multiple of m off n, so that the quotient fits
	n.divide(m)
	return n.hi, nil
}
