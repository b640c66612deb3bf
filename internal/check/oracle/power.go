package oracle

import (
	"fmt"
	"math/big"

	"github.com/widemath/widemath/kernel"
)

// LnOf returns the natural logarithm of x > 0, to over 1,500 bits.
func LnOf(x *big.Rat) *big.Rat {
	return new(big.Rat).SetFrac(Sub(ln(x.Num()), ln(x.Denom())), Pow2(precision))
}

// ExpOf returns e^z to over 1,500 bits, from the plain series. A z beyond ±200 is taken
// as ±200, where every result is out of range or tiny.
func ExpOf(z *big.Rat) *big.Rat {
	abs := new(big.Int).Quo(Mul(z.Num(), Pow2(precision)), z.Denom())
	abs.Abs(abs)
	if limit := Mul(Int(200), Pow2(precision)); abs.Cmp(limit) > 0 {
		abs = limit
	}
	sum := Int(0)
	for k, term := int64(1), Pow2(precision); term.Sign() != 0; k++ {
		sum.Add(sum, term)
		term.Quo(term.Rsh(Mul(term, abs), precision), Int(k))
	}
	if z.Sign() < 0 {
		return new(big.Rat).SetFrac(Pow2(precision), sum)
	}
	return new(big.Rat).SetFrac(sum, Pow2(precision))
}

// PowOf returns x^y for x > 0, to over 1,200 bits.
func PowOf(x, y *big.Rat) *big.Rat { return ExpOf(new(big.Rat).Mul(LnOf(x), y)) }

// Power returns x to the power y.
func (t Type) Power(x Decimal, y *big.Rat, scale int, r kernel.Rounding) Result {
	if x.Units.Sign() < 0 && !y.IsInt() {
		return Fail(kernel.ErrDomain)
	}
	return t.realPower(x, y, scale, r)
}

// Root returns the nth root of x.
func (t Type) Root(x Decimal, n uint64, scale int, r kernel.Rounding) Result {
	if n == 0 || x.Units.Sign() < 0 && n%2 == 0 {
		return Fail(kernel.ErrDomain)
	}
	return t.realPower(x, new(big.Rat).SetFrac(Int(1), Word(n)), scale, r)
}

// realPower takes a negative x only if the denominator of y is odd.
func (t Type) realPower(x Decimal, y *big.Rat, scale int, r kernel.Rounding) Result {
	switch {
	case y.Sign() == 0:
		return t.Fit(Pow10(scale))
	case x.Units.Sign() == 0 && y.Sign() < 0:
		return Fail(kernel.ErrDivideByZero)
	case x.Units.Sign() == 0:
		return t.Fit(Int(0))
	}
	base := new(big.Rat).Abs(x.Rat())
	value := PowOf(base, y)
	if value.Cmp(new(big.Rat).SetInt(Pow2(257))) < 0 { // any more overflows, exact or not
		value = snap(value, scale, func(z *big.Rat) bool { return isPower(base, y, z) })
	}
	if x.Units.Sign() < 0 && y.Num().Bit(0) == 1 {
		value.Neg(value)
	}
	return t.Round(value, scale, r)
}

// Log returns the logarithm of x to a base.
func (t Type) Log(x Decimal, base int64, scale int, r kernel.Rounding) Result {
	if x.Units.Sign() <= 0 {
		return Fail(kernel.ErrDomain)
	}
	b := big.NewRat(base, 1)
	value := new(big.Rat).Quo(LnOf(x.Rat()), LnOf(b))
	return t.Round(snap(value, scale, func(y *big.Rat) bool { return isPower(b, y, x.Rat()) }), scale, r)
}

// snap returns an approximate value as it is, unless it is too near a multiple of half a
// unit to be rounded. Then that multiple must be the exact value, which snap returns.
func snap(value *big.Rat, scale int, isExact func(*big.Rat) bool) *big.Rat {
	halves := Mul(Int(2), Pow10(scale))
	count := Type{Bits: 1024, Signed: true}.MulDiv(value.Num(), halves, value.Denom(), kernel.HalfUp).Value
	nearest := new(big.Rat).SetFrac(count, halves)
	gap := new(big.Rat).Sub(value, nearest)
	if gap.Abs(gap).Cmp(new(big.Rat).SetFrac(Int(1), Pow2(900))) > 0 {
		return value
	}
	if !isExact(nearest) {
		panic(fmt.Sprintf("oracle: too little precision beside %v", nearest))
	}
	return nearest
}

// isPower reports whether x^(p/q) = z, as xᵖ = z^q, for x and z above 0.
func isPower(x, y, z *big.Rat) bool {
	unit := big.NewRat(1, 1)
	if x.Cmp(unit) == 0 {
		return z.Cmp(unit) == 0
	}
	const mostBits = 12 // of p and q, so that the powers stay small
	if y.Num().BitLen() > mostBits || y.Denom().BitLen() > mostBits {
		return false
	}
	p, q := int(y.Num().Int64()), int(y.Denom().Int64())
	if p < 0 {
		x, p = new(big.Rat).Inv(x), -p
	}
	return Mul(Pow(x.Num(), p), Pow(z.Denom(), q)).Cmp(Mul(Pow(z.Num(), q), Pow(x.Denom(), p))) == 0
}

// ExactPower draws x and y = p/q such that x^y is a short decimal, and a scale at which
// that is exact, or a tie, or neither. x may not fit a type, and p has the sign given.
func (s Source) ExactPower(q int, negative bool) (x Decimal, y *big.Rat, scale int) {
	// The inverse of a decimal is a decimal only if its primes are 2 and 5.
	units := []int64{2, 4, 5, 8, 25, 125, 15, 3, 105, 999}
	if negative {
		units = units[:6]
	}
	root := Decimal{Units: Int(units[s.N(len(units))]), Scale: s.N(min(38/q, 3) + 1)}
	x = Decimal{Units: Pow(root.Units, q), Scale: root.Scale * q}
	zeros := s.N(39-x.Scale) >> s.N(4)
	x = Decimal{Units: Mul(x.Units, Pow10(zeros)), Scale: x.Scale + zeros}

	p := 1 + s.N(12)>>s.N(3)
	power := new(big.Rat).SetFrac(Pow(root.Units, p), Pow10(root.Scale*p))
	if negative {
		power, p = power.Inv(power), -p
	}
	digits, _ := power.FloatPrec()
	return x, big.NewRat(int64(p), int64(q)), min(max(digits+1-s.N(4), 0), 38)
}

// Boundary draws a multiple of half a unit at a scale, from 1 up to 4. Its image under an
// inverse function, rounded to more digits, is an argument that is hard to round.
func (s Source) Boundary(scale int) *big.Rat {
	halves := Mul(Int(2), Pow10(scale))
	above := new(big.Int).Mod(s.Bits(200), Mul(Int(3), halves))
	return new(big.Rat).SetFrac(Add(halves, above), halves)
}

// Nearest returns the decimal of a scale that is nearest to x.
func Nearest(x *big.Rat, scale int) Decimal {
	return Decimal{Units: Type{Bits: 1024, Signed: true}.Round(x, scale, kernel.HalfEven).Value, Scale: scale}
}
