package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

func (g *gen) floatRoutines() {
	g.scale("times", g.VMULPD)
	g.scale("over", g.VDIVPD)
	g.scale128("times", g.VMULPD)
	g.scale128("over", g.VDIVPD)
	g.round()
}

func (g *gen) scale(name string, apply func(...op)) {
	g.routine(name, "t *float64, x *int64", "")
	t, x, toFloat := g.param("t"), g.param("x"), g.converter()
	g.loop(func() { g.move(g.do(apply, toFloat(g.load(x)), g.load(t)), g.at(t)) })
	g.done()
}

func (g *gen) scale128(name string, apply func(...op)) {
	g.routine(name+"128", "t *float64, x *[2]uint64", "")
	t, next, toFloat := g.param("t"), g.wideLoader(g.param("x")), g.converter()
	zero, one, word := g.constant(0), g.float(1), g.float(0x1p64)
	g.loop(func() {
		low, high := next()
		x := toFloat(low)
		g.VFMADD231PD(word, g.do(g.VADDPD, g.and(g.sign(low, zero), one), toFloat(high)), x)
		g.move(g.do(apply, x, g.load(t)), g.at(t))
	})
	g.done()
}

// converter returns a function that turns int64 into float64, with one rounding.
//
// AVX2 has no such instruction. The bits of 2⁵² with x's low half in them are 2⁵² + low.
// Those of 2⁸⁴ with its high half, biased by 2³¹, are 2⁸⁴ + 2⁶³ + high·2³². Taking all
// three powers from the second leaves (high − 2²⁰)·2³², which is exact. Adding the first
// is the one rounding.
func (g *gen) converter() func(op) op {
	if g.avx512 {
		return func(x op) op { return g.do(g.VCVTQQ2PD, x) }
	}
	lowBase, highBase, powers := g.float(0x1p52), g.float(0x1p84+0x1p63), g.float(0x1p84+0x1p63+0x1p52)
	return func(x op) op {
		const highHalves = operand.U8(0b10101010)
		low := g.vector()
		g.VPBLENDD(highHalves, lowBase, x, low)
		high := g.xor(g.shr(x, 32), highBase)
		return g.do(g.VADDPD, low, g.do(g.VSUBPD, powers, high))
	}
}

// Predicates of VCMPPD.
const (
	lessThan    = operand.U8(0x11)
	notLessThan = operand.U8(0x15) // which holds for a NaN
)

func (g *gen) round() {
	g.routine("round", "dst *int64, t *float64, positive, negative, tolerance float64, doubtful *uint64", "")
	dst, estimates := g.param("dst"), g.param("t")
	positive, negative, tolerance := g.splatParam("positive"), g.splatParam("negative"), g.splatParam("tolerance")
	zero, half, magnitude := g.constant(0), g.float(0.5), g.constant(math.MaxInt64)
	// Added to an integer below 2⁵¹ in magnitude, this leaves it in the low bits, exactly.
	shifter := g.float(0x1.8p52)
	g.markingLoop(g.param("doubtful"), func() {
		t := g.load(estimates)
		offset := g.choose(g.condition(g.VCMPPD, lessThan, t, zero), positive, zero)
		offset = g.choose(g.condition(g.VCMPPD, lessThan, zero, t), negative, offset)
		u := g.do(g.VADDPD, offset, t)
		z := g.nearest(u)
		reach := g.do(g.VADDPD, tolerance, g.and(g.do(g.VSUBPD, z, u), magnitude))
		g.VFMADD231PD(tolerance, g.and(t, magnitude), reach)
		g.mark(g.condition(g.VCMPPD, notLessThan, half, reach))
		g.move(g.sub(g.do(g.VADDPD, shifter, z), shifter), g.at(dst))
	})
	g.done()
}

// nearest rounds to an integer, whatever the thread's rounding mode.
func (g *gen) nearest(x op) op {
	const toNearestQuietly = operand.U8(0b1000)
	if g.avx512 {
		return g.do(g.VRNDSCALEPD, toNearestQuietly, x)
	}
	z := g.vector()
	g.VROUNDPD(toNearestQuietly, x, z)
	return z
}
