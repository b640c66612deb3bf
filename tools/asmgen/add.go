package main

// addAndSub emits the routines of Add and Sub.
func (g *gen) addAndSub() {
	r := routine{job: "job", shape: shape{b: true}, width: g.lanes / 2, variants: []variant{unsigned, signed}}
	r.name, r.formula = "add", g.addWords(false)
	g.emit(r)
	r.name, r.formula = "sub", g.addWords(true)
	g.emit(r)
}

// addAndSub128 emits the routines of Add128 and Sub128.
func (g *gen) addAndSub128() {
	r := routine{job: "job", shape: shape{b: true}, width: 2, variants: []variant{unsigned, signed}, pairsIn: true, pairsOut: true}
	r.name, r.formula = "add128", g.addPairs(false)
	g.emit(r)
	r.name, r.formula = "sub128", g.addPairs(true)
	g.emit(r)
}

func (g *gen) addOrSub(subtract bool, a, b vec) vec {
	if subtract {
		return g.sub(a, b)
	}
	return g.add(a, b)
}

// overflow returns words whose top bit says that result = a ± b has overflowed. It reads only
// the top bits of the three, so the result may include a carry from below. It may overwrite a.
//
// Write a difference as the sum a = result + b. A signed sum overflows if it differs in sign
// from both its terms. An unsigned one carries if both terms have the top bit, or if either has
// it and the sum does not.
func (g *gen) overflow(v variant, subtract bool, a, b, result vec) vec {
	if g.hasMasks {
		x, y, sum := uint8(termA), uint8(termB), uint8(termC)
		if subtract {
			x, sum = sum, x
		}
		if v == signed {
			return g.ternary((x^sum)&(y^sum), a, b, result)
		}
		return g.ternary(x&y|(x|y)&^sum, a, b, result)
	}
	x, y, sum := a, b, result
	if subtract {
		x, sum = sum, x
	}
	if v == signed {
		return g.and(g.xor(x, sum), g.xor(y, sum))
	}
	return g.or(g.and(x, y), g.do(of3(g.VPANDN), g.or(x, y), sum))
}

// carries returns all ones where the unsigned result = a ± b has overflowed: where the sum is
// below b. AVX2 compares only with signs, so both are lifted by 2⁶³.
func (g *gen) carries(subtract bool, a, b, result, lift vec) vec {
	sum := result
	if subtract {
		sum = a
	}
	return g.above(g.xor(b, lift), g.xor(sum, lift))
}

func (g *gen) addWords(subtract bool) formula {
	return func(v variant, _ shape) func() vec {
		var lift vec
		if !g.hasMasks && v == unsigned {
			lift = g.constant(signBit)
		}
		return func() vec {
			a, b := g.load(rA), g.load(rB)
			result := g.addOrSub(subtract, a, b)
			if lift != nil {
				g.needClear(signBit, g.carries(subtract, a, b, result, lift))
			} else {
				g.needClear(signBit, g.overflow(v, subtract, a, b, result))
			}
			return result
		}
	}
}

func (g *gen) addPairs(subtract bool) formula {
	return func(v variant, _ shape) func() vec {
		lift := g.constant(signBit)
		return func() vec {
			a, b := g.loadPairs(rA), g.loadPairs(rB)
			lo, hi := g.addOrSub(subtract, a.lo, b.lo), g.addOrSub(subtract, a.hi, b.hi)
			var minusCarry vec
			if g.hasMasks {
				minusCarry = g.signOf(g.overflow(unsigned, subtract, a.lo, b.lo, lo))
			} else {
				minusCarry = g.carries(subtract, a.lo, b.lo, lo, lift)
			}
			hi = g.addOrSub(!subtract, hi, minusCarry)
			g.needClear(signBit, g.overflow(v, subtract, a.hi, b.hi, hi))
			return g.packed(pairs{lo: lo, hi: hi})
		}
	}
}
