package fixed

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var errLogarithm = fmt.Errorf("%w: logarithm of a number that is not positive", kernel.ErrDomain)

// Exp returns eˣ, correctly rounded by r to the scale to. It may allocate.
func (x Decimal[T]) Exp(to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	abs, negative := split(x.units)
	return round[T](exp(abs, negative, x.scale, to), false, to, r)
}

// exp returns e^(±abs/10^s)·10^to.
func exp(abs wide.Uint256, negative bool, s, to Scale) truncated {
	if abs.IsZero() { // the one rational case
		return truncated{abs: powers[to]}
	}
	z, _, err := abs.MulDivRem(unitsInOne, powers[s])
	if err != nil {
		return beyondRange(negative)
	}
	if v, ok := estimateExp(z, negative, lnErrorBits, to); ok {
		return v
	}
	return refine(func(w uint) (value, margin *big.Int) {
		z := shifted(abs.Big(), w)
		z.Quo(z, powers[s].Big())
		if negative {
			z.Neg(z)
		}
		return expScaled(z, to, w)
	})
}

// Ln returns the natural logarithm of x, correctly rounded by r to the scale to. An x
// that is not positive is a [kernel.ErrDomain]. It may allocate.
func (x Decimal[T]) Ln(to Scale, r kernel.Rounding) (Decimal[T], error) {
	return x.log(baseE, to, r)
}

// Log2 is like [Decimal.Ln], to the base 2. It is exact for a power of two, such as 0.125.
func (x Decimal[T]) Log2(to Scale, r kernel.Rounding) (Decimal[T], error) {
	return x.log(base2, to, r)
}

// Log10 is like [Decimal.Ln], to the base 10. It is exact for a power of ten, such as 0.001.
func (x Decimal[T]) Log10(to Scale, r kernel.Rounding) (Decimal[T], error) {
	return x.log(base10, to, r)
}

// A logBase is the base of a logarithm: an integer, or baseE.
type logBase uint64

const (
	baseE  logBase = 0
	base2  logBase = 2
	base10 logBase = 10
)

func (x Decimal[T]) log(base logBase, to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	abs, negative := split(x.units)
	if negative || abs.IsZero() {
		return Decimal[T]{}, errLogarithm
	}
	belowOne := abs.Cmp(powers[x.scale]) < 0
	return round[T](base.log(abs, x.scale, to), belowOne, to, r)
}

// log returns |log(abs/10^s)|·10^to.
func (b logBase) log(abs wide.Uint256, s, to Scale) truncated {
	if v, ok := b.estimate(abs, s, to); ok {
		return v
	}
	if k, ok := b.wholeLog(abs, s); ok {
		return truncated{abs: wide.Uint256From64(uint64(max(k, -k)))}.shift(int(to))
	}
	return refine(func(w uint) (value, margin *big.Int) {
		value = lnFixed(abs, s, w)
		errorBits := slack(w)
		if b != baseE {
			// Both logarithms are within some E. The quotient is at most 256 and the divisor
			// above 0.69, so the quotient is within 257·E/0.69 + 1 < 2⁹·E.
			value.Quo(shifted(value, w), lnFixed(wide.Uint256From64(uint64(b)), 0, w))
			errorBits += 9
		}
		scale := powers[to].Big()
		return value.Mul(value.Abs(value), scale), shifted(scale, errorBits)
	})
}

// estimate is log by estimateLn, if that decides it.
func (b logBase) estimate(abs wide.Uint256, s, to Scale) (v truncated, ok bool) {
	log, _ := estimateLn(abs, s)
	errorBits := uint(lnErrorBits)
	if b != baseE {
		// The divisor is within a unit and above 0.69, and the quotient is at most 256. So
		// that is within (2⁹ + 256)/0.69 + 1 < 2¹¹ units.
		divisor := ln2
		if b == base10 {
			divisor = ln10
		}
		log, _, _ = log.MulDivRem(unitsInOne, divisor)
		errorBits = 11
	}
	value, err := log.Mul(powers[to])
	if err != nil {
		return truncated{}, false
	}
	return decide(value, powers[to].WrappingLsh(errorBits), fractionBits)
}

// wholeLog returns the k for which x = abs/10^s is bᵏ, if there is one.
//
// Any other logarithm is irrational. If x^q = bᵖ for an integer b, then q divides the
// count of each prime in bᵖ, which for 2 and 10 is p. And eᵖ is irrational unless p = 0.
func (b logBase) wholeLog(abs wide.Uint256, s Scale) (k int, ok bool) {
	switch b {
	case base2:
		num, den := toFloat(abs), toFloat(powers[s])
		return num.exponent - den.exponent, num.mantissa == den.mantissa
	case base10:
		zeros, found := slices.BinarySearchFunc(powers[:], abs, wide.Uint256.Cmp)
		return zeros - int(s), found
	}
	return 0, abs == powers[s]
}
