package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (g *gen) integerRoutines() {
	g.narrow()
	g.magnitudes()
	g.highBits()
	g.least()
	g.binary("mul", g.mul)
	g.binary("min", func(a, b op) op { return g.choose(g.less(a, b), a, b) })
	g.binary("max", func(a, b op) op { return g.choose(g.less(a, b), b, a) })
	g.compare()
	g.absolute()
	g.choose128()
	g.compare128()
	if g.avx512 {
		g.gather()
		g.prefetchRoutine()
	}
}

func (g *gen) narrow() {
	g.routine("narrow", "dst *int64, src *[2]uint64, misfits *uint64", "uint64")
	dst, src := g.param("dst"), g.param("src")
	zero, magnitudes, next := g.constant(0), g.constant(0), g.wideLoader(src)
	g.markingLoop(g.param("misfits"), func() {
		low, high := next()
		misfit := g.differ(g.sign(low, zero), high, zero)
		g.mark(misfit)
		low = g.choose(misfit, zero, low)
		g.move(low, g.at(dst))
		g.VORPD(g.abs(low, zero), magnitudes, magnitudes)
	})
	g.doneWith(magnitudes, g.ORQ)
}

func (g *gen) magnitudes() {
	g.routine("magnitudes", "a *int64", "uint64")
	a, zero, magnitudes := g.param("a"), g.constant(0), g.constant(0)
	g.loop(func() {
		g.VORPD(g.abs(g.load(a), zero), magnitudes, magnitudes)
	})
	g.doneWith(magnitudes, g.ORQ)
}

func (g *gen) highBits() {
	g.routine("highBits", "a *[2]uint64", "uint64")
	zero, bits, next := g.constant(0), g.constant(0), g.wideLoader(g.param("a"))
	g.loop(func() {
		_, high := next()
		g.VORPD(g.xor(high, g.sign(high, zero)), bits, bits)
	})
	g.doneWith(bits, g.ORQ)
}

// least works on |x| − 2⁶³, whose signed order is the order of the magnitudes.
func (g *gen) least() {
	g.routine("least", "a *int64", "int64")
	a, zero, top, least := g.param("a"), g.constant(0), g.constant(1<<63), g.constant(0)
	g.loop(func() {
		x := g.xor(g.abs(g.load(a), zero), top)
		g.move(g.choose(g.less(x, least), x, least), least)
	})
	g.doneWith(least, func(x, into op) {
		g.CMPQ(x, into)
		g.CMOVQLT(x, into)
	})
}

func (g *gen) binary(name string, f func(a, b op) op) {
	g.routine(name, "dst, a, b *int64", "")
	dst, a, b := g.param("dst"), g.param("a"), g.param("b")
	g.loop(func() { g.move(f(g.load(a), g.load(b)), g.at(dst)) })
	g.done()
}

// mul returns the low 64 bits of a·b. AVX2 multiplies only halves.
func (g *gen) mul(a, b op) op {
	if g.avx512 {
		return g.do(g.VPMULLQ, b, a)
	}
	cross := g.add(g.do(g.VPMULUDQ, g.shr(a, 32), b), g.do(g.VPMULUDQ, g.shr(b, 32), a))
	return g.add(g.do(g.VPMULUDQ, a, b), g.shl(cross, 32))
}

func (g *gen) compare() {
	g.routine("compare", "dst, a, b *int64, below, equal, above int64", "")
	dst, a, b := g.param("dst"), g.param("a"), g.param("b")
	below, equal, above := g.splatParam("below"), g.splatParam("equal"), g.splatParam("above")
	g.loop(func() {
		x, y := g.load(a), g.load(b)
		g.move(g.choose(g.less(x, y), below, g.choose(g.less(y, x), above, equal)), g.at(dst))
	})
	g.done()
}

func (g *gen) absolute() {
	g.routine("abs", "dst, a *int64", "")
	dst, a, zero := g.param("dst"), g.param("a"), g.constant(0)
	g.loop(func() { g.move(g.abs(g.load(a), zero), g.at(dst)) })
	g.done()
}

