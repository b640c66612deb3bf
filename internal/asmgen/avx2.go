package main

import (
	"math"

	"github.com/mmcloughlin/avo/reg"
)

// avx2 emits the routines on four lanes. AVX2 converts no 64-bit integers, but
// for |x| < 2⁵¹ the double 1.5·2⁵² + x has the bits of 1.5·2⁵² plus x. They rely
// on round-to-nearest, which Go's ABI guarantees.
type avx2 struct{ *gen }

var (
	center = math.Float64bits(0x1.8p52)
	binade = math.Float64bits(0x1p52)
)

func (g avx2) elementwise() {
	g.lanes = 4
	variants := []variant{floor, unsigned, signed}
	g.routine("mulRatioAVX2", shape{}, 2, variants, g.mulDiv)
	g.routine("mulDivAVX2", shape{b: true}, 2, variants, g.mulDiv)
	g.routine("divEachAVX2", shape{d: true}, 2, variants, g.mulDiv)
	g.routine("mulDivEachAVX2", shape{b: true, d: true}, 2, variants, g.mulDiv)
	g.routine("sqrtAVX2", shape{}, 2, variants, g.sqrt)
	g.routine("addAVX2", shape{b: true}, 2, variants[1:], g.addOrSub(false))
	g.routine("subAVX2", shape{b: true}, 2, variants[1:], g.addOrSub(true))
}

// routine leaves a tail of under four elements to the next tier.
func (g avx2) routine(name string, s shape, width int, variants []variant, f formula) {
	g.jobRoutine(name, s, variants, func(v variant) {
		body := f(v, s)
		g.vectorLoop(v.label("bundle"), width, body, g.check, of2(g.VMOVDQU))
		g.vectorLoop(v.label("single"), 1, body, g.check, of2(g.VMOVDQU))
		g.JMP(label("done"))
	})
}

