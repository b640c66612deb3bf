package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/widemath/widemath/internal/bounds"
)

// mulDiv128AVX512 emits the 128-bit mul-div routines on eight lanes. They take magnitudes and
// quotients of two 52-bit limbs. A column is a sum of limbs of one weight, which IFMA can leave
// unreduced, as a lane has twelve bits to spare.
func (g *gen) mulDiv128AVX512() {
	for _, r := range []routine{
		{name: "mulRatio128", plan: "vectorPlan128", formula: g.byInverse},
		{name: "mulDiv128", plan: "vectorPlan128", shape: shape{b: true}, formula: g.byInverse},
		{name: "mulDivEach128", shape: shape{b: true, d: true}, formula: g.byThreeEstimates},
	} {
		r.job, r.pairsIn, r.pairsOut = "mulDiv128Job", true, true
		r.width, r.variants = 2, []variant{unsigned, signed}
		g.emit(r)
	}
}

// A pairLoader loads the magnitudes of one turn, and gathers their signs and high words.
type pairLoader struct {
	g     *gen
	v     variant
	signs []vec
	highs vec
}

func (l *pairLoader) magnitude(slice reg.Register) pairs {
	g := l.g
	x := g.loadPairs(slice)
	if l.v == signed {
		// −x is −lo, and −hi less a borrow if lo is not zero.
		l.signs = append(l.signs, g.copy(x.hi))
		zero := g.oneZero()[0]
		g.where(of2(g.VPMOVQ2M), []vec{x.hi}, func(i int, negative op) {
			borrows := g.K()
			g.VPTESTMQ(x.lo[i], x.lo[i], negative, borrows)
			g.VPSUBQ(x.lo[i], zero, negative, x.lo[i])
			g.VPABSQ(x.hi[i], x.hi[i])
			g.VPSUBQ(g.literal(1)[0], x.hi[i], borrows, x.hi[i])
		})
	}
	l.highs = g.orAll(append(l.highs, x.hi...))
	return x
}

// finish guards the magnitudes, and returns the masks of the negative results.
func (l *pairLoader) finish(constantSign ...vec) (negative vec) {
	l.g.needClear(bitsFrom(bounds.PairBits-64), l.highs)
	if l.v != signed {
		return nil
	}
	return l.g.negativeOf(append(l.signs, constantSign...)...)
}

func (g *gen) limbsOf(x pairs) limbs { return limbs{low: x.lo, high: g.upperLimb(x)} }

// addColumns adds x·y to the columns, lowest first. What falls below or above them is dropped.
// The first has the weight of limb number first.
func (g *gen) addColumns(columns []vec, first int, x, y []vec) {
	for i := range x {
		for k := range y {
			at := i + k - first
			if 0 <= at && at < len(columns) {
				g.lo52(columns[at], y[k], x[i])
			}
			if 0 <= at+1 && at+1 < len(columns) {
				g.hi52(columns[at+1], y[k], x[i])
			}
		}
	}
}

// carry adds what a column has above its limb to the next.
func (g *gen) carry(from, to vec) vec { return g.add(to, g.shr(from, limbBits)) }

