//go:build !purego

package widemath

import (
	"math/bits"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
)

// vector chooses a routine by the backend, the shape and the constants. It is one function
// because a second call would show on short slices.
func (j *mulDivJob) vector(from, to int) int {
	switch j.backend {
	case isa.AVX512:
		isSmall := j.absD <= bounds.SmallDivisor
		switch {
		case j.shape == shapeDivEach:
			return divEachAVX512(j, from, to)
		case j.shape == shapeMulDivEach:
			return mulDivEachAVX512(j, from, to)
		case j.shape == shapeRatio && j.isPlainDivision():
			var p plainPlan
			p.prepare(j)
			return divideAVX512(j, &p, from, to)
		case j.shape == shapeRatio && isSmall:
			var p smallDivisorPlan
			p.prepare(j, j.absM)
			return mulRatioSmallAVX512(j, &p, from, to)
		case j.shape == shapeRatio:
			var p largeRatioPlan
			p.prepare(j)
			return mulRatioLargeAVX512(j, &p, from, to)
		case j.shape == shapeMulDiv && isSmall:
			var p smallDivisorPlan
			p.prepare(j, 1)
			return mulDivSmallAVX512(j, &p, from, to)
		case j.shape == shapeMulDiv:
			var p largeDivisorPlan
			p.prepare(j)
			return mulDivLargeAVX512(j, &p, from, to)
		}

	case isa.AVX2:
		// A ratio of wide operands is quicker in the scalar routine, unless that has too few
		// elements to repay its plan, or signs to handle and a small divisor to compete with.
		isSmall, isShort := j.absD < bounds.SmallDivisorAVX2, j.n < fewDivisions
		switch {
		case j.shape == shapeDivEach:
			return divEachAVX2(j, from, to)
		case j.shape == shapeMulDivEach:
			return mulDivEachAVX2(j, from, to)
		case j.absD >= bounds.AnyDivisor:
		case j.shape == shapeMulDiv && isSmall:
			return mulDivSmallAVX2(j, from, to)
		case j.shape == shapeMulDiv:
			return mulDivLargeAVX2(j, from, to)
		case j.shape == shapeRatio && isSmall && (isShort || j.signed()):
			return mulRatioSmallAVX2(j, from, to)
		case j.shape == shapeRatio && isShort:
			return mulRatioLargeAVX2(j, from, to)
		case j.shape == shapeRatio && j.hasNarrowConstants():
			return mulRatioNarrowAVX2(j, from, to)
		}
	}
	return from
}

func (j *mulDivJob) isPlainDivision() bool {
	return j.m == 1 && bounds.PlainDivisorFrom <= j.div && j.div < bounds.PlainDivisorTo
}

func (j *mulDivJob) hasNarrowConstants() bool {
	return j.absM < 1<<bounds.NarrowBits && j.absD < 1<<bounds.NarrowDivisorBits
}

func (j *mulDivJob) scalar(p *scalarPlan, from, to int) int {
	if j.backend == isa.Generic || p.method != byRatio {
		return j.generic(p, from, to)
	}
	stop := mulRatioBMI2(j, &p.ratio, from, to)
	tally.Add(tally.Assembly, stop-from)
	return stop
}

// floorBiases returns the biases of a positive and of a negative numerator over d > 0.
func (t *rule) floorBiases(d uint64) (positive, negative uint64) {
	return t.bias[0][0].of(d), t.bias[1][1].of(d)
}

// A plainPlan is for a division with no multiplier (docs/methods.md §4.2).
type plainPlan struct {
	bias [2]uint64 // by the result's sign bit
}

func (p *plainPlan) prepare(j *mulDivJob) { p.bias[0], p.bias[1] = j.rule.floorBiases(j.absD) }

// The fine quotient of a constant divisor has fractionBits, and comes from a divisor that is
// scaled to just above 2^fractionBits. Coarse quotients are multiples of 2^coarseBits.
const (
	fractionBits = bounds.FractionBits
	scaledBits   = fractionBits + 1
	coarseBits   = 13
)

