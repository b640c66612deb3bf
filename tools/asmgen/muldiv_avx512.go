package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/widemath/widemath/internal/bounds"
)

// mulDivAVX512 emits the mul-div routines on eight lanes. They divide in two steps: a coarse
// quotient from doubles, then a fine one from its remainder R, which IFMA computes in 52-bit
// limbs. The low limbs of a product are the same in two's complement, so signs cost little.
func (g *gen) mulDivAVX512() {
	byBias, byLead := []variant{biased, unsigned, signed}, []variant{floor, unsigned, signed}
	twoSlices := shape{b: true}
	for _, r := range []routine{
		{name: "divide", plan: "plainPlan", width: 4, variants: byLead, formula: g.plainDivision},
		{name: "mulRatioSmall", plan: "smallDivisorPlan", width: 4, variants: byBias, formula: g.smallDivisor},
		{name: "mulDivSmall", plan: "smallDivisorPlan", shape: twoSlices, width: 4, variants: byBias, formula: g.smallDivisor},
		{name: "mulRatioLarge", plan: "largeRatioPlan", width: 4, variants: byLead, formula: g.largeRatio},
		{name: "mulDivLarge", plan: "largeDivisorPlan", shape: twoSlices, width: 3, variants: byLead, formula: g.largeDivisor},
		g.withNarrowShortcut(routine{name: "divEach", shape: shape{d: true}, width: 2, variants: byLead, formula: g.eachDivisor}),
		g.withNarrowShortcut(routine{name: "mulDivEach", shape: shape{b: true, d: true}, width: 2, signedWidth: 3, variants: byLead, formula: g.eachDivisor}),
	} {
		r.job = "mulDivJob"
		g.emit(r)
	}
}

// planTerms loads an array of the plan that is indexed by a sign bit.
func (g *gen) planTerms(v variant, name string) signTerms {
	return g.loadSignTerms(v, inRegister, func(negative int) operand.Mem { return plan(name).Offset(8 * negative) })
}

// resultSigns are two values whose product has the result's sign. y may be nil.
type resultSigns struct{ x, y vec }

// pickBySigns chooses terms by the results' signs, in a signed loop.
func (g *gen) pickBySigns(v variant, signs resultSigns) picker {
	if v != signed {
		return nil
	}
	return func(positive, negative vec) {
		sign := signs.x
		if signs.y != nil {
			sign = g.xor(signs.x, signs.y)
		}
		g.ternary(termB&termC|termA&^termB, positive, g.signOf(sign), negative)
	}
}

// wordToFloat converts a word of the loop's type.
func (g *gen) wordToFloat(v variant, x vec) vec {
	if v == signed {
		return g.signedToFloat(x)
	}
	return g.toFloat(x)
}

// bitsAbove shifts a word of the loop's type right.
func (g *gen) bitsAbove(v variant, x vec, n uint8) vec {
	if v == signed {
		return g.sar(x, n)
	}
	return g.shr(x, n)
}

// tieBreaker returns what finishes a biased quotient (§1.2), given a remainder that is zero if it
// has none of these bits. Exact needs a zero, and for half-even it is a tie. The steps that
// yield the remainder run only in those modes.
func (g *gen) tieBreaker(v variant, bits uint64, tieBit operand.Mem) func(q vec, rem func() vec) {
	if v.dropsRemainder() {
		return func(vec, func() vec) {}
	}
	tie, significant := g.splat(tieBit), g.constant(bits)
	return func(q vec, rem func() vec) {
		g.ifInspecting(func() {
			g.where(g.VPTESTNMQ, []vec{significant, rem()}, func(i int, k op) { g.VPANDNQ(q[i], tie[0], k, q[i]) })
		})
		g.needExact(bits, rem)
	}
}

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
	base := g.float(0x1p52)
	if v == signed {
		base = g.constant(center)
	}
	return func() vec {
		rem := g.load(rA)
		q := g.wordToFloat(v, rem)
		if v != floor {
			bias := g.bySign(g.pickBySigns(v, resultSigns{x: rem}), biases)
			rem = g.add(rem, bias)
			q = g.do(g.VADDPD_RN_SAE, g.wordToFloat(v, bias), q)
		}
		q = g.sub(g.onto(q, g.VFMADD213PD_RN_SAE, base, inverse), base)
		g.lo52(rem, q, minusD)
		g.where(g.VPTESTMQ, []vec{limbSign, rem}, func(i int, k op) { g.VPSUBQ(one[0], q[i], k, q[i]) })
		breakTies(q, known(rem))
		return q
	}
}

