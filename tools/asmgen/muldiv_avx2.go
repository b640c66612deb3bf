package main

import (
	"math"

	"github.com/mmcloughlin/avo/reg"
	"github.com/widemath/widemath/internal/bounds"
)

// mulDivAVX2 emits the mul-div routines on four lanes. Each tries the narrow method first.
// For operands of any size, doubles give a coarse quotient, and then a fine one from its
// remainder. With sixteen registers, these formulas keep their constants on the stack.
func (g *gen) mulDivAVX2() {
	for _, r := range []routine{
		{name: "mulRatioSmall", formula: g.smallDivisorInDoubles},
		{name: "mulRatioLarge", formula: g.anyDivisorInDoubles},
		{name: "mulDivSmall", shape: shape{b: true}, formula: g.smallDivisorInDoubles},
		{name: "mulDivLarge", shape: shape{b: true}, formula: g.anyDivisorInDoubles},
		{name: "divEach", shape: shape{d: true}, formula: g.anyDivisorInDoubles},
		{name: "mulDivEach", shape: shape{b: true, d: true}, formula: g.anyDivisorInDoubles},
	} {
		r.job, r.width, r.variants = "mulDivJob", 2, []variant{floor, unsigned, signed}
		g.emit(g.withNarrowShortcut(r))
	}
	// Most ratios are quicker in the scalar routine than in the formulas for any size.
	g.emit(routine{
		name: "mulRatioNarrow", job: "mulDivJob", width: 2, variants: []variant{floor, unsigned, signed},
		formula: g.narrow, needsNearest: true,
	})
}

// halvesToFloat converts a word, given its upper half too. Each half is put under an exponent
// of its own, 2⁸⁴ or 2⁵², so that only their sum rounds. A signed upper half is lifted by 2³¹
// first. rest emits what that rounding lost, exactly.
func (g *gen) halvesToFloat(v variant, x, upper vec) (rounded vec, rest func() vec) {
	exponent, offsets := math.Float64bits(0x1p84), 0x1p84+0x1p52
	if v == signed {
		exponent, offsets = exponent|1<<31, offsets+0x1p63
	}
	const upperHalves = 0b10101010
	hi := g.minus(g.xor(upper, g.literal(exponent)), g.floatLiteral(offsets))
	lo := g.do(of4(g.VPBLENDD), imm(upperHalves), g.floatLiteral(0x1p52), x)
	return g.sumOfParts(hi, lo)
}

// sumOfParts returns hi + lo, for a multiple of a power of two and an integer below 2⁵³, and
// what emits the error of that sum. hi − rounded is exact: it is an integer below 2⁵⁴ in size,
// and is −lo or else even.
func (g *gen) sumOfParts(hi, lo vec) (rounded vec, rest func() vec) {
	rounded = g.plus(hi, lo)
	return rounded, func() vec { return g.plus(g.minus(hi, rounded), lo) }
}

// A wideOperand is a word in the forms that the formulas need. Those of a constant are on
// the stack, and those of a slice are made when they are asked for.
type wideOperand struct {
	halves func() (x, upper vec)
	float  func() (rounded vec, rest func() vec)
}

func (g *gen) sliceOperand(v variant, slice reg.Register) wideOperand {
	halves := func() (x, upper vec) {
		x = g.load(slice)
		return x, g.shr(x, 32)
	}
	return wideOperand{halves: halves, float: func() (vec, func() vec) {
		x, upper := halves()
		return g.halvesToFloat(v, x, upper)
	}}
}

func (g *gen) constantOperand(v variant, name string) wideOperand {
	x := g.splat(mulDiv(name))
	rounded, rest := g.halvesToFloat(v, x, g.shr(x, 32))
	return g.spilledOperand(x, rounded, rest())
}

func (g *gen) spilledOperand(x, rounded, lost vec) wideOperand {
	upper := g.spill(g.shr(x, 32))
	x, rounded, lost = g.spill(x), g.spill(rounded), g.spill(lost)
	return wideOperand{
		halves: func() (_, _ vec) { return x, upper },
		float:  func() (vec, func() vec) { return rounded, known(lost) },
	}
}

// wideOperands returns a, b and d.
func (g *gen) wideOperands(v variant, s shape) (a, b, d wideOperand) {
	a, b, d = g.sliceOperand(v, rA), g.sliceOperand(v, rB), g.sliceOperand(v, rD)
	if !s.b {
		b = g.constantOperand(v, "m")
	}
	if !s.d {
		d = g.constantOperand(v, "div")
	}
	return a, b, d
}

// remainder returns a·b − q·d modulo 2⁶⁴, which is the same for signed words.
func (g *gen) remainder(a, b wideOperand, q vec, d wideOperand) vec {
	product := func(x, xUpper vec, other wideOperand) (low, cross vec) {
		y, yUpper := other.halves()
		cross = g.mul32(xUpper, y)
		cross = g.add(cross, g.mul32(x, yUpper))
		return g.mul32(x, y), cross
	}
	x, xUpper := a.halves()
	low, cross := product(x, xUpper, b)
	qdLow, qdCross := product(q, g.shr(q, 32), d)
	return g.add(g.sub(low, qdLow), g.shl(g.sub(cross, qdCross), 32))
}

// productInTwoParts returns p + e, which is within 7·2⁻¹⁰⁶ of a·b, relative to its size.
func (g *gen) productInTwoParts(a, b wideOperand) (p, e vec) {
	g.Comment("p + e = a·b, nearly")
	x, xRest := a.float()
	ex := xRest()
	y, yRest := b.float()
	ey := yRest()
	cross := g.addProduct(g.times(ex, y), x, ey)
	p = g.times(x, y)
	return p, g.plus(g.onto(x, g.VFMSUB132PD, y, p), cross)
}

