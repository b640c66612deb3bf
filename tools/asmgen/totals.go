package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// totals emits the routines of Sum, Dot and MulWide. Each is given a length that
// is a positive multiple of its step, and at most a chunk of elements.
func (g *gen) totals() {
	for _, t := range vectorTargets {
		g.on(t).sum()
	}
	g.on(avx512Target).dot()
	g.on(avx512Target).mulWide()
	g.dotScalar()
	g.mulWideScalar()
}

// sliceRoutine starts a routine, and loads n and the slices that it names.
func (g *gen) sliceRoutine(name, signature string, slices ...string) {
	registers := map[string]reg.Register{"dst": rDst, "sums": rDst, "a": rA, "b": rB}
	g.function(name, signature, "wordSums")
	for _, slice := range slices {
		g.Load(g.Param(slice), registers[slice])
	}
	g.Load(g.Param("n"), rEnd)
	g.XORQ(rIndex, rIndex)
}

func (g *gen) repeat(name string, step int, body func()) {
	g.Label(name)
	body()
	g.ADDQ(operand.U8(step), rIndex)
	g.CMPQ(rIndex, rEnd)
	g.JLT(label(name))
}

// loopPerSign emits a loop for each value of the argument signed.
func (g *gen) loopPerSign(step int, body func(signed bool)) {
	g.Load(g.Param("signed"), reg.AL)
	g.TESTB(reg.AL, reg.AL)
	g.JNE(label("signed"))
	g.repeat("unsigned", step, func() { body(false) })
	g.JMP(label("done"))
	g.repeat("signed", step, func() { body(true) })
	g.Label("done")
}

// byParity returns a register of two words: the sums of the even and of the odd lanes of v.
func (g *gen) byParity(add inst, v vec) op {
	x := g.fold(add, v)[0].(reg.VecVirtual)
	upper := g.YMM()
	if g.hasMasks {
		g.VEXTRACTI64X4(operand.U8(1), x, upper)
		add(upper, x.AsY(), x.AsY())
		g.VEXTRACTI64X2(operand.U8(1), x.AsY(), upper.AsX())
	} else {
		g.VEXTRACTI128(operand.U8(1), x, upper.AsX())
	}
	add(upper.AsX(), x.AsX(), x.AsX())
	return x.AsX()
}

// across returns the sum of every lane of v as the named result.
func (g *gen) across(add inst, v vec, result string) {
	x, odd := g.byParity(add, v), g.XMM()
	g.VPUNPCKHQDQ(x, x, odd)
	add(odd, x, x)
	g.VMOVQ(x, address(g.Return(result)))
}

// sum fills a wordSums (§6.1). Each parity has an even number of words, so their flips leave
// the wrapped sum as it is.
func (g *gen) sum() {
	g.sliceRoutine("sum"+g.suffix, "func(sums *wordSums, a *uint64, n int, flipEven, flipOdd uint64)", "sums", "a")
	flip := g.do(g.VPUNPCKLQDQ, g.splat(address(g.Param("flipOdd"))), g.splat(address(g.Param("flipEven"))))
	g.width = 4
	wrapped, upper := g.zero(), g.zero()
	g.repeat("loop", g.width*g.lanes, func() {
		x := g.load(rA)
		g.onto(wrapped, g.VPADDQ, x, wrapped)
		g.onto(upper, g.VPADDQ, g.shr(g.xor(x, flip), 32), upper)
	})
	g.width = 1
	g.move(g.byParity(g.VPADDQ, wrapped), field(rDst, "wordSums_wrapped"))
	g.move(g.byParity(g.VPADDQ, upper), field(rDst, "wordSums_upper"))
	g.VZEROUPPER()
	g.RET()
}

// dot finds the sum exactly modulo 2¹⁰⁴, as low + mid·2⁵², and roughly in doubles (§6.2).
// Modulo 2¹⁰⁴ a signed factor is its low limb plus its arithmetic shift times 2⁵².
// low sums limbs of 52 bits and must not wrap, which is why a chunk has at most 2¹² elements.
// mid may wrap.
func (g *gen) dot() {
	g.sliceRoutine("dotAVX512", "func(a, b *uint64, n int, signed bool) (low, mid uint64, rough float64)", "a", "b")
	g.inAnyMode["dotAVX512"] = true // §6.2
	g.width = 2
	low, mid, rough := g.zero(), [3]vec{g.zero(), g.zero(), g.zero()}, g.zero()
	g.loopPerSign(16, func(signed bool) {
		shift, convert := g.VPSRLQ, g.VCVTUQQ2PD
		if signed {
			shift, convert = g.VPSRAQ, g.VCVTQQ2PD
		}
		a, b := g.load(rA), g.load(rB)
		g.lo52(low, a, b)
		g.hi52(mid[0], a, b)
		g.lo52(mid[1], g.do(shift, imm(52), a), b)
		g.lo52(mid[2], a, g.do(shift, imm(52), b))
		g.onto(rough, g.VFMADD231PD, g.do(convert, a), g.do(convert, b))
	})
	g.width = 1
	g.across(g.VPADDQ, low, "low")
	g.across(g.VPADDQ, append(append(mid[0], mid[1]...), mid[2]...), "mid")
	g.across(g.VADDPD, rough, "rough")
	g.VZEROUPPER()
	g.RET()
}

