package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// totals emits the routines of Sum, Dot and MulWide. Each is given a length that
// is a positive multiple of its step, and at most 4,096.
func (g *gen) totals() {
	g.lanes = 8
	g.sum("sumAVX512")
	avx512{g}.dot()
	avx512{g}.mulWide()
	g.lanes = 4
	g.sum("sumAVX2")
	g.lanes = 1
	g.dotScalar()
	g.mulWideScalar()
}

// sliceRoutine starts a routine, and loads the slices that it names.
func (g *gen) sliceRoutine(name, signature string, slices map[string]reg.Register) {
	g.function(name, signature)
	for _, param := range []string{"dst", "a", "b"} {
		if r, ok := slices[param]; ok {
			g.Load(g.Param(param), r)
		}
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

// across returns the sum of every lane of v as the named result.
func (g *gen) across(add inst, v vec, result string) {
	x := g.fold(add, v).(reg.VecVirtual)
	upper := g.YMM()
	if g.lanes == 8 {
		g.VEXTRACTI64X4(operand.U8(1), x, upper)
		add(upper, x.AsY(), x.AsY())
		g.VEXTRACTI64X2(operand.U8(1), x.AsY(), upper.AsX())
	} else {
		g.VEXTRACTI128(operand.U8(1), x, upper.AsX())
	}
	add(upper.AsX(), x.AsX(), x.AsX())
	g.VPUNPCKHQDQ(x.AsX(), x.AsX(), upper.AsX())
	add(upper.AsX(), x.AsX(), x.AsX())
	b, _ := g.Return(result).Resolve()
	g.VMOVQ(x.AsX(), b.Addr)
}

// sum needs no carries: it keeps the wrapping total, and the sum of the high halves.
// An even number of flips leaves the first as it is.
func (g *gen) sum(name string) {
	g.sliceRoutine(name, "func(a *uint64, n int, flip uint64) (total, high uint64)", map[string]reg.Register{"a": rA})
	arg, _ := g.Param("flip").Resolve()
	flip, zero := g.splat(arg.Addr), g.constant(0)
	g.width = 4
	total, high := g.copy(zero), g.copy(zero)
	g.repeat("loop", 4*g.lanes, func() {
		x := g.load(rA)
		g.onto(total, g.VPADDQ, x, total)
		g.onto(high, g.VPADDQ, g.shr(g.xor(x, flip), 32), high)
	})
	g.width = 1
	g.across(g.VPADDQ, total, "total")
	g.across(g.VPADDQ, high, "high")
	g.VZEROUPPER()
	g.RET()
}

// dot finds the sum exactly modulo 2¹⁰⁴, as low + mid·2⁵², and roughly in doubles.
// Modulo 2¹⁰⁴ a signed factor is its low limb plus its arithmetic shift times 2⁵².
// The 4,096 terms of low cannot wrap, and mid may.
func (g avx512) dot() {
	g.sliceRoutine("dotAVX512", "func(a, b *uint64, n int, signed bool) (low, mid uint64, rough float64)", map[string]reg.Register{"a": rA, "b": rB})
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

var mulWideSlices = map[string]reg.Register{"dst": rDst, "a": rA, "b": rB}

// mulWide sums the product in three columns of 52-bit limbs. The lowest is a single
// term, so it carries nothing.
func (g avx512) mulWide() {
	g.sliceRoutine("mulWideAVX512", mulWideSignature, mulWideSlices)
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
	g.sliceRoutine("dotAMD64", "func(a, b *uint64, n int, signed bool) (lo, hi, top uint64)", map[string]reg.Register{"a": rA, "b": rB})
	sums, lift := [2][]op{{reg.RCX, reg.RDI, reg.R10}, {reg.R11, reg.R12, reg.R13}}, reg.R14
	for _, sum := range sums {
		chain(g.XORQ, g.XORQ, sum, sum)
	}
	g.MOVQ(operand.U64(1<<63), lift)
	g.loopPerSign(4, func(signed bool) {
		for i := range 4 {
			if g.wholeProduct(i, signed); signed {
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
	g.sliceRoutine("mulWideAMD64", mulWideSignature, mulWideSlices)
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
