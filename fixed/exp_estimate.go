package fixed

import (
	"math/bits"

	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/wide"
)

//go:generate go run ../tools/expgen

// This file estimates logarithms and exponentials with 128 fraction bits, and without
// allocating. That decides nearly every result of up to 30 digits. exp_refine.go has the rest.
//
// Here a unit is 2⁻¹²⁸. An argument is cut down in three stages of six bits, which
// leaves less than 2⁻¹⁸ for a short series. Stage k, from 1, has the steps c = i/64ᵏ for
// 0 ≤ i < 64. Each constant in exp_tables.go is low by at most a unit:
//
//	lnSteps       ln(1 + c)
//	inverseSteps  1/(1 + c)
//	expSteps      e^c − 1, for c < ln 2
//	lnSeries      1/6, 1/5, … 1/2
//	expSeries     1/6!, 1/5!, … 1/2!
const fractionBits = 128

// unitsInOne is the number 1.
var unitsInOne = wide.Uint256{W2: 1}

// A fraction is a count of units, from 0 up to but not including 1.
type fraction struct{ hi, lo uint64 }

func (x fraction) add(y fraction) fraction {
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	hi, _ := bits.Add64(x.hi, y.hi, carry)
	return fraction{hi: hi, lo: lo}
}

func (x fraction) sub(y fraction) fraction {
	lo, borrow := bits.Sub64(x.lo, y.lo, 0)
	hi, _ := bits.Sub64(x.hi, y.hi, borrow)
	return fraction{hi: hi, lo: lo}
}

// mul returns x·y, low by under 3 units: it drops the product of the low words, and the
// low word of each cross product.
func (x fraction) mul(y fraction) (z fraction) {
	z.hi, z.lo = bits.Mul64(x.hi, y.hi)
	left, _ := bits.Mul64(x.hi, y.lo)
	right, _ := bits.Mul64(x.lo, y.hi)
	z.lo, left = bits.Add64(z.lo, left, 0)
	z.lo, right = bits.Add64(z.lo, right, 0)
	z.hi += left + right
	return z
}

// cut splits x, which is below the previous stage's step, into the number of a step of
// this stage and the rest. stage counts from 0.
func (x fraction) cut(stage int) (step uint64, rest fraction) {
	below := uint(64-stageBits*(stage+1)) % 64
	return x.hi >> below % (1 << stageBits), fraction{hi: x.hi & (1<<below - 1), lo: x.lo}
}

// lnOnePlus returns ln(1 + f), within 21 units.
//
// A stage writes f = c + rest, so that 1 + f = (1 + c)·(1 + rest/(1 + c)). Its quotient is
// off by under 4 units, which a logarithm of slope at most 1 does not enlarge, and its
// table by one more: 15 in all. The series leaves out under f⁷/7, less than a unit. Its
// product f·f·p loses under 3 + 3·p < 5, and the error of p is multiplied by f² < 2⁻³⁶.
func lnOnePlus(f fraction) fraction {
	var sum fraction
	for stage := range stages {
		step, rest := f.cut(stage)
		sum = sum.add(lnSteps[stage][step])
		f = rest.mul(inverseSteps[stage][step])
	}
	p := lnSeries[0]
	for _, coefficient := range lnSeries[1:] {
		p = coefficient.sub(p.mul(f))
	}
	return sum.add(f).sub(f.mul(f).mul(p))
}

// expMinusOne returns e^t − 1 for t < ln 2, low by under 18 units of e^t. Nothing is
// rounded up, so the result and every sum on the way are below 1.
//
// t is a step of each stage, and a rest. The series of the rest loses under 6 units, as
// in lnOnePlus. Each of the three steps loses a unit in its table, and under 3 in a product.
func expMinusOne(t fraction) fraction {
	var f fraction
	for stage := range stages {
		var step uint64
		step, t = t.cut(stage)
		f = compound(f, expSteps[stage][step])
	}
	p := expSeries[0]
	for _, coefficient := range expSeries[1:] {
		p = coefficient.add(p.mul(t))
	}
	return compound(f, t.add(t.mul(t).mul(p)))
}

// compound returns (1 + a)·(1 + b) − 1.
func compound(a, b fraction) fraction { return a.add(b).add(a.mul(b)) }

// lnErrorBits bounds the error of estimateLn: it is under 2⁹ units.
const lnErrorBits = 9

