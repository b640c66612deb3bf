//go:build !purego

package widemath

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
)

func (j *mulDivJob) vector(from, to int) int {
	switch j.backend {
	case isa.AVX512:
		return j.vectorAVX512(from, to)
	case isa.AVX2:
		return j.vectorAVX2(from, to)
	}
	return from
}

func (j *mulDivJob) vectorAVX512(from, to int) int {
	d := j.absD
	isPlain := j.shape == shapeRatio && j.m == 1 && bounds.PlainDivisorFrom <= j.div && j.div < bounds.PlainDivisorTo
	switch {
	case j.shape == shapeDivEach:
		return divEachAVX512(j, from, to)
	case j.shape == shapeMulDivEach:
		return mulDivEachAVX512(j, from, to)
	case isPlain:
		var p plainPlan
		p.bias = j.floorBiases()
		return divideAVX512(j, &p, from, to)
	case d < bounds.SmallDivisor:
		var p smallDivisorPlan
		p.prepare(j)
		if j.shape == shapeRatio {
			return mulRatioSmallAVX512(j, &p, from, to)
		}
		return mulDivSmallAVX512(j, &p, from, to)
	case d < bounds.LargeDivisor && j.shape == shapeRatio:
		var p largeRatioPlan
		p.prepare(j)
		return mulRatioLargeAVX512(j, &p, from, to)
	case d < bounds.LargeDivisor && j.shape == shapeMulDiv:
		var p largeDivisorPlan
		p.prepare(j)
		return mulDivLargeAVX512(j, &p, from, to)
	}
	return j.vectorAVX2(from, to)
}

func (j *mulDivJob) vectorAVX2(from, to int) int {
	d := j.absD
	switch j.shape {
	case shapeRatio:
		// On wide operands the scalar routine is quicker, unless it has signs to handle or
		// too few elements to repay its plan.
		if d < bounds.SmallDivisorAVX2 && (j.signed() || j.n < fewDivisions) {
			return mulRatioSmallAVX2(j, from, to)
		}
		if j.absM < 1<<bounds.NarrowBits && d < 1<<bounds.NarrowDivisorBits {
			return mulRatioNarrowAVX2(j, from, to)
		}
	case shapeMulDiv:
		if d < bounds.SmallDivisorAVX2 {
			return mulDivSmallAVX2(j, from, to)
		}
		if d < bounds.AnyDivisor {
			return mulDivLargeAVX2(j, from, to)
		}
	case shapeDivEach:
		return divEachAVX2(j, from, to)
	case shapeMulDivEach:
		return mulDivEachAVX2(j, from, to)
	}
	return from
}

func (j *mulDivJob) scalar(p *scalarPlan, from, to int) int {
	if j.backend == isa.Generic || p.method != byRatio {
		return j.generic(p, from, to)
	}
	stop := mulRatioBMI2(j, &p.ratio, from, to)
	tally.Add(tally.Assembly, stop-from)
	return stop
}

// floorBiases returns the biases of a routine that floors a signed quotient. The index is the
// sign bit of the slices' product.
func (j *mulDivJob) floorBiases() [2]uint64 {
	return [2]uint64{j.rule.biasFor(j.sign, j.sign).of(j.absD), j.rule.biasFor(^j.sign, ^j.sign).of(j.absD)}
}

// A plainPlan is for a division with no multiplier (docs/methods.md §4.2).
type plainPlan struct {
	bias [2]uint64 // floorBiases
}

// A smallDivisorPlan is for a remainder that fits one limb (§4.3).
type smallDivisorPlan struct {
	bias    [2]uint64 // floorBiases
	shift   uint64    // s, with 2^s ≤ d < 2^(s+1)
	inverse uint64    // ⌊(2^(52+s) − 1)/d⌋
}

func (p *smallDivisorPlan) prepare(j *mulDivJob) {
	p.bias = j.floorBiases()
	s := uint64(bits.Len64(j.absD)-1) & 63
	// The numerator is 52 + s ones, of which s − 12 are in the high word.
	hi := (uint64(1)<<s - 1) >> 12
	lo := uint64(math.MaxUint64) >> (12 - min(s, 12))
	p.shift = s
	p.inverse, _ = bits.Div64(hi, lo, j.absD)
}

// A largeRatioPlan holds m/d in units of 2⁻²⁴ (§4.4).
type largeRatioPlan struct {
	whole, part  uint64    // 2²⁴·m/d: an integer, and 52 bits of fraction
	bias         [2]uint64 // for magnitudes, by the result's sign bit
	biasFraction [2]uint64 // 2²⁴·bias/d, or up to 1 less
}

func (p *largeRatioPlan) prepare(j *mulDivJob) {
	var rem uint64
	p.whole, rem = bits.Div64(j.absM>>40, j.absM<<24, j.absD)
	p.part, _ = bits.Div64(rem>>12, rem<<52, j.absD)
	for sign := range p.bias {
		terms := &j.rule.bias[0][sign]
		p.bias[sign] = terms.of(j.absD)
		p.biasFraction[sign] = max(terms.halves<<23, 1) - 1
	}
}

// A largeDivisorPlan is for a remainder of two limbs (§4.5).
type largeDivisorPlan struct {
	bias    [2]uint64 // for magnitudes, by the result's sign bit
	inverse uint64    // ⌊2⁸⁴/d⌋
}

func (p *largeDivisorPlan) prepare(j *mulDivJob) {
	p.inverse, _ = bits.Div64(1<<(84-64), 0, j.absD)
	for sign := range p.bias {
		p.bias[sign] = j.rule.bias[0][sign].of(j.absD)
	}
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