// byInverse divides by a constant d < 2¹⁰³ (§4.8). The numerator N = a·b + bias has four limbs,
// and the guard holds it below 2¹⁰⁴·d < 2²⁰⁷. The plan's inverse is M = ⌊(2²⁰⁸ − 1)/d⌋.
//
// N·M/2²⁰⁸ is below N/d by at most N/2²⁰⁸ < ½. Dropping the columns below the third loses under
// 2⁻⁴⁸ more. So with 1 − 2⁻⁵² added, it is above N/d by something in (0, 1), and its floor q is
// ⌊N/d⌋ or one more. The remainder N − q·d lies in (−d, d), so bit 103 is its sign, and the
// correction does not change whether it is zero.
func (g *gen) byInverse(v variant, s shape) func() vec {
	place := func(name string, i int) operand.Mem { return plan("vectorPlan128_" + name).Offset(8 * i) }
	loadLimbs := func(name string, n int, keep func(vec) vec) (all []vec) {
		for i := range n {
			all = append(all, keep(g.splat(place(name, i))))
		}
		return all
	}
	inverse, minusD := loadLimbs("inverse", 4, inRegister), loadLimbs("minusD", 2, inRegister)
	upperLimit := loadLimbs("upperLimit", 2, g.spill)
	var m []vec
	if !s.b {
		m = loadLimbs("m", 2, inRegister)
	}
	var biases [2]signTerms
	for limb := range biases {
		biases[limb] = g.loadSignTerms(v, g.spill, func(negative int) operand.Mem { return place("bias", 2*limb+negative) })
	}
	sign := g.spill(g.splat(place("sign", 0)))
	breakTies := g.tieBreaker(v, limbMask, place("tie", 0))
	topOfInverse := place("inverse", 3) // rPlan lasts, as there is no shortcut

	return func() vec {
		load := pairLoader{g: g, v: v}
		a, b := g.limbsOf(load.magnitude(rA)), m
		if s.b {
			x := g.limbsOf(load.magnitude(rB))
			b = []vec{x.low, x.high}
		}
		negative := load.finish(sign)
		pick := g.pickByMasks(negative)

		g.Comment("N = a·b + bias")
		n := []vec{g.bySign(pick, biases[0]), g.bySign(pick, biases[1]), g.zero(), g.zero()}
		g.addColumns(n, 0, []vec{a.low, a.high}, b)
		remLow, remHigh := n[0], n[1]
		for i := 1; i < len(n); i++ {
			n[i] = g.carry(n[i-1], n[i])
		}
		g.needBelow(upperLimit[0], n[2])
		g.needBelow(upperLimit[1], n[3])

		g.Comment("Columns 3 to 5 of N·M. Only a divisor below 2⁵² gives M a fourth limb.")
		const firstColumn = 3
		q := []vec{g.copy(g.literal(limbMask)), g.zero(), g.zero()}
		g.addColumns(q, firstColumn, n, inverse[:3])
		g.CMPQ(topOfInverse, operand.U8(0))
		g.unless(g.JEQ, func() { g.addColumns(q, firstColumn-3, n, inverse[3:]) })
		qLow, qHigh := g.carry(q[0], q[1]), q[2]

		g.Comment("N − q·d, modulo 2¹⁰⁴")
		g.addColumns([]vec{remLow, remHigh}, 0, []vec{qLow, g.carry(qLow, qHigh)}, minusD)
		remHigh = g.carry(remLow, remHigh)
		g.where(g.VPTESTMQ, []vec{g.literal(1 << (limbBits - 1)), remHigh}, func(i int, k op) {
			g.VPSUBQ(g.literal(1)[0], qLow[i], k, qLow[i])
		})
		breakTies(qLow, func() vec { return g.or(remLow, remHigh) })
		return g.packed(g.fromLimbs(g.negateWhere(negative, qLow), g.negateWhere(negative, qHigh)))
	}
}

