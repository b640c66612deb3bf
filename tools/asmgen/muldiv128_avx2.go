package main

import (
	"math"

	"github.com/mmcloughlin/avo/reg"
	"github.com/widemath/widemath/internal/bounds"
)

// mulDiv128AVX2 emits the 128-bit mul-div routines on four lanes.
func (g *gen) mulDiv128AVX2() {
	for _, r := range []routine{
		{name: "mulRatio128"},
		{name: "mulDiv128", shape: shape{b: true}},
		{name: "mulDivEach128", shape: shape{b: true, d: true}},
	} {
		r.job, r.pairsIn, r.pairsOut, r.needsNearest = "mulDiv128Job", true, true, true
		r.width, r.variants, r.formula = 2, []variant{unsigned, signed}, g.pairsInDoubles
		g.emit(r)
	}
}

// limbsToFloat is halvesToFloat for a signed x of at most 2¹⁰³ in size. Its limbs go under the
// exponents 1.5·2¹⁰⁴ and 2⁵².
func (g *gen) limbsToFloat(x pairs) (rounded vec, rest func() vec) {
	upper := g.or(g.shl(x.hi, 64-limbBits), g.shr(x.lo, limbBits))
	hi := g.minus(g.add(upper, g.floatLiteral(0x1.8p104)), g.floatLiteral(0x1.8p104+0x1p52))
	lo := g.or(g.and(x.lo, g.literal(limbMask)), g.floatLiteral(0x1p52))
	return g.sumOfParts(hi, lo)
}

// A pairOperand is a wideOperand whose halves are those of its low word.
type pairOperand struct {
	wideOperand
	high func() vec
}

// pairSlice also gathers bits that are set where an element is too large.
func (g *gen) pairSlice(v variant, slice reg.Register, gathered *vec) (x pairOperand) {
	x.high = func() vec { return g.loadWords(slice, g.VPUNPCKHQDQ) }
	x.halves = func() (_, _ vec) {
		lo := g.loadWords(slice, g.VPUNPCKLQDQ)
		return lo, g.shr(lo, 32)
	}
	x.float = func() (vec, func() vec) {
		both := g.loadPairs(slice)
		high := both.hi
		if v == signed {
			high = g.add(high, g.literal(1<<(bounds.PairBitsAVX2-64)))
		}
		*gathered = g.orAll(append(*gathered, high...))
		return g.limbsToFloat(both)
	}
	return x
}

func (g *gen) pairConstant(name string) pairOperand {
	place := field(rJob, "mulDiv128Job_"+name)
	x := pairs{lo: g.splat(place), hi: g.splat(place.Offset(8))}
	rounded, rest := g.limbsToFloat(x)
	return pairOperand{wideOperand: g.spilledOperand(x.lo, rounded, rest()), high: known(g.spill(x.hi))}
}

