package main

import "github.com/mmcloughlin/avo/operand"

// A picker overwrites the lanes of positive whose results are negative. It is nil where no
// result is.
type picker func(positive, negative vec)

// signTerms are a constant for positive results and, in a signed loop, one for negative ones.
type signTerms struct{ positive, negative vec }

func (g *gen) loadSignTerms(v variant, keep func(vec) vec, address func(negative int) operand.Mem) signTerms {
	terms := signTerms{positive: keep(g.splat(address(0)))}
	if v == signed {
		terms.negative = keep(g.splat(address(1)))
	}
	return terms
}

// inRegister keeps a constant where it is.
func inRegister(v vec) vec { return v }

// bySign returns new registers that hold the term for each result's sign.
func (g *gen) bySign(pick picker, terms signTerms) vec {
	term := g.copy(terms.positive)
	if pick != nil {
		g.ifBiasing(func() { pick(term, terms.negative) })
	}
	return term
}

// A candidateRounder rounds n/d where d varies, with one test of a sign (§1.4).
//
// The result is ⌊(n + bias)/d⌋, and bias/d is the rule's lead or at most 1/d less. Let the
// candidate c be within ½ + ε of n/d + lead, for an ε < ½. Then n + bias − c·d is an integer above
// −d − 1 and below d, so it lies in [−d, d) however small d is. It is also at most d·(½ + ε) + 1
// in size. So the result is c, or c − 1 if that is negative. For half-even, an odd candidate
// takes the bias of half-down, which sends a tie to c − 1.
type candidateRounder struct {
	g                 *gen
	v                 variant
	lead, less, shift signTerms
	even              vec
}

// newCandidateRounder is for numerators that keep their signs. It takes what keeps its constants.
func (g *gen) newCandidateRounder(v variant, keep func(vec) vec) candidateRounder {
	r := candidateRounder{g: g, v: v}
	if v != floor {
		r.lead = g.loadBiasTerms(v, "lead", true, keep)
		r.less = g.loadBiasTerms(v, "less", true, keep)
		r.shift = g.loadBiasTerms(v, "shift", true, keep)
		r.even = keep(g.splat(rule("even")))
	}
	return r
}

// loadBiasTerms loads a term for numerators that keep their signs, or for magnitudes.
func (g *gen) loadBiasTerms(v variant, name string, keepSigns bool, keep func(vec) vec) signTerms {
	return g.loadSignTerms(v, keep, func(negative int) operand.Mem {
		if keepSigns {
			return biasTerm(name, negative, negative)
		}
		return biasTerm(name, 0, negative)
	})
}

// leadFor returns new registers that hold the lead.
func (r candidateRounder) leadFor(pick picker) vec {
	if r.v == floor {
		return r.g.zero()
	}
	return r.g.bySign(pick, r.lead)
}

// finish returns the result, given rem = n − c·d modulo 2⁶⁴ and d > 0.
func (r candidateRounder) finish(pick picker, c, rem, d vec) vec {
	g := r.g
	if r.v == floor {
		return g.sub(c, g.shr(rem, 63))
	}
	g.needExact(allBits, known(rem))
	return g.sub(c, g.shr(g.add(rem, r.bias(pick, c, d)), 63))
}

// bias returns the bias for the candidate c and d > 0.
func (r candidateRounder) bias(pick picker, c, d vec) vec {
	g := r.g
	less := g.and(c, r.even) // all that the inspecting modes take off
	shift := g.copy(r.shift.positive)
	g.ifBiasing(func() {
		g.onto(less, g.move, r.less.positive)
		if pick != nil {
			pick(less, r.less.negative)
			pick(shift, r.shift.negative)
		}
	})
	return g.do(g.VPSRLVQ, shift, g.sub(d, less))
}
