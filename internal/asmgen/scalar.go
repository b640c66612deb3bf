package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// scalarLoops emits the loops for a constant divisor that take operands of any
// size. They follow their generic twins step by step, and the proofs stand there.
func (g *gen) scalarLoops() {
	g.lanes = 1
	g.jobRoutine("mulRatioBMI2", shape{}, []variant{biased, signed}, g.scalarRatio)
	g.jobRoutine("mulDivBMI2", shape{b: true}, []variant{biased, unsigned, signed}, g.scalarMulDiv)
}

// scalarLoop repeats body, which returns the element's result. The range is not empty.
func (g *gen) scalarLoop(v variant, body func() op) {
	g.Label(v.label("loop"))
	g.MOVQ(body(), element(rDst))
	g.INCQ(rIndex)
	g.CMPQ(rIndex, rEnd)
	g.JLT(label(v.label("loop")))
	g.JMP(label("done"))
}

// clearIfZero takes the tie bit out of q if rem is zero.
func (g *gen) clearIfZero(rem, q, notTie, temp op) {
	g.MOVQ(q, temp)
	g.ANDQ(notTie, temp)
	g.TESTQ(rem, rem)
	g.CMOVQEQ(temp, q)
}

func (g *gen) scalarRatio(v variant) {
	ratio := func(name string) operand.Mem { return plan("ratio+fixedRatio_" + name) }
	x, q, f, t, top := reg.RDX, reg.RCX, reg.R10, reg.R12, reg.R13
	notTie, exact := reg.R14, reg.R11
	hi, lo := op(reg.R8), op(ratio("lo"))
	g.MOVQ(ratio("hi"), hi)
	if v.lean() {
		lo = reg.R14
		g.MOVQ(ratio("lo"), lo)
	} else {
		g.MOVQ(rule("even"), notTie)
		g.NOTQ(notTie)
		g.MOVQ(rule("exact"), exact)
	}
	g.scalarLoop(v, func() op {
		g.MOVQ(element(rA), x)
		addF, addQ := op(ratio("addF")), op(operand.U8(0))
		if v.lean() {
			g.CMPQ(x, ratio("span"))
		} else {
			g.MOVQ(ratio("offset"), t)
			g.ADDQ(x, t)
			g.MOVQ(x, top)
			g.SHRQ(operand.U8(63), top)
			addF, addQ = ratio("addF").Idx(top, 8), ratio("addQ").Idx(top, 8)
			g.CMPQ(t, ratio("span"))
		}
		g.JHI(label("done"))
		g.Comment("q:f = x·F + addQ:addF")
		g.MULXQ(lo, t, t)
		g.MULXQ(hi, f, q)
		g.IMULQ(ratio("whole"), x)
		g.ADDQ(t, f)
		g.ADCQ(x, q)
		g.ADDQ(addF, f)
		g.ADCQ(addQ, q)
		if !v.lean() {
			g.TESTQ(exact, f)
			g.JNE(label("done"))
			g.clearIfZero(f, q, notTie, t)
		}
		return q
	})
}

func (g *gen) scalarMulDiv(v variant) {
	reciprocal := func(name string) operand.Mem { return plan("reciprocal+reciprocal_" + name) }
	hi, lo, q, f, sign, d := reg.RDX, reg.R10, reg.R12, reg.R13, reg.R14, reg.R11
	notTie, exact := g.AllocLocal(8), g.AllocLocal(8)
	if !v.lean() {
		g.MOVQ(plan("tie"), q)
		g.NOTQ(q)
		g.MOVQ(q, notTie)
		g.MOVQ(rule("exact"), q)
		g.MOVQ(q, exact)
	}
	g.MOVQ(reciprocal("shift"), reg.RCX)
	g.MOVQ(reciprocal("d"), d)
	g.scalarLoop(v, func() op {
		bias := plan("bias")
		g.MOVQ(element(rA), hi)
		if v == signed {
			g.MOVQ(element(rB), lo)
			g.MOVQ(plan("sign"), sign)
			for _, x := range []op{hi, lo} {
				g.XORQ(x, sign)
				g.MOVQ(x, q)
				g.NEGQ(q)
				g.CMOVQPL(q, x)
			}
			g.SHRQ(operand.U8(63), sign)
			bias = bias.Idx(sign, 8)
			g.MULXQ(lo, lo, hi)
		} else {
			g.MULXQ(element(rB), lo, hi)
		}
		g.ADDQ(bias, lo)
		g.ADCQ(operand.U8(0), hi)
		g.CMPQ(hi, plan("absD"))
		g.JCC(label("done"))
		g.SHLQ(reg.CL, lo, hi)
		g.SHLXQ(reg.RCX, lo, lo)

		g.Comment("q:f = hi·v + hi:lo + 2⁶⁴, and lo becomes the remainder")
		g.MULXQ(reciprocal("v"), f, q)
		g.INCQ(hi)
		g.ADDQ(lo, f)
		g.ADCQ(hi, q)
		g.MOVQ(q, hi)
		g.IMULQ(d, hi)
		g.SUBQ(hi, lo)
		g.LEAQ(operand.Mem{Base: lo, Index: d, Scale: 1}, hi)
		g.CMPQ(f, lo)
		g.CMOVQCS(hi, lo)
		g.SBBQ(operand.U8(0), q)
		if v.lean() {
			g.CMPQ(lo, d)
			g.SBBQ(operand.I8(-1), q)
			return q
		}
		g.MOVQ(lo, hi)
		g.SUBQ(d, hi)
		g.CMOVQCC(hi, lo)
		g.SBBQ(operand.I8(-1), q)
		g.TESTQ(lo, exact)
		g.JNE(label("done"))
		g.clearIfZero(lo, q, notTie, hi)
		if v == signed {
			g.MOVQ(q, hi)
			g.NEGQ(hi)
			g.TESTQ(q, q)
			g.JMI(label("done"))
			g.TESTQ(sign, sign)
			g.CMOVQNE(hi, q)
		}
		return q
	})
}
