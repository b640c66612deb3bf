package fixed

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var errLogarithm = fmt.Errorf("%w: logarithm of a number that is not positive", kernel.ErrDomain)

// Exp returns eˣ, correctly rounded by r to the scale to. It allocates.
func (x Decimal[T]) Exp(to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	abs, negative := split(x.units)
	if abs.IsZero() { // the one rational case
		return round[T](truncated{abs: powers[to]}, false, to, r)
	}
	return round[T](refine(to, func(w uint) (y, err *big.Int) {
		z := abs.Big()
		if z.Quo(z.Lsh(z, w), bigPowers[x.scale]); negative {
			z.Neg(z)
		}
		return expScaled(z, to, w)
	}), false, to, r)
}

// Ln returns the natural logarithm of x, correctly rounded by r to the scale to. An x
// that is not positive is a [kernel.ErrDomain]. It allocates.
func (x Decimal[T]) Ln(to Scale, r kernel.Rounding) (Decimal[T], error) {
	if err := check(to, r); err != nil {
		return Decimal[T]{}, err
	}
	if x.Sign() <= 0 {
		return Decimal[T]{}, errLogarithm
	}
	abs, _ := split(x.units)
	side := abs.Cmp(powers[x.scale])
	if side == 0 { // the one rational case
		return Decimal[T]{scale: to}, nil
	}
	return round[T](refine(to, func(w uint) (y, err *big.Int) {
		y = lnFixed(abs.Big(), x.scale, w)
		return y.Mul(y.Abs(y), bigPowers[to]), new(big.Int).Lsh(bigPowers[to], slack(w))
	}), side < 0, to, r)
}

// Below, a number at precision w is an integer count of units of 2⁻ʷ.

var (
	bigOne    = big.NewInt(1)
	bigPowers = func() (all [MaxScale + 1]*big.Int) {
		for s := range all {
			all[s] = powers[s].Big()
		}
		return all
	}()
)

// slack bounds the errors below: each is under 2^slack units, of 1 or of the value.
func slack(w uint) uint { return 22 + uint(bits.Len(w)) }

// refine rounds a positive number that is no multiple of ½, by Ziv's strategy. It
// asks for an approximation, strictly within err, at ever higher precision until all
// of that interval lies in one half unit.
func refine(to Scale, approximate func(w uint) (y, err *big.Int)) truncated {
	for w := 10*uint(to)/3 + 64; ; w *= 2 {
		y, err := approximate(w)
		high := new(big.Int).Add(y, err)
		if y.Sub(y, err).Sign() < 0 {
			y.SetUint64(0)
		}
		if y.Rsh(y, w-1); y.BitLen() > 257 || y.Cmp(high.Rsh(high, w-1)) == 0 {
			return fromHalves(y, true)
		}
	}
}

// fromHalves takes a count of half units, and whether anything lies beyond them.
func fromHalves(halves *big.Int, more bool) (v truncated) {
	if v.tail = tail.Half * tail.Tail(halves.Bit(0)); more {
		v.tail = v.tail.Then(tail.Low)
	}
	v.abs, v.err = wide.FromBig[wide.Uint256](halves.Rsh(halves, 1))
	return v
}

// expScaled returns e^z·10^to and a bound on its error, for a z within two units. It
// overwrites z.
func expScaled(z *big.Int, to Scale, w uint) (y, err *big.Int) {
	negative := z.Sign() < 0
	y = new(big.Int)
	switch {
	case z.BitLen() > int(w)+8 && negative: // from 256 on, any value out of range will do
		return y, bigOne
	case z.BitLen() > int(w)+8:
		return y.Lsh(bigOne, w+300), bigOne
	case negative:
		y.Quo(y.Lsh(bigPowers[to], 2*w), expFixed(z.Neg(z), w))
	default:
		y.Mul(expFixed(z, w), bigPowers[to])
	}
	return y, z.Add(z.Rsh(y, w-slack(w)), big.NewInt(2))
}

// expFixed returns e^z for 0 ≤ z < 256, low by under w·2¹⁷ units of its value.
//
// z is halved j ≤ 16 times, to below 2⁻⁸. The series then has under w/8 terms, each
// low by under three units, as is its remainder. Each of the j squarings doubles the
// relative error and adds a unit.
func expFixed(z *big.Int, w uint) *big.Int {
	j := uint(max(z.BitLen()+8-int(w), 0))
	t, term, sum := new(big.Int).Rsh(z, j), new(big.Int).Rsh(z, j), new(big.Int).Lsh(bigOne, w)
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

// lnFixed returns the logarithm of x = units/10^s.
//
// A float gives g near ln x, and ln x = g + ln(1 − δ) for δ = 1 − x/e^g. The series in δ
// is summed until its terms vanish, so the result depends on g only through |δ| < ½.
// It at most doubles the error of δ, and adds under 3w units.
func lnFixed(units *big.Int, s Scale, w uint) *big.Int {
	f, _ := units.Float64()
	g := big.NewInt(int64((math.Log(f) - float64(s)*math.Ln10) * 0x1p50))
	g.Lsh(g, w-50)
	e, delta := expFixed(new(big.Int).Abs(g), w), new(big.Int)
	if g.Sign() < 0 {
		delta.Quo(delta.Mul(units, e), bigPowers[s])
	} else {
		delta.Quo(delta.Lsh(units, 2*w), new(big.Int).Mul(e, bigPowers[s]))
	}
	delta.Sub(e.Lsh(bigOne, w), delta)
	var term, k big.Int
	for i, power := int64(1), new(big.Int).Set(delta); power.BitLen() > 1; i++ {
		g.Sub(g, term.Quo(power, k.SetInt64(i)))
		power.Rsh(term.Mul(power, delta), w)
	}
	return g
}
