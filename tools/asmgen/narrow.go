package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/widemath/widemath/internal/bounds"
)

// For |x| < 2⁵¹, the double 1.5·2⁵² + x has the bits of 1.5·2⁵² plus x. That converts
// both ways with no instruction from AVX-512, and adding it rounds to an integer,
// ties to even.
var center = math.Float64bits(0x1.8p52)

// smallToFloat converts a signed integer below 2⁵¹ in size.
func (g *gen) smallToFloat(x vec) vec {
	return g.minus(g.add(x, g.literal(center)), g.literal(center))
}

// withNarrowShortcut returns the routine with the narrow method in front of its formula.
func (g *gen) withNarrowShortcut(r routine) routine {
	r.shortcut = g.narrow
	r.needsNearest = true
	r.bypass = func(to op) {
		atLeast := func(constant string, bits uint8) {
			g.MOVQ(mulDiv(constant), rTemp)
			g.SHRQ(operand.U8(bits), rTemp)
			g.JNE(to)
		}
		if !r.shape.b {
			atLeast("absM", bounds.NarrowBits)
		}
		if !r.shape.d {
			atLeast("absD", bounds.NarrowDivisorBits)
		}
	}
	return r
}

// narrow computes a·b/d in doubles where a, b and the quotient are at most 2⁵¹ in size, and
// the divisor at most 2⁵⁰ (§3.1).
//
// p = a·b rounded, and FMA gives e = a·b − p exactly. p and 1/d are each rounded by at most
// 2⁻⁵³ of themselves, and FMA adds their exact product P to the center. The guard sees only q,
// the nearest integer to P. It lets through |P| ≤ 2⁵¹ − ¼, where the roundings come to under ½,
// and P within ¼ of q = −2⁵¹, where they come to under ¾. So q is less than 1 from a·b/d. Then
// p − q·d is an integer under |d| + |e| < 2⁵³, which FMA gives exactly, and adding e makes the
// exact remainder, which is below |d| in size. A zero divisor gives an infinity or a NaN, which
// breaks the guard on q.
func (g *gen) narrow(v variant, s shape) func() vec {
	base := g.hold(g.constant(center))

	// An unsigned value is in range if it has no high bits. A signed one is if adding it to
	// the center leaves the exponent as it was. Either way, the bits to test are gathered.
	var seen vec
	note := func(x vec) { seen = g.orAll(append(seen, x...)) }
	exponent := g.floatLiteral(0x1p52)
	noteCentered := func(x vec) { note(g.xor(x, exponent)) }
	outside := bitsFrom(bounds.NarrowBits)
	if v == signed {
		outside <<= 1
		if !s.d { // registers suffice for all constants only where the divisor is one
			exponent = g.hold(g.float(0x1p52))
		}
	}
	factor := func(slice reg.Register) vec {
		x := g.load(slice)
		centered := g.add(x, base)
		if v == signed {
			noteCentered(centered)
		} else {
			note(x)
		}
		return g.minus(centered, base)
	}

	var m, d, inverse vec
	if !s.b {
		m = g.spill(g.smallToFloat(g.splat(mulDiv("m"))))
	}
	if !s.d {
		d = g.hold(g.smallToFloat(g.splat(mulDiv("div"))))
		inverse = g.hold(g.over(g.float(1), d))
	}
	var round floatRounder
	if v != floor && s.d {
		round = g.newFloatRounder(v, nil, nil, g.spill)
	} else if v != floor {
		round = g.newFloatRounder(v, d, inverse, g.hold)
	}

	return func() vec {
		seen = nil
		a, b, d, inverse := factor(rA), m, d, inverse
		if s.b {
			b = factor(rB)
		}
		if s.d {
			d = g.narrowDivisor(v, base)
			inverse = g.over(g.float(1), d)
		}
		g.Comment("p + e = a·b, q = p/d to nearest, rem = p − q·d + e")
		p := g.times(a, b)
		e := g.onto(a, g.VFMSUB132PD, b, p)
		q := g.addProduct(g.copy(base), p, inverse)
		if v != floor {
			g.ifBiasing(func() { g.onto(e, g.VADDPD, round.addend(d, p), e) })
		}
		rem := g.plus(g.onto(g.minus(q, base), g.VFNMADD213PD, p, d), e)

		var result vec
		switch v {
		case floor: // rem is never −0, since e is +0 when it is zero
			q = g.sub(q, base)
			note(q)
			result = g.sub(q, g.shr(rem, 63))
		case unsigned:
			note(g.sub(q, base))
			result = g.sub(g.plus(q, round.quotient(rem, d, inverse)), base)
		case signed: // a step down can leave the binade, so both ends are checked
			noteCentered(q)
			q = g.plus(q, round.quotient(rem, d, inverse))
			noteCentered(q)
			result = g.sub(q, base)
		}
		if v != floor {
			g.needExact(allBits&^signBit, known(rem))
		}
		g.needClear(outside, seen)
		return result
	}
}

