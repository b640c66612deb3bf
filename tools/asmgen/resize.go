package main

// resize emits the routines of Widen and Narrow.
func (g *gen) resize() {
	variants := []variant{unsigned, signed}
	g.emit(routine{name: "widen", job: "job", pairsOut: true, width: 2, variants: variants, formula: g.widen})
	g.emit(routine{name: "narrow", job: "job", pairsIn: true, width: 2, variants: variants, formula: g.narrowWords})
}

// shuffler returns what moves lane order[i] to lane i. With four lanes the order of pairs,
// 0, 2, 1, 3, is its own inverse.
func (g *gen) shuffler(name string, order ...uint64) func(vec) vec {
	control := imm(0b11_01_10_00)
	if !g.hasMasks {
		return func(x vec) vec { return g.do(g.VPERMQ, control, x) }
	}
	control = g.copy(vec{g.table(name, order...)})
	return func(x vec) vec { return g.do(g.VPERMQ, x, control) }
}

func (g *gen) widen(v variant, _ shape) func() vec {
	shuffle := g.shuffler("toPairOrder", 0, 4, 1, 5, 2, 6, 3, 7)
	return func() vec {
		words := element(rA)
		words.Scale /= 2 // rIndex counts the words of dst
		x := pairs{lo: shuffle(g.copy(g.vectorsAt(words, g.width)))}
		if v == signed {
			x.hi = g.signOf(x.lo)
		} else {
			x.hi = g.zero()
		}
		return g.packed(x)
	}
}

func (g *gen) narrowWords(v variant, _ shape) func() vec {
	shuffle := g.shuffler("fromPairOrder", 0, 2, 4, 6, 1, 3, 5, 7)
	return func() vec {
		x := g.loadPairs(rA)
		excess := x.hi
		if v == signed {
			excess = g.xor(x.hi, g.signOf(x.lo))
		}
		g.needClear(allBits, excess)
		return shuffle(x.lo)
	}
}