// A coarse quotient is a multiple of 2¹³, as on AVX2 (§3.3). Added to coarseBase, that is the
// last place of a double, whose low 52 bits are then Q + 2⁵¹ for the quotient Q·2¹³. Shifting
// them left by 13 leaves just that quotient.
const (
	coarseBase = 0x1.8p65
	coarseBits = 13
)

// coarseLimit returns how large a coarse quotient may be, so that no later step overflows.
func coarseLimit(v variant) float64 {
	if v == signed {
		return 0x1p63 - bounds.CoarseRoom
	}
	return 0x1p64 - bounds.CoarseRoom
}

// coarse returns what estimates a·b/d from below, for a constant divisor (§4.1). It yields the
// double that holds Q, and the results' signs. For a ratio b is nil.
//
// Five roundings of 2⁻⁵³ move a quotient below 2⁶⁴ by at most 5·2¹¹, and the last place by 2¹²
// more. With a margin of 2¹⁴ taken off, R/d = a·b/d − Q·2¹³ lies in [2¹¹, 2¹⁵ − 2¹¹].
func (g *gen) coarse(v variant, s shape) func(a, b vec) (q vec, signs resultSigns) {
	numerator := g.float(1)
	if !s.b {
		numerator = g.wordToFloat(v, g.splat(mulDiv("m")))
	}
	scale := g.do(g.VDIVPD_RN_SAE, g.wordToFloat(v, g.splat(mulDiv("div"))), numerator)
	base := g.float(coarseBase - bounds.CoarseMargin)

	// The guard is on the product, which takes one step for both signs. Positive doubles compare
	// as integers.
	const largerMagnitude = 0b1011 // for VRANGEPD
	larger := func(o ...op) { g.VRANGEPD(operand.U8(largerMagnitude), o[0], o[1], o[2]) }
	bound := g.do(g.VDIVPD_RZ_SAE, g.do(larger, scale, scale), g.float(coarseLimit(v)))
	return func(a, b vec) (q vec, signs resultSigns) {
		g.Comment("Q = a·b/d/2¹³, less a margin")
		p := g.wordToFloat(v, a)
		if s.b {
			g.onto(p, g.VMULPD_RN_SAE, g.wordToFloat(v, b), p)
		}
		q = g.onto(g.copy(base), g.VFMADD231PD_RN_SAE, scale, p)
		if g.width == 1 {
			g.needBelow(bound, g.do(larger, p, p))
		} else {
			g.needBelow(bound, g.fold(larger, p))
		}
		return q, resultSigns{x: p, y: scale}
	}
}

// The fine quotient of a constant divisor is R/d in fixed point, with this many fraction bits.
const fractionBits = bounds.FractionBits

// plusFine returns what adds the integer part of a fine quotient to the coarse one.
func (g *gen) plusFine() func(coarse, fine vec) vec {
	dropFraction := g.constant(1 << (limbBits - fractionBits))
	return func(coarse, fine vec) vec { return g.hi52(g.shl(coarse, coarseBits), dropFraction, fine) }
}

