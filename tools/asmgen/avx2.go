package main

import "math"

// avx2 emits the routines on four lanes.
type avx2 struct{ *gen }

func (g avx2) elementwise() {
	g.lanes = 4
	variants := []variant{floor, unsigned, signed}
	g.routine("mulRatioAVX2", shape{}, 2, variants, g.narrow)
	g.routine("mulDivAVX2", shape{b: true}, 2, variants, g.narrow)
	g.routine("divEachAVX2", shape{d: true}, 2, variants, g.narrow)
	g.routine("mulDivEachAVX2", shape{b: true, d: true}, 2, variants, g.narrow)
	g.routine("sqrtAVX2", shape{}, 2, variants, g.sqrt)
	g.routine("addAVX2", shape{b: true}, 2, variants[1:], g.addOrSub(false))
	g.routine("subAVX2", shape{b: true}, 2, variants[1:], g.addOrSub(true))
}

// routine leaves a tail of under four elements to the next tier.
func (g avx2) routine(name string, s shape, width int, variants []variant, f formula) {
	g.jobRoutine(name, s, variants, func(v variant) {
		body := f(v, s)
		g.vectorLoop(v.label("bundle"), width, nil, body, g.check)
		g.vectorLoop(v.label("single"), 1, nil, body, g.check)
		g.JMP(label("done"))
	})
}

// check sets the zero flag if every guard holds.
func (g avx2) check(guards []guard) {
	var broken vec
	for _, c := range guards {
		all := g.fold(of3(g.VPOR), c.values)
		if len(guards) == 1 {
			g.VPTEST(c.bound[0], all)
			return
		}
		masked := g.register()
		g.VPAND(c.bound[0], all, masked)
		broken = append(broken, masked)
	}
	all := g.fold(of3(g.VPOR), broken)
	g.VPTEST(all, all)
}

func (g avx2) above(a, b vec) vec { return g.do(g.VPCMPGTQ, b, a) }

// sqrt converts each half of x by its own offset, 2⁸⁴ or 2⁵², so that only their
// sum rounds. With the root's own rounding the error is under 2⁻²⁰.
func (g avx2) sqrt(v variant, _ shape) func() vec {
	low, both, finish := g.float(0x1p52), g.float(0x1p84+0x1p52), g.rootRule(v)
	return func() vec {
		a := g.load(rA)
		if v == signed {
			g.needClear(g.literal(1<<63), vec{g.fold(of3(g.VPOR), a)})
		}
		hi := g.minus(g.or(g.shr(a, 32), g.literal(math.Float64bits(0x1p84))), both)
		x := g.do(g.VADDPD, hi, g.do(of4(g.VPBLENDD), imm(0xaa), low, a))
		if v != floor {
			x = g.do(g.VMAXPD, g.literal(math.Float64bits(0.125)), x)
		}
		return finish(a, g.do(g.VSQRTPD, x), func(t vec) vec { return g.sub(g.do(g.VADDPD, low, t), low) })
	}
}

// addOrSub checks x = y + z, where x is the sum or the minuend. That overflows if
// x differs in sign from both terms, or, unsigned, if it is below one of them.
func (g avx2) addOrSub(subtract bool) formula {
	return func(v variant, _ shape) func() vec {
		top := g.constant(1 << 63)
		return func() vec {
			a, z := g.load(rA), g.load(rB)
			var x, y, result vec
			if subtract {
				result = g.sub(a, z)
				x, y = a, result
			} else {
				result = g.add(a, z)
				x, y = result, a
			}
			if v == signed {
				g.needClear(top, g.and(g.xor(x, y), g.xor(x, z)))
			} else {
				g.needClear(top, g.above(g.xor(z, top), g.xor(x, top)))
			}
			return result
		}
	}
}