// narrowDivisor loads and guards a slice of divisors.
func (g *gen) narrowDivisor(v variant, base vec) vec {
	d := g.load(rD)
	if v == signed {
		g.needClear(bitsFrom(bounds.NarrowDivisorBits+1), g.add(d, g.literal(1<<bounds.NarrowDivisorBits)))
	} else {
		g.needClear(bitsFrom(bounds.NarrowDivisorBits), d)
	}
	return g.minus(g.add(d, base), base)
}

// A floatRounder rounds q + rem/d by the job's floatBias (§3.2): the result is the nearest
// integer, ties to even, to q + t, where t = (rem + addend)/d.
//
// The numerator is a multiple of ¼ below 2⁵¹, and so exact. So t is on a tie, which only
// half-even can meet, or at least 1/4d from one. Rounding t moves it by at most 2⁻⁵³·|t|.
// While |t|·d < 2⁵¹ that is less than 1/4d, and a tie is a double, so both cases are kept.
// A constant divisor has a reciprocal in two doubles, good to 2⁻¹⁰⁴, to the same effect.
type floatRounder struct {
	g            *gen
	slope, nudge vec

	// The rule's addend is for a positive d, and takes d's sign. Where the rule says so it
	// takes the result's as well, and then the two signs of d cancel. So it takes the sign
	// bit from the product where flip has it, and from d where follow has it.
	flip, follow vec

	constant, inverseLow vec // for a constant divisor
}

// newFloatRounder takes a constant divisor and its reciprocal, or nil, and what keeps the
// constants that are used most.
func (g *gen) newFloatRounder(v variant, d, inverse vec, keep func(vec) vec) floatRounder {
	r := floatRounder{g: g, slope: g.splat(rule("float+floatBias_slope")), nudge: g.splat(rule("float+floatBias_nudge"))}
	if v == signed {
		flip := g.splat(rule("float+floatBias_flip"))
		r.flip, r.follow = keep(flip), g.xor(flip, g.literal(signBit))
	}
	if d != nil {
		r.constant = keep(r.addendOf(d))
		r.inverseLow = keep(g.times(g.subProduct(g.float(1), d, inverse), inverse))
		return r
	}
	r.slope, r.nudge = keep(r.slope), keep(r.nudge)
	if v == signed {
		r.follow = keep(r.follow)
	}
	return r
}

// addendOf returns the addend for a positive product.
func (r floatRounder) addendOf(d vec) vec {
	g := r.g
	if r.flip == nil {
		return g.plus(g.times(d, r.slope), r.nudge)
	}
	size := g.and(d, g.literal(allBits&^signBit))
	return g.xor(g.plus(g.times(size, r.slope), r.nudge), g.and(d, r.follow))
}

// addend returns the addend for the product p.
func (r floatRounder) addend(d, p vec) vec {
	c := r.constant
	if c == nil {
		c = r.addendOf(d)
	}
	if r.flip == nil {
		return c
	}
	return r.g.xor(r.g.and(p, r.flip), c)
}

// quotient returns t, given rem + addend.
func (r floatRounder) quotient(sum, d, inverse vec) vec {
	if r.inverseLow == nil {
		return r.g.over(sum, d)
	}
	return r.g.addProduct(r.g.times(sum, r.inverseLow), sum, inverse)
}
