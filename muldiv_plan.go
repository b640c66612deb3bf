package widemath

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/tuning"
)

// A method is how the scalar tier treats a mul-div's divisor.
type method uint8

const (
	unplanned method = iota
	byDividing
	byRatio
	byReciprocal
)

// A scalarPlan is what the scalar tier works out once for a job. That waits
// until it is needed, since a vector routine seldom leaves any work.
type scalarPlan struct {
	method     method
	ratio      ratioPlan
	reciprocal reciprocalPlan
}

// prepare chooses the method for the elements that are left.
func (p *scalarPlan) prepare(j *mulDivJob, left int) {
	slow := tuning.Host.SlowDivider
	switch {
	case j.shape.hasD(), left < fewLanes, left < fewDivisions && !slow:
		p.method = byDividing
	case j.shape == shapeRatio && j.absD <= bounds.RatioDivisor:
		p.method = byRatio
		p.ratio.prepare(j)
	case slow:
		p.method = byReciprocal
		p.reciprocal.prepare(j)
	default: // compiled Go loses to a fast divider
		p.method = byDividing
	}
}

// A ratioPlan applies m/d, for |d| ≤ 2⁶³, with three multiplications and no remainder
// (docs/methods.md §2.1).
//
// F is m/d rounded up to 128 fraction bits, in two's complement. For 0 ≤ x < 2⁶⁴, x·F is
// too high by less than 2⁻⁶⁴, and multiples of 1/d are at least 2⁻⁶⁴ from ½ or on it. So its
// integer word q is the true floor, and its first fraction word f stands for the remainder
// over 2⁶⁴: f is 0, below 2⁶³, 2⁶³ or above exactly when the true fraction is 0, below ½, ½
// or above.
//
// A negative x read as unsigned is 2⁶⁴ too large. Taking off 2⁶⁴ times m/d rounded down
// leaves an error in [0, 2⁻⁶⁴) again. That correction and the rounding bias make one
// constant for each sign of x.
type ratioPlan struct {
	whole, hi, lo uint64    // F
	addQ, addF    [2]uint64 // added to q:f, indexed by the top bit of x
	offset, span  uint64    // the result fits if x + offset ≤ span
}

func (p *ratioPlan) prepare(j *mulDivJob) {
	m, d := j.absM, j.absD
	rem := m
	if m >= d {
		p.whole, rem = m/d, m%d
	}
	p.hi, rem = bits.Div64(rem, 0, d)
	p.lo, rem = bits.Div64(rem, 0, d)
	inexact := min(rem, 1)
	if j.sign != 0 { // the ceiling of a negative is minus the floor of its magnitude
		var borrow uint64
		p.lo, borrow = bits.Sub64(0, p.lo, 0)
		p.hi, borrow = bits.Sub64(0, p.hi, borrow)
		p.whole = -p.whole - borrow
	} else {
		p.lo += inexact // no carry: the word is at most 2⁶⁴ − 2⁶⁴/d
	}

	p.addF[0] = j.rule.biasFor(j.sign, j.sign).ofFraction()
	if !j.signed() {
		p.addF[1] = p.addF[0]
		p.span = largestOperand(math.MaxUint64, m, d)
		return
	}
	floorLo, borrow := bits.Sub64(p.lo, inexact, 0)
	floorHi := p.hi - borrow
	bias := j.rule.biasFor(^j.sign, ^j.sign).ofFraction()
	p.addF[1], borrow = bits.Sub64(bias, floorLo, 0)
	p.addQ[1] = -floorHi - borrow
	p.offset = largestOperand(math.MaxInt64, m, d)
	p.span = 2 * p.offset
}

// largestOperand returns an x ≤ most for which x·m/d, rounded up, is at most most. The room
// of 2⁻⁴⁸ covers six roundings of 2⁻⁵² each, and the step up.
func largestOperand(most, m, d uint64) uint64 {
	if m <= d {
		return most
	}
	return uint64(float64(most) * bounds.RatioRoom * float64(d) / float64(m))
}

// apply returns x·F + addQ:addF as its integer word and first fraction word.
func (p *ratioPlan) apply(x, addQ, addF uint64) (q, f uint64) {
	low, _ := bits.Mul64(x, p.lo)
	q, f = bits.Mul64(x, p.hi)
	addQ += x * p.whole
	f, carry := bits.Add64(f, low, 0)
	q, _ = bits.Add64(q, 0, carry)
	f, carry = bits.Add64(f, addF, 0)
	q, _ = bits.Add64(q, addQ, carry)
	return q, f
}

// A reciprocalPlan divides products by a constant (§2.2).
//
// A signed product is lifted by |d|·2⁶³, which adds 2⁶³ to its floor quotient. So
// the division is unsigned, and the quotient fits one type if it fits the other.
// That lift and the rounding bias make one constant for each sign of the product.
type reciprocalPlan struct {
	divisor    wordDivisor
	addHi      uint64    // addHi:addLo is added to the product
	addLo      [2]uint64 // indexed by its sign bit
	flip, sign uint64    // the result is (q ^ flip) − sign
}

func (p *reciprocalPlan) prepare(j *mulDivJob) {
	d := j.absD
	p.divisor.prepare(d)
	p.addLo[0] = j.rule.biasFor(0, j.sign).of(d)
	if j.signed() {
		p.addHi = d >> 1
		p.addLo[0] += d << 63 // a bias is below 2⁶³, so this cannot carry
		p.addLo[1] = d<<63 + j.rule.biasFor(1, ^j.sign).of(d)
		p.flip = 1<<63 ^ j.sign
		p.sign = j.sign
	}
}
