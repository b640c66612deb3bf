package main

import "github.com/widemath/widemath/internal/bounds"

var rootVariants = []variant{floor, unsigned, signed}

// sqrt emits the routine of Sqrt.
func (g *gen) sqrt() {
	if g.hasMasks {
		g.emit(routine{name: "sqrt", job: "job", width: 4, variants: rootVariants, formula: g.sqrtByNewton})
	} else {
		g.emit(routine{name: "sqrt", job: "job", width: 2, variants: rootVariants, formula: g.sqrtByInstruction, needsNearest: true})
	}
}

// sqrt128 emits the routine of Sqrt128.
func (g *gen) sqrt128() {
	r := routine{name: "sqrt128", job: "job", width: 2, variants: rootVariants[1:], pairsIn: true, pairsOut: true, needsNearest: true}
	r.formula = g.sqrtOfTwoLimbs
	if g.hasMasks {
		r.width, r.formula = 3, g.sqrtOfAnyPair
	}
	g.emit(r)
}

// rootTerms are those of the job's rule (§5.1), with half as a mask.
type rootTerms struct{ lead, gap, up, half vec }

func (g *gen) loadRootTerms() rootTerms {
	term := func(name string) vec { return g.splat(rule("root+rootTerms_" + name)) }
	return rootTerms{lead: term("lead"), gap: term("gap"), up: term("up"), half: g.sub(g.zero(), term("half"))}
}

// roundRoot returns the rounded root of x modulo 2⁶⁴, given the candidate u and u² modulo 2⁶⁴.
func (g *gen) roundRoot(t rootTerms, x, u, square vec) vec {
	rem := g.sub(g.add(g.sub(x, t.gap), g.and(u, t.half)), square)
	g.needExact(allBits, known(rem))
	return g.sub(g.add(u, t.up), g.shr(rem, 63))
}

// wordRootRounder returns what rounds the root of the word x, from an estimate and a way to
// add a lead to it, if there is one, and take the nearest integer. The candidate is at most 2³²,
// and 2³² squares to 0 in VPMULUDQ, as it should modulo 2⁶⁴.
func (g *gen) wordRootRounder(v variant, nearest func(estimate, lead vec) vec) func(x, estimate vec) vec {
	if v == floor {
		return func(x, estimate vec) vec {
			u := nearest(estimate, nil)
			return g.sub(u, g.shr(g.sub(x, g.mul32(u, u)), 63))
		}
	}
	terms := g.loadRootTerms()
	return func(x, estimate vec) vec {
		u := nearest(estimate, terms.lead)
		return g.roundRoot(terms, x, u, g.mul32(u, u))
	}
}

// sqrtByNewton avoids the slow VSQRTPD (§5.3). VRSQRT14PD gives y = 1/√x to 2⁻¹⁴. From t = x·y, a
// step t += (x − t²)·y/2 turns a relative error ε into about ε·2⁻¹⁴ + ε²/2, so two
// steps reach 2⁻⁴¹, or 2⁻⁹ at the largest root. The rule for roots allows ⅛.
func (g *gen) sqrtByNewton(v variant, _ shape) func() vec {
	least, half := g.float(bounds.RootOfZero), g.float(0.5)
	round := g.wordRootRounder(v, func(estimate, lead vec) vec {
		if lead != nil {
			estimate = g.do(g.VADDPD_RN_SAE, lead, estimate)
		}
		return g.toNearestInt(estimate)
	})
	return func() vec {
		a := g.load(rA)
		if v == signed {
			g.needClear(signBit, a)
		}
		x := g.do(g.VMAXPD, least, g.toFloat(a))
		y := g.do(g.VRSQRT14PD, x)
		t := g.do(g.VMULPD_RN_SAE, y, x)
		g.onto(y, g.VMULPD_RN_SAE, half, y)
		for range 2 {
			excess := g.onto(g.copy(x), g.VFNMADD231PD_RN_SAE, t, t)
			g.onto(t, g.VFMADD231PD_RN_SAE, y, excess)
		}
		return round(a, t)
	}
}

// sqrtByInstruction rounds twice, in the conversion and in the root, which errs by under 2⁻²⁰ (§5.2).
func (g *gen) sqrtByInstruction(v variant, _ shape) func() vec {
	base := g.float(0x1p52)
	round := g.wordRootRounder(v, func(estimate, lead vec) vec {
		if lead != nil {
			estimate = g.plus(estimate, lead)
		}
		return g.sub(g.plus(estimate, base), base)
	})
	return func() vec {
		a := g.load(rA)
		if v == signed {
			g.needClear(signBit, a)
		}
		x, _ := g.halvesToFloat(unsigned, a, g.shr(a, 32))
		if v != floor {
			x = g.do(g.VMAXPD, g.floatLiteral(bounds.RootOfZero), x)
		}
		return round(a, g.do(g.VSQRTPD, x))
	}
}

