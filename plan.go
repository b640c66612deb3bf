package widemath

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
)

// A variant says how much of the general loop a job needs. Routines keep a lean
// loop for the first one or two. Beyond that, modes are data.
const (
	variantFloor    = iota // unsigned, and the remainder is dropped
	variantBiased          // unsigned, and a bias added before dividing does the rounding
	variantUnsigned        // the remainder has to be looked at
	variantSigned
)

// A plan is what a job works out once for all its elements.
type plan struct {
	variant uint8
	ready   bool // prepareScalar has run
	rule    *rule

	absM, absD uint64 // magnitudes of the constant operands
	sign       uint64 // all ones if their signs differ

	// For a constant divisor, the rounded magnitude of n/d is ⌊(n + bias)/d⌋, with
	// bias indexed by the result's sign bit. Half-even is half-up in that form,
	// after which a zero remainder marks a tie, and clears the bit in tie.
	bias [2]uint64
	tie  uint64

	inverse, inverseShift uint64 // a vector routine's reciprocal of absD
	reciprocal            reciprocal
	ratio                 fixedRatio
}

func (j *job) prepare() {
	t := &rules[j.r&7]
	j.rule, j.absM, j.absD = t, j.m, j.div
	switch {
	case j.signed:
		j.variant = variantSigned
		j.absM, j.absD, j.sign = abs(j.m), abs(j.div), signOf(j.m^j.div)
	case t.exact|t.even != 0:
		j.variant = variantUnsigned
	case j.r != kernel.Floor && j.r != kernel.Trunc:
		j.variant = variantBiased
	}
	if d := j.absD; d != 0 {
		j.bias[0] = d - 1 - t.magnitude[0].limit(t.even, d)
		j.bias[1] = d - 1 - t.magnitude[1].limit(t.even, d)
		j.tie = t.even &^ d
		j.prepareVector()
	}
}

// prepareScalar readies the scalar tier, unless so few elements are left that
// dividing each is quicker. It waits until now because a vector routine seldom
// leaves any.
func (j *job) prepareScalar(left int) bool {
	if j.ready || j.op > opMulDiv {
		return true
	}
	if left < few || left < 2*few && !tuning.Host.SlowDivider {
		return false
	}
	if j.hasRatio() {
		j.prepareRatio()
	} else {
		j.reciprocal = newReciprocal(j.absD)
	}
	j.ready = true
	return true
}

// hasRatio reports whether the scalar tier uses j.ratio rather than j.reciprocal.
func (j *job) hasRatio() bool { return j.op == opMulRatio && j.absD <= 1<<63 }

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

func (j *job) prepareRatio() {
	p, m, d := &j.ratio, j.absM, j.absD
	most := uint64(math.MaxUint64)
	if j.signed {
		most = math.MaxInt64
	}
	rem := m
	if m >= d {
		p.whole, rem = m/d, m%d
	}
	if m > d {
		// The margin covers five roundings here and the step up of the result.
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

	t := j.rule
	bias := func(sign uint64) uint64 { // for the divisor 2⁶⁴, reached as (2⁶⁴ − 2) + 2
		h := &t.floor[sign&1]
		return ^(h.limit(t.even, math.MaxUint64-1) + 2>>h.shift)
	}
	p.addF[0], p.span = bias(j.sign), most
	p.addF[1] = p.addF[0]
	if j.signed {
		floorLo, borrow := bits.Sub64(p.lo, inexact, 0)
		floorHi := p.hi - borrow
		p.addF[1], borrow = bits.Sub64(bias(^j.sign), floorLo, 0)
		p.addQ[1] = -floorHi - borrow
		p.offset, p.span = most, 2*most
	}
}

// A reciprocal divides by multiplying, after Möller and Granlund, "Improved
// division by invariant integers" (2011), algorithm 4.
type reciprocal struct {
	shift uint64 // the divisor's leading zeros
	d     uint64 // the divisor, shifted by that
	v     uint64 // ⌊(2¹²⁸ − 1)/d⌋ − 2⁶⁴
}

func newReciprocal(d uint64) reciprocal {
	shift := uint64(bits.LeadingZeros64(d))
	d <<= shift & 63
	v, _ := bits.Div64(^d, math.MaxUint64, d)
	return reciprocal{shift, d, v}
}

// signOf returns all ones if x is negative as an int64, and 0 if not.
func signOf(x uint64) uint64 { return uint64(int64(x) >> 63) }

// withSign returns −x if sign is all ones, and x if it is 0.
func withSign(x, sign uint64) uint64 { return x ^ sign - sign }

func abs(x uint64) uint64 { return withSign(x, signOf(x)) }