// byThreeEstimates divides by a slice (§4.9). Doubles give the quotient some 48 bits at a time,
// and each remainder is exact, as columns of which the highest is kept modulo 2⁶⁴.
//
// The first two estimates are low, since every step rounds toward a smaller quotient, by under
// 2⁻⁵² of it. The first, Q·2⁵², has eight such steps and is cut to a multiple of 2⁵². The guard
// holds it below 2¹⁰⁴, which the true quotient may just pass, so it leaves under 10·2⁵²·d < 2¹⁶⁰.
// The second has seven, so it leaves under 71·d < 2¹¹¹. The third makes the candidate of §1.4,
// with ε < 2⁻⁴⁰.
func (g *gen) byThreeEstimates(v variant, _ shape) func() vec {
	wordWeight, limbWeight, mask := g.float(0x1p64), g.float(0x1p52), g.constant(limbMask)
	base := g.float(0x1p104)
	bound := g.literal(math.Float64bits(0x1p104) + 1<<(bounds.PairBits-limbBits))
	lead := g.loadBiasTerms(v, "lead", false, g.spill)
	halves := g.loadBiasTerms(v, "halves", false, g.spill)
	less := g.loadBiasTerms(v, "less", false, g.spill)
	even := g.spill(g.splat(rule("even")))
	floatDown := func(x pairs) vec {
		return g.onto(g.toFloatDown(x.lo), g.VFMADD231PD_RZ_SAE, wordWeight, g.toFloatDown(x.hi))
	}

	return func() vec {
		load := pairLoader{g: g, v: v}
		x, y := load.magnitude(rA), load.magnitude(rB)
		estimate := g.do(g.VMULPD_RZ_SAE, floatDown(x), floatDown(y))
		a, b := g.limbsOf(x), g.limbsOf(y)
		g.Comment("a·b, with the third and fourth columns as one")
		low, mid, high := g.lo52(g.zero(), a.low, b.low), g.mulHi(a.low, b.low), g.mul64(a.high, b.high)
		g.addColumns([]vec{mid, high}, 0, []vec{a.low}, []vec{b.high})
		g.addColumns([]vec{mid, high}, 0, []vec{a.high}, []vec{b.low})

		z := load.magnitude(rD)
		negative := load.finish()
		pick := g.pickByMasks(negative)
		divisor := g.onto(g.toFloatUp(z.lo), g.VFMADD231PD_RU_SAE, wordWeight, g.toFloatUp(z.hi))
		inverse := g.do(g.VDIVPD_RZ_SAE, divisor, g.float(1))
		d := limbs{low: g.and(z.lo, mask), high: g.upperLimb(z)}

		g.Comment("The first estimate. A zero divisor gives an infinity or a NaN, which breaks the guard.")
		g.onto(estimate, g.VFMADD213PD_RZ_SAE, base, inverse)
		g.needBelow(bound, estimate)
		qHigh := g.and(estimate, mask)
		mid = g.sub(mid, g.lo52(g.zero(), qHigh, d.low))
		high = g.sub(high, g.hi52(g.mul64(qHigh, d.high), qHigh, d.low))

		g.Comment("The second, from limbs that are not negative.")
		estimate = g.toFloatDown(g.add(high, g.sar(mid, limbBits)))
		g.onto(estimate, g.VFMADD213PD_RZ_SAE, g.toFloatDown(g.and(mid, mask)), limbWeight)
		g.onto(estimate, g.VFMADD213PD_RZ_SAE, g.toFloatDown(low), limbWeight)
		qLow := g.do(g.VCVTTPD2QQ, g.do(g.VMULPD_RZ_SAE, inverse, estimate))
		mid = g.add(mid, g.shl(high, limbBits))
		low = g.sub(low, g.lo52(g.zero(), qLow, d.low))
		mid = g.sub(mid, g.hi52(g.mul64(qLow, d.high), qLow, d.low))
		mid = g.sub(mid, g.mul64(g.shr(qLow, limbBits), d.low))

		g.Comment("The third, and the candidate.")
		estimate = g.onto(g.signedToFloat(low), g.VFMADD231PD_RN_SAE, limbWeight, g.signedToFloat(mid))
		fine := g.toNearestInt(g.onto(g.bySign(pick, lead), g.VFMADD231PD_RN_SAE, inverse, estimate))
		qLow = g.add(qLow, fine)

		g.Comment("Twice its biased remainder, or one more: 2R − (2·fine − halves)·d − less.")
		factor := g.sub(g.add(fine, fine), g.bySign(pick, halves))
		taken := g.add(g.bySign(pick, less), g.and(qLow, even))
		low = g.sub(g.sub(g.add(low, low), taken), g.mul64(factor, d.low))
		mid = g.sub(g.add(mid, mid), g.mul64(factor, d.high))
		mid = g.add(mid, g.sar(low, limbBits))
		g.needExact(allBits, func() vec { return g.or(mid, g.and(low, mask)) })
		qLow = g.sub(qLow, g.shr(mid, 63))
		return g.packed(g.fromLimbs(g.negateWhere(negative, qLow), g.negateWhere(negative, qHigh)))
	}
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
