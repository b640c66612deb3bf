package main

import (
	"math"

	"github.com/mmcloughlin/avo/reg"
)

// For |x| < 2⁵¹, the double 1.5·2⁵² + x has the bits of 1.5·2⁵² plus x. That converts
// both ways with no instruction from AVX-512, and adding it rounds to an integer,
// ties to even: Go's ABI guarantees that rounding mode.
var (
	center = math.Float64bits(0x1.8p52)
	binade = math.Float64bits(0x1p52)
)

// narrow computes a·b/d in doubles where a, b and the quotient are below 2⁵¹ in size, and
// the divisor below 2⁵⁰.
//
// p = a·b rounded, and FMA gives e = a·b − p exactly. The two roundings in p·(1/d)
// move it by less than 2⁻⁵² of itself, which is under ½, so its nearest integer q
// is within 1 of a·b/d. Then p − q·d is an integer under d + |e| < 2⁵³, which FMA
// gives exactly, and adding e makes the exact remainder, in (−d, d). A zero divisor
// gives an infinity or a NaN, which breaks the guard on q.
func (g *gen) narrow(v variant, s shape) func() vec {
	base := g.constant(center)
	convert := func(x vec) vec { return g.minus(g.add(x, base), base) }
	var seen vec // the bits of the values that are guarded
	note := func(x vec) { seen = vec{g.fold(g.orOp, append(seen, x...))} }
	// Registers suffice for all constants only where the divisor is one.
	keep := g.spill
	if !s.d {
		keep = func(v vec) vec { return v }
	}
	exponent := g.literal(binade)
	if !s.d && v == signed {
		exponent = g.constant(binade)
	}
	// A signed value is in range if adding it to the center stays in the binade.
	noteCentered := func(x vec) { note(g.xor(x, exponent)) }
	operand := func(slice reg.Register) vec {
		x := g.load(slice)
		centered := g.add(x, base)
		if v == signed {
			noteCentered(centered)
		} else {
			note(x)
		}
		return g.minus(centered, base)
	}
	outside := map[bool]uint64{false: 1<<64 - 1<<51, true: 1<<64 - 1<<52}[v == signed]

	var m, mBits, flip, d, inverse vec
	if !s.b {
		m = g.spill(convert(g.splat(job("m"))))
		if g.lanes == 8 { // only the AVX2 routines are spared a wide m by their caller
			mBits = g.sub(g.constant(0), g.shr(g.splat(job("absM")), 51))
		}
	}
	if !s.d {
		d = convert(g.splat(job("div")))
		inverse = g.do(g.VDIVPD, d, g.float(1))
	}
	if v == signed {
		flip = keep(g.splat(rule("flip")))
	}
	var addend, step func(x, y vec) vec
	if v != floor {
		addend, step = g.narrowRounder(flip, d, inverse)
	}

	return func() vec {
		seen = mBits[:len(mBits):len(mBits)]
		a, b, d, inverse := operand(rA), m, d, inverse
		if s.b {
			b = operand(rB)
		}
		if s.d {
			size := g.load(rD)
			d = convert(size)
			limit := uint64(1<<64 - 1<<50)
			if v == signed {
				size, limit = g.add(size, g.literal(1<<50)), limit<<1
			}
			g.needClear(g.literal(limit), vec{g.fold(g.orOp, size)})
			inverse = g.do(g.VDIVPD, d, g.float(1))
		}
		g.Comment("p + e = a·b, q = p/d to nearest, rem = p − q·d + e")
		p := g.do(g.VMULPD, b, a)
		e := g.onto(a, g.VFMSUB132PD, b, p)
		q := g.onto(g.copy(base), g.VFMADD231PD, inverse, p)
		if v != floor {
			g.ifBiasing(func() { g.onto(e, g.VADDPD, addend(d, p), e) })
		}
		rem := g.do(g.VADDPD, e, g.onto(g.minus(q, base), g.VFNMADD213PD, p, d))
		var result vec
		switch v {
		case floor: // rem is never −0, since e is +0 when it is zero
			q = g.sub(q, base)
			note(q)
			result = g.sub(q, g.shr(rem, 63))
		case unsigned:
			note(g.sub(q, base))
			result = g.sub(g.do(g.VADDPD, step(rem, d), q), base)
		case signed: // a step down can leave the binade, so both ends are checked
			noteCentered(q)
			q = g.do(g.VADDPD, step(rem, d), q)
			noteCentered(q)
			result = g.sub(q, base)
		}
		g.needClear(g.literal(outside), seen)
		return result
	}
}

// narrowRounder returns what yields the addend slope·d + nudge, and what yields
// t = (rem + addend)/d. Adding t to the centered q rounds by the job's rule.
// The numerator is a multiple of ¼ below 2⁵¹,
// and so exact. So t is on a tie, which only half-even can meet, or at least
// 1/4d ≥ 2⁻⁵² from one. Since |t| < 2, one rounding, of 2⁻⁵³ at most, keeps both
// cases. A constant divisor has a reciprocal in two doubles, good to 2⁻¹⁰⁴.
//
// The rule's addend is for a positive d, and takes d's sign. Where the rule says
// so it takes the result's as well, and then the two signs of d cancel.
func (g *gen) narrowRounder(flip, d, inverse vec) (func(d, p vec) vec, func(sum, d vec) vec) {
	slope, nudge := g.spill(g.splat(rule("slope"))), g.spill(g.splat(rule("nudge")))
	var follow vec // the sign bit, where flip lacks it
	if flip != nil {
		follow = g.spill(g.xor(g.constant(1<<63), flip))
	}
	addend := func(d vec) vec {
		if flip == nil {
			return g.do(g.VADDPD, nudge, g.do(g.VMULPD, slope, d))
		}
		c := g.do(g.VADDPD, nudge, g.do(g.VMULPD, slope, g.and(d, g.literal(1<<63-1))))
		return g.xor(c, g.and(d, follow))
	}
	var constant, inverseLow vec
	if d != nil {
		constant = addend(d)
		inverseLow = g.do(g.VMULPD, inverse, g.onto(g.float(1), g.VFNMADD231PD, d, inverse))
	}
	forResult := func(d, p vec) vec {
		c := constant
		if c == nil {
			c = addend(d)
		}
		if flip != nil {
			c = g.xor(g.and(p, flip), c)
		}
		return c
	}
	return forResult, func(sum, d vec) vec {
		g.needExact(1<<63-1, sum)
		if inverse == nil {
			return g.do(g.VDIVPD, d, sum)
		}
		return g.onto(g.do(g.VMULPD, inverseLow, sum), g.VFMADD231PD, inverse, sum)
	}
}