// rootInTwoParts returns t and δ with t + δ within 2⁻¹² of √(high + low), for two doubles of
// which high is exact (§5.5).
//
// t is the root of their sum, good to 2⁻⁵¹. The true root is t + R/(2t) less a term under
// t·2⁻¹⁰³, where R = high − t² + low. The FMA's result is about the size of low, so rounding it,
// and up to two roundings of low, err by about 3·2⁻⁵³ of low. The callers keep low at most 2⁷⁵.
// It is also at most the sum, so below 2³⁸·t, and δ errs by under 2⁻¹³.
//
// A low of 0 becomes ⅛. If high is 0 too, §5.1 needs that. Otherwise high is at least 2⁵², and
// the root moves by at most 2⁻³⁰.
func (g *gen) rootInTwoParts(high, low vec) (t, delta vec) {
	low = g.do(g.VMAXPD, g.floatLiteral(bounds.RootOfZero), low)
	t = g.do(g.VSQRTPD, g.plus(high, low))
	excess := g.plus(g.subProduct(high, t, t), low)
	return t, g.over(excess, g.plus(t, t))
}

// sqrtOfTwoLimbs takes x < 2¹⁰³, whose limbs convert exactly by their exponents. The root is
// below 2⁵², so the candidate's remainder fits a signed word.
func (g *gen) sqrtOfTwoLimbs(variant, shape) func() vec {
	terms := g.loadRootTerms()
	terms = rootTerms{lead: g.spill(terms.lead), gap: g.spill(terms.gap), up: g.spill(terms.up), half: g.spill(terms.half)}
	underExponent := func(limb vec, power float64) vec {
		return g.minus(g.or(limb, g.floatLiteral(power)), g.floatLiteral(power))
	}
	return func() vec {
		x := g.loadPairs(rA)
		g.needClear(bitsFrom(bounds.RootBitsAVX2-64), x.hi)
		high := underExponent(g.or(g.shl(x.hi, 64-limbBits), g.shr(x.lo, limbBits)), 0x1p104)
		low := underExponent(g.and(x.lo, g.literal(limbMask)), 0x1p52)
		t, delta := g.rootInTwoParts(high, low)

		g.Comment("u is t's nearest integer, and that of what is left.")
		base := g.floatLiteral(0x1p52)
		whole := g.plus(t, base)
		left := g.plus(g.minus(t, g.minus(whole, base)), g.plus(delta, terms.lead))
		u := g.add(g.sub(whole, base), g.sub(g.plus(left, g.literal(center)), g.literal(center)))

		square := g.add(g.mul32(u, u), g.shl(g.mul32(u, g.shr(u, 32)), 33))
		return g.packed(pairs{lo: g.roundRoot(terms, x.lo, u, square), hi: g.zero()})
	}
}

// sqrtOfAnyPair takes the top 53 bits of x as the exact double. The guard keeps the root 2¹⁵
// below 2⁶⁴. The candidate's remainder is below 2⁶⁶ in size, so bit 103 of it is its sign.
func (g *gen) sqrtOfAnyPair(v variant, _ shape) func() vec {
	const belowDouble = 1<<(64-53) - 1
	terms, weight := g.loadRootTerms(), g.float(0x1p64)
	bound := g.literal(bounds.RootHighWord)
	if v == signed {
		bound = g.literal(signBit)
	}
	return func() vec {
		x := g.loadPairs(rA)
		g.needBelow(bound, x.hi)
		high := g.times(g.toFloat(g.and(x.hi, g.literal(allBits&^belowDouble))), weight)
		low := g.addProduct(g.toFloat(x.lo), g.toFloat(g.and(x.hi, g.literal(belowDouble))), weight)
		t, delta := g.rootInTwoParts(high, low)

		g.Comment("u is t's nearest integer, and that of what is left.")
		const toNearest = 0 // for VREDUCEPD, which takes off the rounded value
		left := g.plus(g.do(g.VREDUCEPD, imm(toNearest), t), g.plus(delta, terms.lead))
		u := g.add(g.do(g.VCVTPD2UQQ_RN_SAE, t), g.toNearestInt(left))

		g.Comment("x − gap − u·(u − half), in two limbs")
		other := g.add(u, terms.half)
		productLow, productHigh := g.copy(terms.gap), g.zero()
		g.addLowProduct(unsigned, productLow, productHigh, u, other, nil)
		remLow := g.sub(g.and(x.lo, g.literal(limbMask)), productLow)
		remHigh := g.add(g.sub(g.upperLimb(x), productHigh), g.sar(remLow, limbBits))
		g.needExact(limbMask, func() vec { return g.or(remLow, remHigh) })
		tooHigh := g.shr(g.shl(remHigh, 64-limbBits), 63)
		return g.packed(pairs{lo: g.sub(g.add(u, terms.up), tooHigh), hi: g.zero()})
	}
}