const mulWideSignature = "func(dst, a, b *uint64, n int, signed bool)"

// mulWide sums the product in three columns of 52-bit limbs. The lowest is a single
// term, so it carries nothing.
func (g *gen) mulWide() {
	g.sliceRoutine("mulWideAVX512", mulWideSignature, "dst", "a", "b")
	weave := [2]vec{
		g.do(g.move, vec{g.table("weaveLow", 0, 8, 1, 9, 2, 10, 3, 11)}),
		g.do(g.move, vec{g.table("weaveHigh", 4, 12, 5, 13, 6, 14, 7, 15)}),
	}
	g.width = 2
	g.loopPerSign(16, func(signed bool) {
		a, b := g.load(rA), g.load(rB)
		aTop, bTop := g.shr(a, 52), g.shr(b, 52)
		mid := g.lo52(g.lo52(g.mulHi(a, b), a, bTop), aTop, b)
		top := g.hi52(g.hi52(g.do(g.VPMULUDQ, aTop, bTop), a, bTop), aTop, b)
		lo, hi := g.lo52(g.shl(mid, 52), a, b), g.add(g.shr(mid, 12), g.shl(top, 40))
		if signed {
			for _, pair := range [][2]vec{{a, b}, {b, a}} {
				g.where(of2(g.VPMOVQ2M), pair[:1], func(i int, k op) { g.VPSUBQ(pair[1][i], hi[i], k, hi[i]) })
			}
		}
		halves := [2]vec{g.onto(g.copy(lo), g.VPERMT2Q, hi, weave[0]), g.onto(lo, g.VPERMT2Q, hi, weave[1])}
		for i := range 4 {
			g.move(halves[i%2][i/2], operand.Mem{Base: rDst, Disp: 64 * i})
		}
		g.ADDQ(operand.U32(256), rDst)
	})
	g.width = 1
	g.VZEROUPPER()
	g.RET()
}

// wholeProduct multiplies one pair of elements into DX:AX.
func (g *gen) wholeProduct(i int, signed bool) {
	g.MOVQ(element(rA).Offset(8*i), reg.RAX)
	if signed {
		g.IMULQ(element(rB).Offset(8 * i))
	} else {
		g.MULQ(element(rB).Offset(8 * i))
	}
}

// dotScalar keeps two sums. A signed product is lifted by 2¹²⁷ to make it unsigned,
// and an even number of those come off the top word.
func (g *gen) dotScalar() {
	g.sliceRoutine("dotAMD64", "func(a, b *uint64, n int, signed bool) (lo, hi, top uint64)", "a", "b")
	sums, lift := [2][]op{{reg.RCX, reg.RDI, reg.R10}, {reg.R11, reg.R12, reg.R13}}, reg.R14
	for _, sum := range sums {
		chain(g.XORQ, g.XORQ, sum, sum)
	}
	g.MOVQ(operand.U64(1<<63), lift)
	g.loopPerSign(4, func(signed bool) {
		for i := range 4 {
			g.wholeProduct(i, signed)
			if signed {
				g.XORQ(lift, reg.RDX)
			}
			chain(g.ADDQ, g.ADCQ, []op{reg.RAX, reg.RDX, operand.U8(0)}, sums[i%2])
		}
		if signed {
			g.SUBQ(operand.U8(2), sums[0][2])
		}
	})
	chain(g.ADDQ, g.ADCQ, sums[1], sums[0])
	for i, w := range sums[0] {
		g.Store(w.(reg.Register), g.ReturnIndex(i))
	}
	g.RET()
}

func (g *gen) mulWideScalar() {
	g.sliceRoutine("mulWideAMD64", mulWideSignature, "dst", "a", "b")
	g.loopPerSign(4, func(signed bool) {
		for i := range 4 {
			g.wholeProduct(i, signed)
			g.MOVQ(reg.RAX, operand.Mem{Base: rDst, Disp: 16 * i})
			g.MOVQ(reg.RDX, operand.Mem{Base: rDst, Disp: 16*i + 8})
		}
		g.ADDQ(operand.U8(64), rDst)
	})
	g.RET()
}
