package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/widemath/widemath/internal/bounds"
)

// mulDivAVX512 emits the mul-div routines on eight lanes. They divide in two steps: a coarse
// quotient from doubles, then a fine one from its exact remainder, which IFMA computes in
// 52-bit limbs.
func (g *gen) mulDivAVX512() {
	byBias, byCandidate := []variant{biased, unsigned, signed}, []variant{floor, unsigned, signed}
	twoSlices := shape{b: true}
	for _, r := range []routine{
		{name: "divide", plan: "plainPlan", width: 4, variants: byCandidate, formula: g.plainDivision},
		{name: "mulRatioSmall", plan: "smallDivisorPlan", width: 4, variants: byBias, formula: g.smallDivisor},
		{name: "mulDivSmall", plan: "smallDivisorPlan", shape: twoSlices, width: 4, variants: byBias, formula: g.smallDivisor},
		{name: "mulRatioLarge", plan: "largeRatioPlan", width: 3, variants: byBias, formula: g.largeRatio},
		{name: "mulDivLarge", plan: "largeDivisorPlan", shape: twoSlices, width: 3, variants: byBias, formula: g.largeDivisor},
		g.withNarrowShortcut(routine{name: "divEach", shape: shape{d: true}, width: 2, variants: byCandidate, formula: g.eachDivisor}),
		g.withNarrowShortcut(routine{name: "mulDivEach", shape: shape{b: true, d: true}, width: 2, variants: byCandidate, formula: g.eachDivisor}),
	} {
		r.job = "mulDivJob"
		g.emit(r)
	}
}

// magnitudes are those of a·b/d.
type magnitudes struct {
	a, b, d  vec
	negative vec // in a signed loop, the masks of the negative results
}

// pickByMasks chooses terms by the masks of the negative results, if there are any.
func (g *gen) pickByMasks(masks vec) picker {
	if masks == nil {
		return nil
	}
	return func(positive, negative vec) { g.onto(positive, g.move, negative, masks) }
}

// negativeOf returns the masks where an odd number of the two or three signs is minus. It
// overwrites the first.
func (g *gen) negativeOf(signs ...vec) vec {
	if len(signs) == 2 {
		g.onto(signs[0], g.VPXORQ, signs[1], signs[0])
	} else {
		g.ternary(termA^termB^termC, signs[0], signs[1], signs[2])
	}
	return g.masks(of2(g.VPMOVQ2M), signs[0])
}

// negateWhere negates the lanes of x under the masks, if there are any.
func (g *gen) negateWhere(masks, x vec) vec {
	if masks != nil {
		g.onto(x, g.VPSUBQ, x, g.oneZero(), masks)
	}
	return x
}

// oneZero returns one cleared register for all the vectors in flight.
func (g *gen) oneZero() vec {
	width := g.width
	defer func() { g.width = width }()
	g.width = 1
	return g.zero()
}

// loader returns what loads the magnitudes.
func (g *gen) loader(v variant, s shape) func() magnitudes {
	var constants magnitudes
	var constantSign []vec
	if !s.b {
		constants.b = g.splat(mulDiv("absM"))
	}
	if !s.d {
		constants.d = g.splat(mulDiv("absD"))
	}
	if v == signed && !(s.b && s.d) {
		constantSign = []vec{g.splat(mulDiv("sign"))}
	}
	return func() magnitudes {
		var signs []vec
		magnitude := func(x vec) vec {
			if v != signed {
				return x
			}
			signs = append(signs, x)
			return g.do(g.VPABSQ, x)
		}
		x := constants
		x.a = magnitude(g.load(rA))
		if s.b {
			x.b = magnitude(g.load(rB))
		}
		if s.d {
			x.d = magnitude(g.load(rD))
		}
		if v == signed {
			x.negative = g.negativeOf(append(signs, constantSign...)...)
		}
		return x
	}
}

// planTerms loads an array of the plan that is indexed by a sign bit.
func (g *gen) planTerms(v variant, name string) signTerms {
	return g.loadSignTerms(v, inRegister, func(negative int) operand.Mem { return plan(name).Offset(8 * negative) })
}

// plusConstant returns the terms with x added to each.
func (g *gen) plusConstant(t signTerms, x vec) signTerms {
	t.positive = g.add(t.positive, x)
	if t.negative != nil {
		t.negative = g.add(t.negative, x)
	}
	return t
}

