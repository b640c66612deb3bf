package fixed

import (
	"fmt"
	"math/big"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var (
	errNegativeBase = fmt.Errorf("%w: fractional power of a negative number", kernel.ErrDomain)
	errZerothRoot   = fmt.Errorf("%w: root of degree 0", kernel.ErrDomain)
)

// PowDecimal returns x to the power y, correctly rounded by r to the scale to. Exact
// results and ties are recognised: 4^2.5 is 32 in every mode. The operands may have any scales.
//
// A negative x has a power only for a whole y, and is otherwise a [kernel.ErrDomain]. 0⁰
// is 1, and 0 to a negative power is a [kernel.ErrDivideByZero]. It may allocate.
func (x Decimal[T]) PowDecimal(y Decimal[T], to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	abs, negative := split(x.units)
	e := exponent{den: powers[y.scale]}
	e.num, e.negative = split(y.units)
	if negative {
		whole, rem, _ := e.num.QuoRem(e.den)
		if !rem.IsZero() {
			return Decimal[T]{}, errNegativeBase
		}
		negative = whole.W0%2 == 1
	}
	return round[T](e.raise(abs, x.scale, to), negative, to, r)
}

// Root returns the nth root of x, correctly rounded by r to the scale to. Exact results
// and ties are recognised. A negative x has a root only for an odd n. An even one, and an
// n of 0, are a [kernel.ErrDomain]. It may allocate.
func (x Decimal[T]) Root(n uint, to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	abs, negative := split(x.units)
	switch {
	case n == 0:
		return Decimal[T]{}, errZerothRoot
	case n == 1:
		return x.Rescale(to, r)
	case n == 2:
		return x.Sqrt(to, r)
	case negative && n%2 == 0:
		return Decimal[T]{}, errNegativeRoot
	}
	e := exponent{num: one, den: wide.Uint256From64(uint64(n))}
	return round[T](e.raise(abs, x.scale, to), negative, to, r)
}

// An exponent is ±num/den, with den > 0. It need not be in lowest terms.
type exponent struct {
	num, den wide.Uint256
	negative bool
}

// wholeBits returns a b ≥ 0 for which |e| < 2ᵇ.
func (e *exponent) wholeBits() int { return max(e.num.BitLen()-e.den.BitLen()+1, 0) }

// raise returns (abs/10^s)^e·10^to.
//
// An estimate can never decide a result that is exact or a tie, so those are found by
// algebra. What is left after that, more precision decides.
func (e *exponent) raise(abs wide.Uint256, s, to Scale) truncated {
	switch {
	case e.num.IsZero() || abs == powers[s]:
		return truncated{abs: powers[to]}
	case abs.IsZero() && e.negative:
		return truncated{err: kernel.ErrDivideByZero}
	case abs.IsZero():
		return truncated{}
	}
	if v, ok := e.estimate(abs, s, to); ok {
		return v
	}
	if v, ok := e.exactly(abs, s, to); ok {
		return v
	}
	return refine(func(w uint) (value, margin *big.Int) {
		// The extra bits bring the error of e·ln x far below a unit, since slack is under 40.
		// Dropping them costs under one more.
		extra := uint(e.wholeBits()) + 40
		z := lnFixed(abs, s, w+extra)
		z.Quo(z.Mul(z, e.num.Big()), e.den.Big())
		if e.negative {
			z.Neg(z)
		}
		return expScaled(z.Rsh(z, extra), to, w)
	})
}

// estimate is raise by exp(e·ln x) with 128 fraction bits, if that decides it. The exponent
// multiplies the error of the logarithm, and the division adds under a unit.
func (e *exponent) estimate(abs wide.Uint256, s, to Scale) (v truncated, ok bool) {
	wholeBits := e.wholeBits()
	if wholeBits > 64 { // too few bits would be left
		return truncated{}, false
	}
	ln, negative := estimateLn(abs, s)
	z, _, _ := ln.MulDivRem(e.num, e.den) // below 2^(136+64)
	return estimateExp(z, negative != e.negative, lnErrorBits+wholeBits, to)
}

// exactly is raise by algebra, for an x other than 0 and 1. Where it does not succeed, the
// result is no multiple of ½ or is above 2²⁵⁶, as refine needs.
//
// Let x = a/b and e = p/q in lowest terms, with a and b swapped if e is negative. The power
// is rational only if q divides the count of each prime in a and in b, that is, if a = c^q
// and b = d^q. The result is then cᵖ·10^to/dᵖ. As c and d share no factor, it is a multiple
// of ½ only if dᵖ divides 2·10^to.
func (e *exponent) exactly(abs wide.Uint256, s, to Scale) (v truncated, ok bool) {
	// One of a and b is at least 2, and both are below 2²⁵⁶, so q is below 2⁸. If p is not
	// below 2⁹, either d > 1 and dᵖ is too large to divide, or c > 1 and the result is too large.
	p, q := lowestTerms(e.num, e.den)
	if q.BitLen() > 8 || p.BitLen() > 9 {
		return truncated{}, false
	}
	a, b := lowestTerms(abs, powers[s])
	if e.negative {
		a, b = b, a
	}
	d, isPower := exactRoot(b, q.W0)
	if !isPower {
		return truncated{}, false
	}
	bottom, err := d.Pow(p.W0)
	if err != nil {
		return truncated{}, false
	}
	c, isPower := exactRoot(a, q.W0)
	if !isPower {
		return truncated{}, false
	}
	top, err := c.Pow(p.W0)
	if err == nil {
		return quotient(top, powers[to], bottom), true
	}
	// Here cᵖ ≥ 2²⁵⁶, so p > 1. Then dᵖ is not 2·10^to, whose counts of twos and fives differ
	// by one. So if it divides that, the quotient is at least 2 and the result at least cᵖ.
	_, rem, _ := powers[to].WrappingLsh(1).QuoRem(bottom)
	return tooLarge, rem.IsZero()
}

// lowestTerms divides num and den, which are above 0, by their greatest common divisor.
func lowestTerms(num, den wide.Uint256) (p, q wide.Uint256) {
	divisor, rest := den, num
	for !rest.IsZero() {
		_, rem, _ := divisor.QuoRem(rest)
		divisor, rest = rest, rem
	}
	p, _, _ = num.QuoRem(divisor)
	q, _, _ = den.QuoRem(divisor)
	return p, q
}

// exactRoot returns the integer whose nth power is x > 0, if there is one.
func exactRoot(x wide.Uint256, n uint64) (root wide.Uint256, ok bool) {
	switch n {
	case 1:
		return x, true
	case 2:
		root, err := x.Sqrt(kernel.Exact)
		return root, err == nil
	}
	// Set each bit of the root in turn, and keep it unless the power passes x.
	for bit := (x.BitLen() - 1) / int(n); bit >= 0; bit-- {
		trial := root.Or(one.WrappingLsh(uint(bit)))
		raised, err := trial.Pow(n)
		if err != nil || raised.Cmp(x) > 0 {
			continue
		}
		if raised == x {
			return trial, true
		}
		root = trial
	}
	return wide.Uint256{}, false
}