// smallDivisor divides by a constant d ≤ 2³⁶ (§4.3). The plan's scale brings it to D, with
// 2³⁶ < D ≤ 2³⁷, and the same scale brings R + bias to some S < 2⁵², which is one limb.
//
// With M = ⌈2⁸⁸/D⌉, S·M/2⁵² is 2³⁶·S/D and less than 1 more. Fractions of d are at least 1 apart in
// those units. So the product's high limb has the floor of (R + bias)/d above its low 36 bits,
// which are zero exactly if the remainder is.
func (g *gen) smallDivisor(v variant, s shape) func() vec {
	coarse, plusFine := g.coarse(v, s), g.plusFine()
	biases := g.planTerms(v, "smallDivisorPlan_bias")
	factor, inverse := g.splat(plan("smallDivisorPlan_factor")), g.splat(plan("smallDivisorPlan_inverse"))
	minusStep := g.splat(plan("smallDivisorPlan_minusStep"))
	breakTies := g.tieBreaker(v, 1<<fractionBits-1, mulDiv("tie"))
	return func() vec {
		a := g.load(rA)
		var b vec
		if s.b {
			b = g.load(rB)
		}
		q, signs := coarse(a, b)
		if s.b {
			a = g.lo52(g.zero(), a, b)
		}
		scaled := g.lo52(g.bySign(g.pickBySigns(v, signs), biases), a, factor)
		g.lo52(scaled, q, minusStep) // the 2⁵¹ in q is lost, as the step is even
		fine := g.mulHi(scaled, inverse)
		q = plusFine(q, fine)
		breakTies(q, known(fine))
		return q
	}
}

// A nearRounder finishes a quotient from an estimate of R/d + lead in fixed point (§4.4). The
// estimate is too high, by less than 2^slackBits units. Where its fraction is at least that
// much, its floor is right, and there is no tie. Elsewhere the floor is a candidate as in §1.4,
// whose biased remainder is far smaller than d. Those steps are skipped if no lane needs them.
type nearRounder struct {
	g      *gen
	v      variant
	s      shape
	start  signTerms // the lead in fixed point, and what makes the estimate too high
	unsure vec       // the bits of a fraction that settle it
}

// newNearRounder takes the size of the fixed point's fraction and of its slack, in bits, and
// the units to add to an estimate.
func (g *gen) newNearRounder(v variant, s shape, fraction, slackBits uint8, lift uint64) nearRounder {
	r := nearRounder{g: g, v: v, s: s, unsure: g.constant(1<<fraction - 1<<slackBits)}
	r.start.positive = g.constant(lift)
	if v != floor {
		r.start = g.loadBiasTerms(v, "halves", true, func(halves vec) vec {
			return g.add(g.shl(halves, fraction-1), g.literal(lift))
		})
	}
	return r
}

// remainder returns a·b − q·d modulo 2⁶⁴ with the sign of d taken off, and |d|, for vector i
// alone. It is seldom needed, so it loads the operands again.
func (r nearRounder) remainder(q vec, i int) (rem, size vec) {
	g := r.g
	operand := func(isSlice bool, slice reg.Register, constant string) vec {
		if isSlice {
			return g.loadFrom(element(slice).Offset(8 * g.lanes * i))
		}
		return g.splat(mulDiv(constant))
	}
	rem = g.mul64(operand(true, rA, ""), operand(r.s.b, rB, "m"))
	size = operand(r.s.d, rD, "div")
	rem = g.sub(rem, g.mul64(q, size))
	if r.v == signed {
		g.negateWhere(g.masks(of2(g.VPMOVQ2M), size), rem)
		size = g.do(g.VPABSQ, size)
	}
	return rem, size
}

// finish returns the result, given the estimate, and q, the coarse quotient plus its floor.
func (r nearRounder) finish(q, estimate vec, signs resultSigns) vec {
	g := r.g
	near := g.masks(g.VPTESTNMQ, r.unsure, estimate)
	g.testMasks(near)
	g.unless(g.JEQ, func() {
		g.singly(func(i int) {
			one := q[i : i+1]
			rem, size := r.remainder(one, i)
			if r.v != floor {
				pick := g.pickBySigns(r.v, resultSigns{x: vec{signs.x.at(i)}, y: vec{signs.y.at(i)}})
				rem = g.add(rem, g.newCandidateRounder(r.v, inRegister).bias(pick, one, size))
			}
			g.onto(one, g.VPSUBQ, g.shr(rem, 63), one, near[i:i+1])
		})
	})
	if r.v != floor {
		g.needExact(allBits, func() (all vec) {
			g.singly(func(i int) {
				rem, _ := r.remainder(q[i:i+1], i)
				all = append(all, rem...)
			})
			return all
		})
	}
	return q
}