// pickBySignOf chooses terms by the top bit of x, in a signed loop.
func (g *gen) pickBySignOf(v variant, x vec) picker {
	if v != signed {
		return nil
	}
	return func(positive, negative vec) {
		g.ternary(termB&termC|termA&^termB, positive, g.signOf(x), negative)
	}
}

// coarse returns what estimates a·b/d from below (§4.1). The estimate is added to 2⁶⁴,
// where a double's last place is worth 2¹², so the low 52 bits of the result are
// an integer Q, and shifting left by 12 gives the coarse quotient Q·2¹².
//
// At most five operations round, each by under 2⁻⁵² and each making the estimate
// smaller. For a quotient below 2⁶⁴ they lose under 5·2¹², and the last place 2¹²
// more. So R = a·b + bias − Q·2¹²·d lies in [0, 2¹⁵·d) for any bias < d.
//
// The guard keeps the estimate 2¹⁶ below the type's limit, so no later step can
// overflow. A zero divisor gives an infinity or a NaN, which breaks it too.
func (g *gen) coarse(v variant, s shape) func(magnitudes) (q, inverse vec) {
	limit := uint64(1 << limbBits)
	if v == signed {
		limit /= 2
	}
	bound := g.literal(math.Float64bits(0x1p64) + limit - bounds.CoarseRoom>>12)
	base, numerator := g.float(0x1p64), g.float(1)
	var m, scale vec
	if !s.b {
		m = g.toFloatDown(g.splat(mulDiv("absM")))
	}
	if !s.b && !s.d { // a ratio is one factor
		numerator = m
	}
	if !s.d {
		scale = g.do(g.VDIVPD_RZ_SAE, g.toFloatUp(g.splat(mulDiv("absD"))), numerator)
	}
	return func(x magnitudes) (q, inverse vec) {
		g.Comment("Q = ⌊a·b/d/2¹²⌋, or a little less")
		inverse = scale
		if s.d {
			inverse = g.do(g.VDIVPD_RZ_SAE, g.toFloatUp(x.d), numerator)
		}
		q = g.toFloatDown(x.a)
		switch {
		case s.b:
			g.onto(q, g.VMULPD_RZ_SAE, g.toFloatDown(x.b), q)
		case s.d:
			g.onto(q, g.VMULPD_RZ_SAE, m, q)
		}
		g.onto(q, g.VFMADD213PD_RZ_SAE, base, inverse)
		g.needBelow(bound, q)
		return q, inverse
	}
}

// tieBreaker returns what finishes a biased quotient (§1.2). The remainder is zero if it has
// none of these bits, once the steps of exactRem have run. Exact needs a zero, and for
// half-even it is a tie.
func (g *gen) tieBreaker(v variant, bits uint64, tieBit operand.Mem) func(q, rem vec, exactRem func()) {
	if v.dropsRemainder() {
		return func(_, _ vec, _ func()) {}
	}
	tie, significant := g.splat(tieBit), g.constant(bits)
	return func(q, rem vec, exactRem func()) {
		g.ifInspecting(func() {
			exactRem()
			g.where(g.VPTESTNMQ, []vec{significant, rem}, func(i int, k op) { g.VPANDNQ(q[i], tie[0], k, q[i]) })
		})
		g.needExact(bits, known(rem))
	}
}

// reduce takes d off a remainder that is d or more.
func (g *gen) reduce(rem, d vec) { g.onto(rem, g.VPMINUQ, rem, g.sub(rem, d)) }