// choose128 works on words as they lie in memory. For each element it finds the answer
// in the lane of the high word, and copies that to the lane of the low one.
func (g *gen) choose128() {
	g.routine("choose128", "dst, a, b, yes, no *[2]uint64", "")
	dst, a, b, yes, no := g.param("dst"), g.param("a"), g.param("b"), g.param("yes"), g.param("no")
	zero := g.constant(0)
	// Flipping the top bit of the low words turns their unsigned order into signed.
	flip := g.do(g.VPUNPCKLQDQ, zero, g.constant(1<<63))
	offset := g.GP64()
	g.XORQ(offset, offset)
	at := func(p reg.Register) op { return operand.Mem{Base: p, Index: offset, Scale: 1} }
	allOnes := func(condition op) op {
		if !g.avx512 {
			return condition
		}
		v := g.vector()
		g.VPMOVM2Q(condition, v)
		return v
	}
	g.loop(func() {
		for range 2 {
			x, y := g.do(g.VXORPD, at(a), flip), g.do(g.VXORPD, at(b), flip)
			less, equal := allOnes(g.less(x, y)), allOnes(g.condition(g.VPCMPEQQ, x, y))
			less = g.or(less, g.and(equal, g.do(g.VPUNPCKLQDQ, less, less)))
			less = g.do(g.VPUNPCKHQDQ, less, less)
			g.move(g.or(g.do(g.VANDPD, at(yes), less), g.do(g.VANDNPD, at(no), less)), at(dst))
			g.ADDQ(operand.U8(8*g.lanes()), offset)
		}
	})
	g.done()
}

func (g *gen) compare128() {
	g.routine("compare128", "dst *int64, a, b *[2]uint64, below, equal, above int64", "")
	dst, nextA, nextB := g.param("dst"), g.wideLoader(g.param("a")), g.wideLoader(g.param("b"))
	below, equal, above := g.splatParam("below"), g.splatParam("equal"), g.splatParam("above")
	top := g.constant(1 << 63)
	order := func(x, y, ifEqual op) op {
		return g.choose(g.less(x, y), below, g.choose(g.less(y, x), above, ifEqual))
	}
	g.loop(func() {
		aLow, aHigh := nextA()
		bLow, bHigh := nextB()
		g.move(order(aHigh, bHigh, order(g.xor(aLow, top), g.xor(bLow, top), equal)), g.at(dst))
	})
	g.done()
}

// gather keeps a table of up to 64 words in eight registers. The low four bits of an
// index choose a word from each pair of them, and the next two choose the pair.
func (g *gen) gather() {
	g.routine("gather", "dst *int64, indices *uint32, table *int64, size int, outOfRange *uint64", "")
	dst, indices, table, size := g.param("dst"), g.param("indices"), g.param("table"), g.splatParam("size")

	// A masked load does not touch memory past the table's end.
	present := g.GP64()
	g.MOVQ(operand.I32(-1), present)
	g.BZHIQ(g.param("size"), present, present)
	var parts [8]op
	for i := range parts {
		mask := g.K()
		g.KMOVB(present.As32(), mask)
		g.SHRQ(operand.U8(8), present)
		parts[i] = g.vector()
		g.VMOVDQU64_Z(operand.Mem{Base: table, Disp: 64 * i}, mask, parts[i])
	}

	zero, sixteen, thirtyTwo := g.constant(0), g.constant(16), g.constant(32)
	g.markingLoop(g.param("outOfRange"), func() {
		index := g.do(g.VPMOVZXDQ, operand.Mem{Base: indices, Index: g.row, Scale: 4})
		var choices [4]op
		for i := range choices {
			choices[i] = g.do(g.VMOVUPD, index)
			g.VPERMI2Q(parts[2*i+1], parts[2*i], choices[i])
		}
		oddPair, upperHalf := g.condition(g.VPTESTMQ, sixteen, index), g.condition(g.VPTESTMQ, thirtyTwo, index)
		word := g.choose(upperHalf, g.choose(oddPair, choices[3], choices[2]), g.choose(oddPair, choices[1], choices[0]))
		const notLess = operand.U8(5)
		past := g.condition(g.VPCMPQ, notLess, size, index)
		g.mark(past)
		g.move(g.choose(past, zero, word), g.at(dst))
	})
	g.done()
}

func (g *gen) prefetchRoutine() {
	g.Function("prefetch")
	g.Attributes(attr.NOSPLIT)
	g.SignatureExpr("func(p uintptr, lines int)")
	p, lines := g.param("p"), g.param("lines")
	g.Label("line")
	g.PREFETCHT0(operand.Mem{Base: p})
	g.ADDQ(operand.U8(64), p)
	g.DECQ(lines)
	g.JG(operand.LabelRef("line"))
	g.RET()
}