// largeRatio multiplies by m/d for a constant |d| > 2³⁶ (§4.5). It finds the fine quotient
// without R, by working in units of 2⁻³⁶ and modulo 2⁵²:
//
//  1. 2³⁶·m/d = whole + part/2⁵² + t, with 0 ≤ t ≤ 2⁻⁵², and a = a1·2⁵² + a0. So 2³⁶·a·m/d is
//     a0·whole + ⌊a0·part/2⁵²⌋ + a1·part, and a·t, and under 1 for the floor.
//  2. a·t lies in [−2¹¹, 2¹²), so adding 2¹² + 1 in its place is too much by under 2¹³.
//  3. Taking off the coarse quotient, Q·2⁴⁹, and adding the lead leaves 2³⁶·(R/d + lead). That is
//     positive and below 2⁵¹, so nothing was lost modulo 2⁵².
func (g *gen) largeRatio(v variant, s shape) func() vec {
	coarse, plusFine := g.coarse(v, s), g.plusFine()
	round := g.newNearRounder(v, s, fractionBits, bounds.RatioSlackBits, bounds.RatioLift)
	whole, part := g.splat(plan("largeRatioPlan_whole")), g.splat(plan("largeRatioPlan_part"))
	minusStep := g.constant(1<<limbBits - 1<<(coarseBits+fractionBits))
	return func() vec {
		a := g.load(rA)
		q, signs := coarse(a, nil)
		fine := g.lo52(g.bySign(g.pickBySigns(v, signs), round.start), a, whole)
		g.hi52(fine, part, a)
		g.lo52(fine, g.bitsAbove(v, a, limbBits), part)
		g.lo52(fine, minusStep, q)
		return round.finish(plusFine(q, fine), fine, signs)
	}
}

// addLowProduct adds a·b modulo 2¹⁰⁴ to mid·2⁵² + lo. bTop is the upper limb of b, or nil.
func (g *gen) addLowProduct(v variant, lo, mid, a, b, bTop vec) {
	g.lo52(lo, a, b)
	g.hi52(mid, a, b)
	g.lo52(mid, g.bitsAbove(v, a, limbBits), b)
	if bTop == nil {
		bTop = g.bitsAbove(v, b, limbBits)
	}
	g.lo52(mid, bTop, a)
}

// largeDivisor divides a product by a constant |d| > 2³⁶ (§4.6). R takes two limbs. The plan's
// shift k has 2³⁶ < |d|/2^k ≤ 2³⁷, so T = ⌊|R|/2^k⌋ takes one. With M = ⌊2^(88+k)/|d|⌋, the high
// limb of T·M is below 2³⁶·R/d by under 1 for each of its three floors.
func (g *gen) largeDivisor(v variant, s shape) func() vec {
	term := func(name string, i int) vec { return g.splat(plan("largeDivisorPlan_" + name).Offset(8 * i)) }
	coarse, plusFine := g.coarse(v, s), g.plusFine()
	round := g.newNearRounder(v, s, fractionBits, bounds.DivisorSlackBits, bounds.DivisorLift)
	minusStep, offset := []vec{term("minusStep", 0), term("minusStep", 1)}, term("offset", 0)
	inverse, down := term("inverse", 0), term("shift", 0)
	up := g.sub(g.constant(limbBits), down)
	return func() vec {
		a, b := g.load(rA), g.load(rB)
		lo, mid := g.zero(), g.copy(offset)
		g.addLowProduct(v, lo, mid, a, b, nil)
		q, signs := coarse(a, b)
		g.Comment("R = mid·2⁵² + lo = a·b − Q·2¹³·d")
		g.addColumns([]vec{lo, mid}, 0, []vec{q}, minusStep)
		top := g.add(g.do(g.VPSLLVQ, up, mid), g.do(g.VPSRLVQ, down, lo))
		if v == signed { // for a negative R, the complement of its floor is within 1 below |R|/2^k
			g.CMPQ(mulDiv("sign"), operand.U8(0))
			g.unless(g.JEQ, func() { g.onto(top, g.xorInst, g.literal(allBits), top) })
		}
		fine := g.hi52(g.bySign(g.pickBySigns(v, signs), round.start), top, inverse)
		return round.finish(plusFine(q, fine), fine, signs)
	}
}