// plainDivision floors (a + bias)/d for a constant 2¹⁶ ≤ d < 2⁵¹ (§4.2). The quotient is below
// 2⁴⁸ + 1 in size, so three roundings move it by under ⅛ (2⁴⁸·3·2⁻⁵³), and the nearest integer is
// the floor or one more. The remainder lies in (−d, d), so bit 51 of its limb is its sign, and
// the correction does not change whether it is zero.
func (g *gen) plainDivision(v variant, _ shape) func() vec {
	d, limbSign, one := g.splat(mulDiv("absD")), g.constant(1<<(limbBits-1)), g.constant(1)
	inverse := g.do(g.VDIVPD_RN_SAE, g.toFloat(d), g.float(1))
	minusD := g.sub(g.zero(), d)
	biases := g.planTerms(v, "plainPlan_bias")
	breakTies := g.tieBreaker(v, limbMask, mulDiv("tie"))
	base, convert := g.float(0x1p52), g.toFloat
	if v == signed {
		base, convert = g.constant(center), g.signedToFloat
	}
	return func() vec {
		rem := g.load(rA)
		q := convert(rem)
		if v != floor {
			bias := g.bySign(g.pickBySignOf(v, rem), biases)
			rem = g.add(rem, bias)
			q = g.do(g.VADDPD_RN_SAE, convert(bias), q)
		}
		q = g.sub(g.onto(q, g.VFMADD213PD_RN_SAE, base, inverse), base)
		g.lo52(rem, q, minusD)
		g.where(g.VPTESTMQ, []vec{limbSign, rem}, func(i int, k op) { g.VPSUBQ(one[0], q[i], k, q[i]) })
		breakTies(q, rem, func() {})
		return q
	}
}

// smallDivisor divides by a constant d < 2³⁶ (§4.3). Then R + 1 ≤ 2⁵¹ fits one limb, and
// a multiplication divides it exactly. With 2^s ≤ d < 2^(s+1), the plan's inverse
// is M = (2^(52+s) − e)/d for some 1 ≤ e ≤ d. So (R+1)·M/2^(52+s) is (R+1)/d less
// something in (0, 1/d], as (R+1)·e ≤ 2^(52+s), and its floor is ⌊R/d⌋.
func (g *gen) smallDivisor(v variant, s shape) func() vec {
	biases := g.plusConstant(g.planTerms(v, "smallDivisorPlan_bias"), g.literal(1))
	minusD := g.sub(g.zero(), g.splat(mulDiv("absD")))
	start := g.smallUnsigned
	if v == signed {
		start = g.smallSigned
	}
	coarse := start(v, s, biases, minusD)
	inverse, shift := g.splat(plan("smallDivisorPlan_inverse")), g.splat(plan("smallDivisorPlan_shift"))
	breakTies := g.tieBreaker(v, limbMask-1, mulDiv("tie")) // the remainder plus one, in one limb
	return func() vec {
		q, rem := coarse()
		g.Comment("q += ⌊R/d⌋")
		fine := g.do(g.VPSRLVQ, shift, g.mulHi(rem, inverse))
		q = g.add(q, fine)
		breakTies(q, rem, func() { g.lo52(rem, fine, minusD) })
		return q
	}
}

// smallUnsigned returns what yields a coarse quotient and R + 1.
func (g *gen) smallUnsigned(v variant, s shape, biases signTerms, minusD vec) func() (q, rem vec) {
	load, coarse, minusStep := g.loader(v, s), g.coarse(v, s), g.shl(minusD, 12)
	return func() (q, rem vec) {
		x := load()
		rem = g.lo52(g.copy(biases.positive), x.a, x.b)
		q, _ = coarse(x)
		g.lo52(rem, q, minusStep)
		return g.shl(q, 12), rem
	}
}

// smallSigned does the same for the floor quotient, with no magnitudes: one limb
// of a product is the same in two's complement. Five roundings to nearest move a
// quotient below 2⁶³ by at most 5·2¹⁰, so an estimate less 2¹³ leaves 0 < R < 2¹⁴·d.
func (g *gen) smallSigned(v variant, s shape, biases signTerms, minusD vec) func() (q, rem vec) {
	// The constants' sign goes into the second factor and into the scale.
	flip, zero := vec{g.K()}, g.zero()
	g.KMOVB(mulDiv("sign"), flip[0])
	numerator, m := g.float(1), g.splat(mulDiv("absM"))
	if !s.b {
		numerator = g.toFloat(m)
		g.onto(m, g.VPSUBQ, m, zero, flip)
	}
	scale := g.do(g.VDIVPD_RN_SAE, g.toFloat(g.splat(mulDiv("absD"))), numerator)
	g.onto(scale, g.VPXORQ, g.literal(signBit), scale, flip)

	margin, bound := g.float(-bounds.SignedMargin), g.floatLiteral(0x1p63-bounds.CoarseRoom)
	const largerMagnitude = 0b1011 // for VRANGEPD
	larger := func(o ...op) { g.VRANGEPD(operand.U8(largerMagnitude), o[0], o[1], o[2]) }
	return func() (q, rem vec) {
		a, b := g.load(rA), m
		q = g.signedToFloat(a)
		if s.b {
			b = g.load(rB)
			g.onto(q, g.VMULPD_RN_SAE, g.signedToFloat(b), q)
			g.onto(b, g.VPSUBQ, b, zero, flip)
		}
		rem = g.lo52(g.bySign(g.pickBySignOf(v, q), biases), a, b)
		g.onto(q, g.VFMADD213PD_RN_SAE, margin, scale)
		if g.width == 1 {
			g.needBelow(bound, g.do(larger, q, q))
		} else {
			g.needBelow(bound, g.fold(larger, q))
		}
		q = g.toNearestInt(q)
		return q, g.lo52(rem, q, minusD)
	}
}

