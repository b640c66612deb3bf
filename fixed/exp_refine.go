package fixed

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/widemath/widemath/wide"
)

// This file works out logarithms and exponentials to any precision, on math/big, for the
// results that exp_estimate.go cannot decide. Neither uses floating point.
//
// Here a number at precision w is an integer count of units of 2⁻ʷ.

// The precision doubles from the first to the last, which bounds time and memory.
//
// A result has at most 257 bits, so the last one fails only on a number that agrees with a
// multiple of ½ for over 5,000 bits more. No theorem rules that out, but a call has under
// 2⁵⁴⁰ possible arguments, and the hardest of those is expected to agree for about 540 bits.
const (
	firstPrecision = 192
	lastPrecision  = firstPrecision << 5
)

var errUndecided = fmt.Errorf("result is too near a rounding boundary to decide with %d bits", lastPrecision)

// slack bounds the errors below: each is under 2^slack units, of 1 or of the value.
func slack(w uint) uint { return 22 + uint(bits.Len(w)) }

// refine truncates a positive number that is no multiple of ½ or else is above 2²⁵⁶, by
// Ziv's strategy. It asks for an approximation, strictly within margin, at ever higher
// precision until all of that interval lies in one half unit.
func refine(approximate func(w uint) (value, margin *big.Int)) truncated {
	for w := uint(firstPrecision); w <= lastPrecision; w *= 2 {
		value, margin := approximate(w)
		low, high := new(big.Int).Sub(value, margin), value.Add(value, margin)
		if low.Sign() < 0 {
			low.SetUint64(0)
		}
		halves := low.Rsh(low, w-1)
		if halves.BitLen() > 257 {
			return tooLarge
		}
		if halves.Cmp(high.Rsh(high, w-1)) == 0 {
			v := truncated{tail: offTie(uint64(halves.Bit(0)))}
			v.abs, v.err = wide.FromBig[wide.Uint256](halves.Rsh(halves, 1))
			return v
		}
	}
	return truncated{err: errUndecided}
}

// shifted returns x·2ⁿ as a new number.
func shifted(x *big.Int, n uint) *big.Int { return new(big.Int).Lsh(x, n) }

// expScaled returns e^z·10^to and a bound on its error, for a z within two units. It
// overwrites z.
func expScaled(z *big.Int, to Scale, w uint) (value, margin *big.Int) {
	negative := z.Sign() < 0
	beyond := z.BitLen() > int(w)+expLimitBits // then any value out of range will do
	value = powers[to].Big()
	switch {
	case beyond && negative:
		return value.SetUint64(0), big.NewInt(1)
	case beyond:
		return value.Lsh(value, w+300), big.NewInt(1)
	case negative:
		value.Quo(shifted(value, 2*w), expFixed(z.Neg(z), w))
	default:
		value.Mul(expFixed(z, w), value)
	}
	return value, z.Add(z.Rsh(value, w-slack(w)), big.NewInt(2))
}

// expFixed returns e^z for 0 ≤ z < 256, low by under w·2¹⁷ units of its value.
//
// z is halved j ≤ 16 times, to below 2⁻⁸. The series then has under w/8 terms, each
// low by under three units, as is its remainder. Each of the j squarings doubles the
// relative error and adds a unit.
func expFixed(z *big.Int, w uint) *big.Int {
	j := uint(max(z.BitLen()+8-int(w), 0))
	t := new(big.Int).Rsh(z, j)
	term, sum := new(big.Int).Set(t), shifted(big.NewInt(1), w)
	var product, k, rem big.Int
	for i := int64(2); term.Sign() != 0; i++ {
		sum.Add(sum, term)
		term.QuoRem(product.Rsh(product.Mul(term, t), w), k.SetInt64(i), &rem)
	}
	for range j {
		sum.Rsh(product.Mul(sum, sum), w)
	}
	return sum
}

// lnFixed returns the logarithm of x = abs/10^s, for abs > 0 and w ≥ 128.
//
// estimateLn gives g near ln x, and ln x = g + ln(1 − δ) for δ = 1 − x/e^g. The series in
// δ is summed until its terms vanish, so the result depends on g only through |δ| < ½.
// It at most doubles the error of δ, and adds under 3w units.
func lnFixed(abs wide.Uint256, s Scale, w uint) *big.Int {
	estimate, negative := estimateLn(abs, s)
	g := shifted(estimate.Big(), w-fractionBits)
	growth := expFixed(g, w) // e^|g|
	num, den := abs.Big(), powers[s].Big()
	if negative {
		g.Neg(g)
		num.Mul(num, growth)
	} else {
		num.Lsh(num, 2*w)
		den.Mul(den, growth)
	}
	delta := shifted(big.NewInt(1), w)
	delta.Sub(delta, num.Quo(num, den))
	var term, k big.Int
	for i, power := int64(1), new(big.Int).Set(delta); power.BitLen() > 1; i++ {
		g.Sub(g, term.Quo(power, k.SetInt64(i)))
		power.Rsh(term.Mul(power, delta), w)
	}
	return g
}