// eachDivisor divides by a slice (§4.7). Its coarse quotient has no margin, so |R/d| < 2¹⁴, and
// is negated, since IFMA can only add. R = mid·2⁵² + lo with 0 ≤ lo < 2⁵³ and |mid| < 2²⁷, so both
// limbs convert exactly. Four roundings then put R/d within 2⁻³⁶, and as an integer in units of
// 2⁻³² it is within 1. A zero divisor gives an infinity or a NaN, which breaks the guard.
func (g *gen) eachDivisor(v variant, s shape) func() vec {
	const fraction = bounds.EachFractionBits
	const unit = 1 << fraction // scales the reciprocal, and with it every quotient
	round := g.newNearRounder(v, s, fraction, bounds.EachSlackBits, bounds.EachLift)
	start := signTerms{positive: g.toFloat(round.start.positive)}
	if v == signed {
		start.negative = g.toFloat(round.start.negative)
	}
	least, most := math.Float64bits((coarseBase-coarseLimit(v))*unit), math.Float64bits((coarseBase+coarseLimit(v))*unit)
	base, numerator, weight := g.float(coarseBase*unit), g.float(unit), g.float(0x1p40)
	aboveLeast := g.constant(least)
	minusOffset := g.constant(1<<limbBits - 1<<(51+coarseBits-limbBits))
	var m, mTop, mFloat vec
	if !s.b {
		m = g.splat(mulDiv("m"))
		mTop, mFloat = g.bitsAbove(v, m, limbBits), g.wordToFloat(v, m)
	}
	return func() vec {
		a, b, bFloat := g.load(rA), m, mFloat
		if s.b {
			b = g.load(rB)
		}
		lo, mid := g.zero(), g.zero()
		g.addLowProduct(v, lo, mid, a, b, mTop)
		if s.b {
			bFloat = g.wordToFloat(v, b)
		}
		p := g.do(g.VMULPD_RN_SAE, bFloat, g.wordToFloat(v, a))
		d := g.load(rD)
		inverse := g.do(g.VDIVPD_RN_SAE, g.wordToFloat(v, d), numerator)
		signs := resultSigns{x: p, y: inverse}

		g.Comment("The low 52 bits of minusQ are 2⁵¹ − Q.")
		minusQ := g.onto(g.copy(base), g.VFNMADD231PD_RN_SAE, inverse, p)
		g.needBelow(g.literal(most-least), g.sub(minusQ, aboveLeast))
		g.Comment("R = a·b + (2⁵¹ − Q)·2¹³·d − 2⁶⁴·d")
		g.lo52(mid, d, minusOffset)
		g.lo52(mid, g.bitsAbove(v, d, limbBits-coarseBits), minusQ)
		g.addColumns([]vec{lo, mid}, 0, []vec{minusQ}, []vec{g.shl(d, coarseBits)})

		g.Comment("Shifting mid to the top drops the bits above its limb, and gives it its sign.")
		r := g.onto(g.toFloat(lo), g.VFMADD231PD_RN_SAE, weight, g.signedToFloat(g.shl(mid, 64-limbBits)))
		fine := g.toNearestInt(g.onto(g.bySign(g.pickBySigns(v, signs), start), g.VFMADD231PD_RN_SAE, inverse, r))
		q := g.sub(g.sar(fine, fraction), g.shl(minusQ, coarseBits))
		return round.finish(q, fine, signs)
	}
}