// pairsInDoubles takes operands up to 2¹⁰³ in size, products up to 2¹⁶⁰ and quotients up to 2⁹⁹
// (§3.6). It works like anyDivisorInDoubles, but the first quotient is a double of full precision.
//
// Let N = |a·b| and u = 2⁻⁵³. That quotient leaves a remainder R under 6u·N + |d|/2, which is
// found to within 19u²·N + u·|d|. Dividing it errs by 18u²·N + 3u·|d| more, in the same units. So
// the candidate has ε < 37u²·2⁹⁹ + 4u < ⅓, and what is left of the fraction, times d, is within
// 2⁶⁰ of the candidate's biased remainder. If that estimate is 2⁶¹ or more in size it has the
// right sign. If not, the remainder is below 2⁶², and its low 63 bits have the sign.
func (g *gen) pairsInDoubles(v variant, s shape) func() vec {
	var highs vec
	a, b, d := g.pairSlice(v, rA, &highs), g.pairSlice(v, rB, &highs), g.pairSlice(v, rD, &highs)
	if !s.b {
		b = g.pairConstant("m")
	}
	var inverse vec
	if !s.d {
		d = g.pairConstant("div")
		divisor, _ := d.float()
		inverse = g.spill(g.over(g.float(1), divisor))
	}
	round := g.newCandidateRounder(v, g.spill)

	// Adding one of these leaves its exponent alone if the other term is within its bound.
	productBase := math.Ldexp(3, bounds.ProductBitsAVX2)
	quotientBase := math.Ldexp(3, bounds.QuotientBitsAVX2)
	const lastPlace = bounds.QuotientBitsAVX2 + 1 - limbBits // of quotientBase
	changed := func(sum vec, base float64) vec { return g.orAll(g.xor(sum, g.floatLiteral(base))) }

	return func() vec {
		highs = nil
		p, e := g.productInTwoParts(a.wideOperand, b.wideOperand)
		exponents := changed(g.plus(p, g.floatLiteral(productBase)), productBase)
		divisor, divisorRest := d.float()
		ed, inverse := divisorRest(), inverse
		if s.d {
			ed, inverse = g.spill(ed), g.over(g.float(1), divisor)
			divisor = g.spill(divisor)
		}
		size := bounds.PairBitsAVX2 - 64
		if v == signed {
			size++
		}
		g.needClear(bitsFrom(size), highs)
		pick := g.pickByFloatSign(v, p, divisor)

		g.Comment("q = p/d to nearest, and R = p + e − q·d")
		const toNearest = 0b1000 // for VROUNDPD
		q := g.do(of3(g.VROUNDPD), imm(toNearest), g.times(p, inverse))
		g.subProduct(e, q, ed)
		g.subProduct(p, q, divisor)
		rest := g.plus(p, e)
		rest = g.addProduct(round.leadFor(pick), rest, inverse)
		fine := g.do(of3(g.VROUNDPD), imm(toNearest), rest)
		fraction := g.spill(g.minus(rest, fine))

		g.Comment("The candidate is upper·2^lastPlace + lower.")
		upper := g.plus(q, g.floatLiteral(quotientBase))
		g.needClear(bitsFrom(limbBits), append(exponents, changed(upper, quotientBase)...))
		lower := g.plus(g.minus(q, g.minus(upper, g.floatLiteral(quotientBase))), fine)
		lower = g.sub(g.plus(lower, g.literal(center)), g.literal(center))
		candidate := g.add(g.shl(upper, lastPlace), lower) // the base's bits are shifted out
		upper, lower = g.spill(upper), g.spill(lower)

		rem := g.remainder(a.wideOperand, b.wideOperand, candidate, d.wideOperand)
		dLow, _ := d.halves()
		dLow = g.copy(dLow)
		if v == signed { // the remainder over |d|
			flip := g.signOf(d.high())
			rem, dLow = g.sub(g.xor(rem, flip), flip), g.sub(g.xor(dLow, flip), flip)
		}
		biased := g.shl(g.add(rem, round.bias(pick, candidate, dLow)), 1)
		fraction = g.copy(fraction)
		estimate := g.and(g.times(fraction, divisor), g.literal(allBits&^signBit))
		far := g.above(estimate, g.floatLiteral(bounds.FarRemainder)) // positive doubles compare as integers
		g.needExact(allBits, func() vec { return g.or(biased, far) })
		tooHigh := g.shr(g.do(of4(g.VBLENDVPD), far, fraction, biased), 63)

		g.Comment("The high word. Both terms are lifted to be positive, as shifts have no sign.")
		const lift = 1 << 62
		carried := g.shr(g.add(g.sub(g.constant(lift), tooHigh), lower), lastPlace)
		lifted := math.Float64bits(quotientBase) + lift>>lastPlace
		high := g.shr(g.add(g.add(carried, upper), g.literal(lift-lifted)), 64-lastPlace)
		return g.packed(pairs{lo: g.sub(candidate, tooHigh), hi: g.sub(high, g.literal(lift>>(64-lastPlace)))})
	}
}