// check sets the zero flag if every guard holds.
func (g avx2) check() {
	var broken vec
	for _, c := range g.guards {
		all := g.fold(of3(g.VPOR), c.values)
		if len(g.guards) == 1 {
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

func (g avx2) load(slice reg.Register) vec { return g.do(of2(g.VMOVDQU), g.elements(slice)) }
func (g avx2) and(a, b vec) vec            { return g.do(of3(g.VPAND), b, a) }
func (g avx2) or(a, b vec) vec             { return g.do(of3(g.VPOR), b, a) }
func (g avx2) xor(a, b vec) vec            { return g.do(of3(g.VPXOR), b, a) }
func (g avx2) above(a, b vec) vec          { return g.do(g.VPCMPGTQ, b, a) }
func (g avx2) minus(a, b vec) vec          { return g.do(g.VSUBPD, b, a) }
func (g avx2) zero() vec                   { return g.do(func(o ...op) { g.VPXOR(o[0], o[0], o[0]) }) }

// bySign picks between two terms by the top bit of sign.
func (g avx2) bySign(sign, plus, minus vec) vec { return g.do(of4(g.VBLENDVPD), sign, minus, plus) }

// spill moves a constant to the stack, since sixteen registers are too few.
func (g avx2) spill(v vec) vec { return g.onto(vec{g.AllocLocal(32)}, of2(g.VMOVDQU), v) }

// mulDiv works in doubles where operands and quotient are below 2⁵¹ in size, and
// in the floor sense throughout, so signs need no stripping but the divisor's.
//
// p = a·b rounded, and FMA gives e = a·b − p exactly. The two roundings in p·(1/d)
// move it by less than 2⁻⁵² of itself, which is under ½, so its nearest integer q
// is within 1 of a·b/d. Then p − q·d is an integer under d + |e| < 2⁵³, which FMA
// gives exactly, and adding e makes the exact remainder, in (−d, d). A zero divisor
// gives an infinity or a NaN, which breaks the guard on q.
func (g avx2) mulDiv(v variant, s shape) func() vec {
	base := g.constant(center)
	var narrow vec // the bits of the values seen so far, made non-negative
	note := func(x vec) {
		if narrow == nil {
			narrow = vec{g.fold(of3(g.VPOR), x)}
		} else {
			narrow = vec{g.fold(of3(g.VPOR), append(narrow, x...))}
		}
	}
	convert := func(x vec) vec { return g.minus(g.add(x, base), base) }
	operand := func(x vec) vec {
		if v == signed {
			note(g.add(x, g.literal(1<<51)))
		} else {
			note(x)
		}
		return convert(x)
	}
	outside := g.literal(1<<64 - 1<<51)
	if v == signed {
		outside = g.literal(1<<64 - 1<<52)
	}

	var m, flip, d, fd, inverse vec
	if v == signed && !(s.b && s.d) {
		flip = g.and(g.splat(plan("sign")), g.literal(1<<63))
	}
	if !s.b {
		if m = convert(g.splat(plan("absM"))); flip != nil {
			m, flip = g.xor(m, flip), nil
		}
	} else if flip != nil {
		flip = g.spill(flip)
	}
	if !s.d {
		d = g.splat(plan("absD"))
		fd = convert(d)
		inverse = g.do(g.VDIVPD, fd, g.float(1))
	}
	var round func(q, rem, d, sign vec) vec
	if v != floor {
		round = g.rounder(v, s, d)
	}

	return func() vec {
		narrow = nil
		a, b, d, fd, inverse := operand(g.load(rA)), m, d, fd, inverse
		if s.b {
			b = operand(g.load(rB))
		}
		if flip != nil {
			a = g.xor(a, flip)
		}
		if s.d {
			if d = g.load(rD); v == signed {
				negative := g.above(g.zero(), d)
				a = g.xor(a, g.and(d, g.literal(1<<63)))
				d = g.sub(g.xor(d, negative), negative)
			}
			if v == signed {
				note(g.add(d, g.literal(1<<51)))
			} else {
				note(d)
			}
			fd = convert(d)
			inverse = g.do(g.VDIVPD, fd, g.float(1))
		}
		g.Comment("p + e = a·b, q = p/d to nearest, rem = p − q·d + e")
		p := g.do(g.VMULPD, b, a)
		e := g.onto(a, g.VFMSUB213PD, p, b)
		q := g.onto(g.do(of2(g.VMOVDQA), base), g.VFMADD231PD, inverse, p)
		rem := g.do(g.VADDPD, e, g.onto(g.minus(q, base), g.VFNMADD213PD, p, fd))
		if v == signed {
			note(g.xor(q, g.literal(binade)))
		}
		if q = g.sub(q, base); v != signed {
			note(q)
		}
		g.needClear(outside, narrow)
		if v == floor {
			return g.sub(q, g.shr(rem, 63)) // rem is never −0: e is +0 when it is zero
		}
		return round(q, g.sub(g.do(g.VADDPD, base, rem), base), d, p)
	}
}

// rounder returns what rounds q, given a remainder in (−d, d) and the result's sign.
func (g avx2) rounder(v variant, s shape, constant vec) func(q, rem, d, sign vec) vec {
	term := func(name string, negative int) vec { return g.splat(threshold("floor", name, negative)) }
	exact, even := g.spill(g.splat(rule("exact"))), g.spill(g.splat(rule("even")))
	var limit func(d, sign, odd vec) vec
	if s.d {
		less, shift := []vec{g.spill(term("less", 0)), g.spill(term("less", 1))}, []vec{g.spill(term("shift", 0)), g.spill(term("shift", 1))}
		limit = func(d, sign, odd vec) vec {
			less0, shift0 := less[0], shift[0]
			if v == signed {
				less0 = g.bySign(sign, g.do(of2(g.VMOVDQU), less0), less[1])
			}
			d = g.sub(g.sub(d, odd), less0)
			if v == signed {
				shift0 = g.bySign(sign, g.do(of2(g.VMOVDQU), shift0), shift[1])
			}
			return g.do(g.VPSRLVQ, shift0, d)
		}
	} else {
		// An odd q lowers the limit by one only where d is even, which is the job's tie.
		even = g.spill(g.splat(plan("tie")))
		of := func(negative int) vec {
			return g.do(g.VPSRLVQ, term("shift", negative), g.sub(constant, term("less", negative)))
		}
		plus, minus, d := of(0), g.spill(of(1)), g.spill(constant)
		round := g.stepper(exact, even, func(_, sign, odd vec) vec {
			if v == signed {
				return g.sub(g.bySign(sign, plus, minus), odd)
			}
			return g.sub(plus, odd)
		})
		return func(q, rem, _, sign vec) vec { return round(q, rem, d, sign) }
	}
	return g.stepper(exact, even, limit)
}

func (g avx2) stepper(exact, even vec, limit func(d, sign, odd vec) vec) func(q, rem, d, sign vec) vec {
	return func(q, rem, d, sign vec) vec {
		g.Comment("Step down to the floor, then up if rem exceeds the limit.")
		g.needClear(exact, vec{g.fold(of3(g.VPOR), rem)})
		negative := g.above(g.zero(), rem)
		q = g.add(q, negative)
		rem = g.add(rem, g.and(negative, d))
		return g.sub(q, g.above(rem, limit(d, sign, g.and(q, even))))
	}
}

// sqrt converts each half of x by its own offset, 2⁸⁴ or 2⁵², so that only their
// sum rounds. With the root's rounding the error is under 2⁻²⁰, so the nearest
// integer s is the floor or one more. It rounds as in kernel.Sqrt.
func (g avx2) sqrt(v variant, _ shape) func() vec {
	low, both := g.float(0x1p52), g.float(0x1p84+0x1p52)
	var exact, less, shift vec
	if v != floor {
		exact = g.splat(rule("exact"))
		less, shift = g.splat(threshold("floor", "less", 0)), g.splat(threshold("floor", "shift", 0))
	}
	return func() vec {
		a := g.load(rA)
		if v == signed {
			g.needClear(g.literal(1<<63), a)
		}
		hi := g.minus(g.or(g.shr(a, 32), g.literal(math.Float64bits(0x1p84))), both)
		x := g.do(g.VADDPD, hi, g.do(of4(g.VPBLENDD), imm(0xaa), low, a))
		s := g.sub(g.do(g.VADDPD, low, g.do(g.VSQRTPD, x)), low)
		rem := g.sub(a, g.do(g.VPMULUDQ, s, s)) // s = 2³² squares to 0, as it should modulo 2⁶⁴
		negative := g.above(g.zero(), rem)
		s = g.add(s, negative)
		if v == floor {
			return s
		}
		g.needClear(exact, rem)
		d := g.or(g.add(s, s), g.literal(1))
		rem = g.add(rem, g.and(negative, d))
		return g.sub(s, g.above(rem, g.do(g.VPSRLVQ, shift, g.sub(d, less))))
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
