//go:build !purego

package widemath

import (
	"math"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/wide"
)

func (j *mulDiv128Job) vector(from, to int) int {
	switch {
	case to-from < j.backend.Lanes():
	case j.backend == isa.AVX512:
		return j.vectorAVX512(from, to)
	case j.backend == isa.AVX2:
		return j.vectorAVX2(from, to)
	}
	return from
}

func (j *mulDiv128Job) vectorAVX2(from, to int) int {
	switch {
	case j.magnitude(j.m).Or(j.absD).BitLen() > bounds.PairBitsAVX2:
	case j.shape == shapeRatio:
		return mulRatio128AVX2(j, from, to)
	case j.shape == shapeMulDiv:
		return mulDiv128AVX2(j, from, to)
	case j.shape == shapeMulDivEach:
		return mulDivEach128AVX2(j, from, to)
	}
	return from
}

func (j *mulDiv128Job) vectorAVX512(from, to int) int {
	if j.shape == shapeMulDivEach {
		return mulDivEach128AVX512(j, from, to)
	}
	p := &j.vectorPlan128
	if !p.prepared {
		p.prepare(j)
	}
	switch {
	case p.fits && j.shape == shapeRatio:
		return mulRatio128AVX512(j, p, from, to)
	case p.fits && j.shape == shapeMulDiv:
		return mulDiv128AVX512(j, p, from, to)
	}
	return from
}

func (j *mulDiv128Job) scalar(from, to int) int {
	var stop int
	switch {
	case j.backend == isa.Generic, j.dividesSingly():
		return j.generic(from, to)
	case j.shape.hasD():
		stop = mulDivEach128BMI2(j, from, to)
	case j.absD.Hi == 0:
		stop = byWord128BMI2(j, from, to)
	default:
		stop = byPair128BMI2(j, from, to)
	}
	tally.Add(tally.Assembly, stop-from)
	return stop
}

// A vectorPlan128 holds the constants of a call as 52-bit limbs, lowest first
// (docs/methods.md §4.8).
type vectorPlan128 struct {
	prepared bool
	fits     bool // the constants are within the method's bounds, and the rest is set

	m, minusD  [2]uint64    // |m|, and −|d| modulo 2¹⁰⁴
	inverse    [4]uint64    // ⌊(2²⁰⁸ − 1)/|d|⌋
	bias       [2][2]uint64 // for magnitudes: each limb, by the result's sign bit
	upperLimit [2]uint64    // the quotient is below 2¹⁰⁴ if the product's limbs 2 and 3 are below these
	sign       uint64       // of m/d
	tie        uint64       // 1 if the mode is half-even and d is even
}

// IFMA multiplies limbs of 52 bits.
const (
	limbBits = 52
	limbMask = 1<<limbBits - 1
)

// limbs returns x modulo 2¹⁰⁴.
func limbs(x wide.Uint128) [2]uint64 {
	return [2]uint64{x.Lo & limbMask, shiftedIn(x.Hi, x.Lo, 64-limbBits) & limbMask}
}

func (p *vectorPlan128) prepare(j *mulDiv128Job) {
	m, d := j.magnitude(j.m), j.absD
	p.prepared = true
	p.fits = m.BitLen() <= bounds.PairBits && d.BitLen() <= bounds.PairDivisorBits
	if !p.fits {
		return
	}
	p.m = limbs(m)
	p.minusD = limbs(wide.Uint128{}.WrappingSub(d))
	p.sign = j.extension(j.m.Hi ^ j.div.Hi)
	p.tie = j.rule.even &^ d.Lo

	const ones = math.MaxUint64
	numerator := wide.Uint256{W0: ones, W1: ones, W2: ones, W3: 1<<(4*limbBits-192) - 1}
	inverse, _, _ := numerator.QuoRem(wide.Uint256{W0: d.Lo, W1: d.Hi}) // d is not zero
	lower := limbs(wide.Uint128{Lo: inverse.W0, Hi: inverse.W1})
	inverse = inverse.Rsh(2 * limbBits)
	upper := limbs(wide.Uint128{Lo: inverse.W0, Hi: inverse.W1})
	p.inverse = [4]uint64{lower[0], lower[1], upper[0], upper[1]}

	for sign, terms := range &j.rule.bias[0] {
		if terms.halves != 0 {
			bias := limbs(d.WrappingSub(wide.Uint128{Lo: terms.less}).Rsh(uint(terms.shift)))
			p.bias[0][sign], p.bias[1][sign] = bias[0], bias[1]
		}
	}

	// The product's upper half must be below d. Only d's top limb is compared.
	divisor := limbs(d)
	p.upperLimit = [2]uint64{ones, divisor[1]}
	if divisor[1] == 0 {
		p.upperLimit = [2]uint64{divisor[0], 1}
	}
}

//go:noescape
func mulRatio128AVX512(j *mulDiv128Job, p *vectorPlan128, from, to int) int

//go:noescape
func mulDiv128AVX512(j *mulDiv128Job, p *vectorPlan128, from, to int) int

//go:noescape
func mulDivEach128AVX512(j *mulDiv128Job, from, to int) int

//go:noescape
func byWord128BMI2(j *mulDiv128Job, from, to int) int

//go:noescape
func byPair128BMI2(j *mulDiv128Job, from, to int) int

//go:noescape
func mulDivEach128BMI2(j *mulDiv128Job, from, to int) int

//go:noescape
func mulRatio128AVX2(j *mulDiv128Job, from, to int) int

//go:noescape
func mulDiv128AVX2(j *mulDiv128Job, from, to int) int

//go:noescape
func mulDivEach128AVX2(j *mulDiv128Job, from, to int) int