// lowProduct adds a·b modulo 2¹⁰⁴ to lo, and returns the limb of weight 2⁵². bTop is the upper
// limb of b, or nil.
func (g *gen) lowProduct(lo, a, b, bTop vec) (mid vec) {
	if bTop == nil {
		bTop = g.shr(b, limbBits)
	}
	g.lo52(lo, a, b)
	mid = g.mulHi(a, b)
	g.lo52(mid, a, bTop)
	return g.lo52(mid, g.shr(a, limbBits), b)
}

// largeRatio multiplies by m/d for a constant 2³⁶ ≤ d < 15·2⁶⁰ (§4.4). It finds the fine quotient
// without R, by working in units of 2⁻²⁴ and modulo 2⁵²:
//
//  1. 2²⁴·m/d = whole + part/2⁵² + something under 2⁻⁵², and a = a1·2⁵² + a0. So 2²⁴·a·m/d is
//     a0·whole + ⌊a0·part/2⁵²⌋ + a1·part, short by under 2¹² for the part and 1 for the floor.
//  2. Add 2²⁴·bias/d, short by up to 1, and 2²⁴. Take off the coarse quotient, Q·2³⁶.
//  3. That is 2²⁴·(R/d + 1), short by under 2¹² + 2. As R/d < 2¹⁵, it is positive and below 2⁴⁰,
//     so nothing was lost modulo 2⁵².
//
// Shifted down by 24 it is ⌊R/d⌋ + 1, or ⌊R/d⌋ if R/d is within 2⁻¹¹ above an integer. So the
// remainder plus d is below d + d/2¹¹, which fits a word, and is below d where q is too high.
func (g *gen) largeRatio(v variant, s shape) func() vec {
	const unitBits = 24
	load, coarse := g.loader(v, s), g.coarse(v, s)
	d, ones := g.splat(mulDiv("absD")), g.constant(allBits)
	biases := g.plusConstant(g.planTerms(v, "largeRatioPlan_bias"), d)
	fractions := g.plusConstant(g.planTerms(v, "largeRatioPlan_biasFraction"), g.literal(1<<unitBits))
	whole, part := g.splat(plan("largeRatioPlan_whole")), g.splat(plan("largeRatioPlan_part"))
	minusCoarseUnit, dropUnits := g.constant(1<<limbBits-1<<(12+unitBits)), g.constant(1<<(limbBits-unitBits))
	breakTies := g.tieBreaker(v, allBits, mulDiv("tie"))
	return func() vec {
		x := load()
		pick := g.pickByMasks(x.negative)
		fine := g.lo52(g.bySign(pick, fractions), x.a, whole)
		g.hi52(fine, part, x.a)
		g.lo52(fine, g.shr(x.a, limbBits), part)
		rem := g.add(g.bySign(pick, biases), g.mul64(x.b, x.a))

		q, _ := coarse(x)
		g.lo52(fine, minusCoarseUnit, q)
		q = g.hi52(g.shl(q, 12), dropUnits, fine) // adds fine >> 24
		rem = g.sub(rem, g.mul64(d, q))
		g.where(g.VPCMPUQ, []vec{imm(aBelowB), d, rem}, func(i int, k op) { g.VPADDQ(ones[0], q[i], k, q[i]) })
		breakTies(q, rem, func() { g.reduce(rem, d) })
		return g.negateWhere(x.negative, q)
	}
}