// A smallDivisorPlan is for a remainder that fits one limb (§4.3). Its terms are scaled by the
// power of two that brings |d| to D.
type smallDivisorPlan struct {
	factor    uint64    // the multiplier, with the sign of the constants
	minusStep uint64    // −2¹³·D
	bias      [2]uint64 // by the result's sign bit
	inverse   uint64    // ⌈2⁸⁸/D⌉
}

func (p *smallDivisorPlan) prepare(j *mulDivJob, multiplier uint64) {
	shift := (scaledBits - bits.Len64(j.absD-1)) & 63
	d := j.absD << shift
	p.inverse, _ = bits.Div64(1<<(limbBits+fractionBits-64), d-1, d)
	p.factor = withSign(multiplier<<shift, j.sign)
	p.minusStep = -d << coarseBits
	if j.variant != variantFloor {
		positive, negative := j.rule.floorBiases(j.absD)
		p.bias[0], p.bias[1] = positive<<shift, negative<<shift
	}
}

// A largeRatioPlan holds 2³⁶·m/d, or up to 2⁻⁵² less, in two's complement (§4.5).
type largeRatioPlan struct {
	whole, part uint64 // an integer, and 52 bits of fraction
}

func (p *largeRatioPlan) prepare(j *mulDivJob) {
	whole, rem := bits.Div64(j.absM>>(64-fractionBits), j.absM<<fractionBits, j.absD)
	part, _ := bits.Div64(rem>>(64-limbBits), rem<<limbBits, j.absD)
	p.whole, p.part = whole^j.sign, part^j.sign
}

// A largeDivisorPlan is for a remainder of two limbs (§4.6).
type largeDivisorPlan struct {
	minusStep [2]uint64 // the limbs of −2¹³·d
	offset    uint64    // the upper limb of 2⁶⁴·d, which makes up for the 2⁵¹ in a coarse quotient
	shift     uint64    // k, with 2³⁶ < |d|/2^k ≤ 2³⁷
	inverse   uint64    // ⌊2^(88+k)/|d|⌋
}

func (p *largeDivisorPlan) prepare(j *mulDivJob) {
	p.shift = uint64(bits.Len64(j.absD-1) - scaledBits)
	p.inverse, _ = bits.Div64(1<<(limbBits+fractionBits-64)<<(p.shift&63), 0, j.absD)
	hi, lo := withSign128(j.absD>>(64-coarseBits), j.absD<<coarseBits, ^j.sign)
	p.minusStep = [2]uint64{lo, shiftedIn(hi, lo, 64-limbBits)}
	p.offset = j.div << (64 - limbBits)
}

//go:noescape
func divideAVX512(j *mulDivJob, p *plainPlan, from, to int) int

//go:noescape
func mulRatioSmallAVX512(j *mulDivJob, p *smallDivisorPlan, from, to int) int

//go:noescape
func mulDivSmallAVX512(j *mulDivJob, p *smallDivisorPlan, from, to int) int

//go:noescape
func mulRatioLargeAVX512(j *mulDivJob, p *largeRatioPlan, from, to int) int

//go:noescape
func mulDivLargeAVX512(j *mulDivJob, p *largeDivisorPlan, from, to int) int

//go:noescape
func divEachAVX512(j *mulDivJob, from, to int) int

//go:noescape
func mulDivEachAVX512(j *mulDivJob, from, to int) int

//go:noescape
func mulRatioSmallAVX2(j *mulDivJob, from, to int) int

//go:noescape
func mulRatioLargeAVX2(j *mulDivJob, from, to int) int

//go:noescape
func mulRatioNarrowAVX2(j *mulDivJob, from, to int) int

//go:noescape
func mulDivSmallAVX2(j *mulDivJob, from, to int) int

//go:noescape
func mulDivLargeAVX2(j *mulDivJob, from, to int) int

//go:noescape
func divEachAVX2(j *mulDivJob, from, to int) int

//go:noescape
func mulDivEachAVX2(j *mulDivJob, from, to int) int

//go:noescape
func mulRatioBMI2(j *mulDivJob, p *ratioPlan, from, to int) int
