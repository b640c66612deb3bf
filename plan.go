package widemath

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tuning"
)

// A method is how the scalar tier treats a job's divisor.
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
	method      method
	fastDivider bool
	ratio       fixedRatio
	reciprocal  reciprocal
}

var dividing = scalarPlan{method: byDividing}

// prepare readies the plan, unless so few elements are left that the last tier
// is quicker.
func (p *scalarPlan) prepare(j *job, left int) bool {
	slow := tuning.Host.SlowDivider
	switch {
	case left < few:
		return false
	case j.op > opMulDiv || left < fewDivisions && !slow:
		p.method = byDividing
	case j.op == opMulRatio && j.absD <= 1<<63:
		p.method = byRatio
		p.ratio.prepare(j)
	case slow || j.backend != isa.Generic: // compiled Go loses to a fast divider
		p.method, p.fastDivider = byReciprocal, !slow
		p.reciprocal.prepare(j)
	default:
		p.method = byDividing
	}
	return true
}

// A fixedRatio applies m/d, for |d| ≤ 2⁶³, with three multiplications and no
// remainder. F is m/d rounded up to 128 fraction bits, in two's complement. For
// 0 ≤ x < 2⁶⁴, x·F is too high by less than 2⁻⁶⁴, and multiples of 1/d are at
// least 2⁻⁶⁴ from ½ or on it. So its integer word q is the true floor, and its
// first fraction word f stands for the remainder over 2⁶⁴: f is 0, below 2⁶³,
// 2⁶³ or above exactly when the true fraction is 0, below ½, ½ or above.
//
// A negative x read as unsigned is 2⁶⁴ too large. Taking off 2⁶⁴ times m/d
// rounded down leaves an error in [0, 2⁻⁶⁴) again. That correction and the
// rounding bias make one constant for each sign of x.
type fixedRatio struct {
	whole, hi, lo uint64    // F
	addQ, addF    [2]uint64 // added to q:f, indexed by the top bit of x
	offset, span  uint64    // the result fits if x + offset ≤ span
}

func (p *fixedRatio) prepare(j *job) {
	m, d, signed := j.absM, j.absD, j.variant == variantSigned
	most := uint64(math.MaxUint64)
	if signed {
		most = math.MaxInt64
	}
	rem := m
	if m >= d {
		p.whole, rem = m/d, m%d
	}
	if m > d { // the margin covers five roundings here, and the step up of the result
		most = uint64(float64(most) * (1 - 0x1p-48) * float64(d) / float64(m))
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

	p.addF[0], p.span = j.rule.bias(0, j.sign, j.sign), most
	p.addF[1] = p.addF[0]
	if signed {
		floorLo, borrow := bits.Sub64(p.lo, inexact, 0)
		floorHi := p.hi - borrow
		p.addF[1], borrow = bits.Sub64(j.rule.bias(0, ^j.sign, ^j.sign), floorLo, 0)
		p.addQ[1] = -floorHi - borrow
		p.offset, p.span = most, 2*most
	}
}

// A reciprocal divides by multiplying, after Möller and Granlund, "Improved
// division by invariant integers" (2011), algorithm 4.
//
// A signed product is lifted by |d|·2⁶³, which adds 2⁶³ to its floor quotient. So
// the division is unsigned, and the quotient fits one type if it fits the other.
// That lift and the rounding bias make one constant for each sign of the product.
type reciprocal struct {
	shift      uint64    // the divisor's leading zeros
	d          uint64    // the divisor, shifted by that
	v          uint64    // ⌊(2¹²⁸ − 1)/d⌋ − 2⁶⁴
	addHi      uint64    // addHi:addLo is added to the product
	addLo      [2]uint64 // indexed by its sign bit
	flip, sign uint64    // the result is (q ^ flip) − sign
}

func (p *reciprocal) prepare(j *job) {
	d := j.absD
	p.shift = uint64(bits.LeadingZeros64(d))
	p.d = d << (p.shift & 63)
	p.v, _ = bits.Div64(^p.d, math.MaxUint64, p.d)
	p.addLo[0] = j.rule.bias(d, 0, j.sign)
	if j.variant == variantSigned {
		p.addHi = d >> 1
		p.addLo[0] += d << 63 // a bias is below 2⁶³, so this cannot carry
		p.addLo[1] = d<<63 + j.rule.bias(d, math.MaxUint64, ^j.sign)
		p.flip, p.sign = 1<<63^j.sign, j.sign
	}
}