// largeDivisor divides a product by a constant 2³⁶ ≤ d < 15·2⁶⁰ (§4.5). R < 2⁷⁹ takes two limbs,
// and T = ⌊R/2³²⌋ < 2⁴⁷ one. With the plan's inverse M = ⌊2⁸⁴/d⌋, T·M/2⁵² is below
// R/d by under T/2⁵² + 2³²/d ≤ 1/32 + 1/16. So its floor is short by at most one,
// and leaves a remainder under d + d/32 + 2³², which fits a word.
func (g *gen) largeDivisor(v variant, s shape) func() vec {
	load, coarse := g.loader(v, s), g.coarse(v, s)
	biases := g.planTerms(v, "largeDivisorPlan_bias")
	d, ones := g.splat(mulDiv("absD")), g.constant(allBits)
	// The limbs of −2¹²·d. The upper is the complement of ⌊(d−1)/2⁴⁰⌋.
	minusLo := g.shl(g.sub(g.zero(), d), 12)
	minusHi := g.sub(ones, g.shr(g.add(d, ones), 40))
	inverse := g.splat(plan("largeDivisorPlan_inverse"))
	breakTies := g.tieBreaker(v, allBits, mulDiv("tie"))
	return func() vec {
		x := load()
		lo := g.bySign(g.pickByMasks(x.negative), biases)
		mid := g.lowProduct(lo, x.a, x.b, nil)
		q, _ := coarse(x)
		g.Comment("R = mid·2⁵² + lo = a·b + bias − Q·2¹²·d")
		g.lo52(lo, q, minusLo)
		g.hi52(mid, q, minusLo)
		g.lo52(mid, q, minusHi)
		g.Comment("q = Q·2¹² + ⌊R/d⌋")
		top := g.add(g.shl(mid, 20), g.shr(lo, 32))
		fine := g.mulHi(top, inverse)
		rem := g.add(g.shl(mid, limbBits), lo)
		q = g.add(g.shl(q, 12), fine)
		rem = g.sub(rem, g.onto(fine, g.VPMULLQ, d, fine))
		g.where(g.VPCMPUQ, []vec{imm(aAtLeastB), d, rem}, func(i int, k op) { g.VPSUBQ(ones[0], q[i], k, q[i]) })
		breakTies(q, rem, func() { g.reduce(rem, d) })
		return g.negateWhere(x.negative, q)
	}
}

// eachDivisor divides by a slice (§4.6). R = mid·2⁵² + lo with |lo| < 2⁵² and 0 ≤ mid ≤ 2²⁷,
// so both limbs convert exactly. R/d < 2¹⁵ is then estimated to 2⁻⁵⁰ of itself, and adding the
// lead rounds by under 2⁻³⁷, so the candidate has ε < 2⁻³⁴. Its biased remainder fits a
// signed word if d < 2⁶⁴ − 2³², a guard in the unsigned loops.
func (g *gen) eachDivisor(v variant, s shape) func() vec {
	load, coarse := g.loader(v, s), g.coarse(v, s)
	round := g.newCandidateRounder(v, false, inRegister)
	weight, mask := g.float(0x1p52), g.constant(limbMask)
	var mTop vec
	if !s.b {
		mTop = g.shr(g.splat(mulDiv("absM")), limbBits)
	}
	return func() vec {
		x := load()
		pick := g.pickByMasks(x.negative)
		if v != signed {
			g.needBelow(g.literal(bounds.AnyDivisor), x.d)
		}
		lo := g.zero()
		mid := g.lowProduct(lo, x.a, x.b, mTop)
		q, inverse := coarse(x)

		g.Comment("R = mid·2⁵² + lo = a·b − Q·2¹²·d")
		stepLo, stepHi := g.shl(x.d, 12), g.shr(x.d, 40)
		lo = g.sub(lo, g.lo52(g.zero(), q, stepLo))
		mid = g.sub(mid, g.lo52(g.mulHi(q, stepLo), q, stepHi))
		mid = g.and(mid, mask)

		g.Comment("The candidate is Q·2¹² + R/d + lead, to nearest.")
		r := g.onto(g.signedToFloat(lo), g.VFMADD231PD_RN_SAE, weight, g.signedToFloat(mid))
		fine := g.toNearestInt(g.onto(round.leadFor(pick), g.VFMADD231PD_RN_SAE, inverse, r))
		rem := g.add(g.shl(mid, limbBits), lo)
		q = g.add(g.shl(q, 12), fine)
		rem = g.sub(rem, g.onto(fine, g.VPMULLQ, x.d, fine))
		return g.negateWhere(x.negative, round.finish(pick, q, rem, x.d))
	}
}