// estimateLn returns the magnitude and the sign of ln(abs/10^s), for abs > 0.
//
// With abs = 2ᵉ·(1 + f), that is e·ln 2 + ln(1 + f) − s·ln 10. The three terms are off by
// at most 255, 22 and 38 units, counting the bits of f that are cut off.
func estimateLn(abs wide.Uint256, s Scale) (ln wide.Uint256, negative bool) {
	e := abs.BitLen() - 1
	top := abs.WrappingLsh(uint(256 - e)) // the leading 1 falls off
	f := lnOnePlus(fraction{hi: top.W3, lo: top.W2})
	plus := multiple(ln2, uint64(e)).WrappingAdd(wide.Uint256{W0: f.lo, W1: f.hi})
	minus := multiple(ln10, uint64(s))
	if plus.Cmp(minus) < 0 {
		return minus.WrappingSub(plus), true
	}
	return plus.WrappingSub(minus), false
}

// multiple returns n·x, for a product of at most three words.
func multiple(x wide.Uint256, n uint64) wide.Uint256 {
	hi0, lo0 := bits.Mul64(x.W0, n)
	hi1, lo1 := bits.Mul64(x.W1, n)
	mid, carry := bits.Add64(hi0, lo1, 0)
	return wide.Uint256{W0: lo0, W1: mid, W2: x.W2*n + hi1 + carry}
}

// expLimitBits bounds the exponents that are worked out. From 2⁸ on, e^z is above every
// value of every type, and e^−z is below half of 10⁻³⁸. That is so from 178, which leaves
// room for any error in z.
const expLimitBits = 8

// estimateExp returns e^±z·10^to, and whether the estimate was good enough to round it. z is
// off by at most 2^errorBits + 1 units, for errorBits from 9 to 80.
//
// With ±z = k·ln 2 + t, the result is 2ᵏ·e^t·10^to. As |k| ≤ 370, t gains at most 370 units
// of error from ln 2, and e^t has 18 more. An error δ < 2⁻⁴⁰ in an exponent is a relative
// error of under 1.01·δ, and 1.01·(2^errorBits + 389) is under 2^(errorBits + 1).
func estimateExp(z wide.Uint256, negative bool, errorBits int, to Scale) (v truncated, ok bool) {
	if z.BitLen() > fractionBits+expLimitBits {
		return beyondRange(negative), true
	}
	halvings := 0
	if negative {
		halvings = 370 // times ln 2 is above 2⁸
		z = multiple(ln2, uint64(halvings)).WrappingSub(z)
	}
	doublings, t, _ := z.QuoRem(ln2)
	k := int(doublings.W0) - halvings
	f := expMinusOne(fraction{hi: t.W1, lo: t.W0})

	// (1 + f)·10^to is below 2·10³⁸ < 2¹²⁸, so its units fit.
	scale := wide.Uint128{Lo: powers[to].W0, Hi: powers[to].W1}
	value := scale.MulWide(wide.Uint128{Lo: f.lo, Hi: f.hi}).WrappingAdd(wide.Uint256{W2: scale.Lo, W3: scale.Hi})
	margin := value.Rsh(uint(fractionBits - errorBits - 1)).WrappingAdd(one)
	return decide(value, margin, fractionBits-k)
}

// beyondRange returns e^z for a z past the limit.
func beyondRange(negative bool) truncated {
	if negative {
		return tiny
	}
	return tooLarge
}

// decide truncates a number that lies strictly within margin of value, where both have
// point bits below the binary point. It succeeds if that whole interval lies in one half
// unit. The number is then neither exact nor a tie, and every mode can round it.
func decide(value, margin wide.Uint256, point int) (v truncated, ok bool) {
	low, errLow := value.Sub(margin)
	high, errHigh := value.Add(margin)
	if errLow != nil || errHigh != nil || point < 1 {
		return truncated{}, false
	}
	halves := low.Rsh(uint(point - 1))
	if halves != high.Rsh(uint(point-1)) {
		return truncated{}, false
	}
	return truncated{abs: halves.Rsh(1), tail: offTie(halves.W0)}, true
}

// offTie classes a number that lies strictly inside the half unit after this many.
func offTie(halves uint64) tail.Tail { return tail.Low + (tail.High-tail.Low)*tail.Tail(halves&1) }