// coarseInDoubles rounds p·inverse to a multiple of 2¹³, and returns that as an integer and as
// a double (§3.3). Added to 2⁶⁵, or to 1.5·2⁶⁵ if it has a sign, a double's last place is worth
// 2¹³, and shifting its bits left by 13 leaves just the quotient.
//
// Five roundings of 2⁻⁵³ move a quotient below 2⁶⁴ by at most 5·2¹¹, and the last place by 2¹²
// more. So it is within 2¹⁴ of a·b/d. The guard keeps it 2¹⁶ inside the type's range. A zero
// divisor gives an infinity or a NaN, which breaks the guard too.
func (g *gen) coarseInDoubles(v variant, p, inverse vec) (q, float vec) {
	const notBelow = 5 // a predicate of VCMPPD, true of a NaN
	base, limit := 0x1p65, 0x1p64
	if v == signed {
		base, limit = 0x1.8p65, 0x1p63
	}
	sum := g.addProduct(g.float(base), p, inverse)
	float = g.minus(sum, g.floatLiteral(base))
	size := float
	if v == signed {
		size = g.and(float, g.literal(allBits&^signBit))
	}
	g.needClear(allBits, g.do(g.VCMPPD, imm(notBelow), g.floatLiteral(limit-bounds.CoarseRoom), size))
	return g.shl(sum, 13), float
}

// smallDivisorInDoubles divides by a constant below 2³⁶ in size (§3.4). The coarse quotient's
// remainder is below 2¹⁴·|d| ≤ 2⁵⁰, so its low word is all of it, and it is exact as a double.
// The coarse quotient is even, so a tie of the fine one goes the right way. A fine quotient that
// is no integer is over 2⁻³⁶ from one, and rounds by 2⁻³⁹, so Exact can test its double.
func (g *gen) smallDivisorInDoubles(v variant, s shape) func() vec {
	a, b, d := g.wideOperands(v, s)
	divisor := g.smallToFloat(g.splat(mulDiv("div")))
	inverse := g.over(g.float(1), divisor)
	round := g.newFloatRounder(v, divisor, inverse, g.spill)
	inverse = g.spill(inverse)
	return func() vec {
		x, _ := a.float()
		y, _ := b.float()
		p := g.times(x, y)
		q, _ := g.coarseInDoubles(v, p, inverse)
		rem := g.smallToFloat(g.remainder(a, b, q, d))
		g.ifBiasing(func() { g.onto(rem, g.VADDPD, round.addend(nil, p), rem) })
		t := round.quotient(rem, nil, inverse)
		fine := g.plus(t, g.literal(center))
		if v != floor {
			g.needExact(allBits&^signBit, func() vec { return g.minus(g.minus(fine, g.literal(center)), t) })
		}
		return g.sub(g.add(q, fine), g.literal(center))
	}
}

// anyDivisorInDoubles divides by any word below 2⁶⁴ − 2³² (§3.5). With each operand as a sum
// of two doubles, the coarse quotient's remainder R is found to within 2⁻³⁵·|d|. That gives
// a candidate for candidateRounder that is within ½ + 2⁻³³.
func (g *gen) anyDivisorInDoubles(v variant, s shape) func() vec {
	a, b, d := g.wideOperands(v, s)
	var inverse, constantSize, constantSign vec
	if !s.d {
		divisor, _ := d.float()
		inverse = g.spill(g.over(g.float(1), divisor))
		constantSize = g.spill(g.splat(mulDiv("absD")))
		constantSign = g.spill(g.signOf(g.splat(mulDiv("div"))))
	}
	round := g.newCandidateRounder(v, g.spill)
	return func() vec {
		p, e := g.productInTwoParts(a, b)
		divisor, divisorRest := d.float()
		ed, inverse := divisorRest(), inverse
		if s.d {
			ed, inverse = g.spill(ed), g.over(g.float(1), divisor)
		}
		q, coarse := g.coarseInDoubles(v, p, inverse)
		pick := g.pickByFloatSign(v, p, divisor)

		g.Comment("R = p + e − q·d")
		g.subProduct(e, coarse, ed)
		g.subProduct(p, coarse, divisor)
		fine := g.addProduct(round.leadFor(pick), g.plus(p, e), inverse)
		candidate := g.sub(g.add(q, g.plus(fine, g.literal(center))), g.literal(center))

		rem := g.remainder(a, b, candidate, d)
		var size vec
		flip := constantSign
		if s.d {
			size = g.load(rD)
			if v == signed {
				flip = g.signOf(size)
				size = g.sub(g.xor(size, flip), flip)
			} else { // a divisor that is too large has an upper half of all ones
				g.needClear(signBit, g.do(g.VPCMPEQD, g.literal(bounds.AnyDivisor), size))
			}
		} else {
			size = g.copy(constantSize)
		}
		if v == signed { // the remainder over |d|
			rem = g.sub(g.xor(rem, flip), flip)
		}
		return round.finish(pick, candidate, rem, size)
	}
}

// pickByFloatSign chooses terms by the sign of p/d.
func (g *gen) pickByFloatSign(v variant, p, d vec) picker {
	if v != signed {
		return nil
	}
	signs := g.xor(p, d)
	return func(positive, negative vec) {
		g.onto(positive, of4(g.VBLENDVPD), signs, negative, positive)
	}
}
