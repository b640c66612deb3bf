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

// scalarLoop repeats body, unrolled. It is given an element's offset and where
// to go to stop there, and returns the result.
func (g *gen) scalarLoop(v variant, unroll int, body func(offset int, stop op) op) {
	g.SUBQ(operand.U8(unroll), rEnd)
	g.JMP(label(v.label("test")))
	g.Label(v.label("unrolled"))
	for i := range unroll {
		g.MOVQ(body(8*i, label(v.label("stop"+string(rune('0'+i))))), element(rDst).Offset(8*i))
	}
	g.ADDQ(operand.U8(unroll), rIndex)
	g.Label(v.label("test"))
	g.CMPQ(rIndex, rEnd)
	g.JLE(label(v.label("unrolled")))
	g.ADDQ(operand.U8(unroll), rEnd)
	g.Label(v.label("single"))
	g.CMPQ(rIndex, rEnd)
	g.JGE(label("done"))
	g.MOVQ(body(0, label("done")), element(rDst))
	g.INCQ(rIndex)
	g.JMP(label(v.label("single")))
	for i := unroll - 1; i >= 0; i-- {
		if g.Label(v.label("stop" + string(rune('0'+i)))); i > 0 {
			g.INCQ(rIndex)
		}
	}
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
	plan := reg.RAX
	ratio := func(name string) operand.Mem { return field(plan, "scalarPlan_ratio+fixedRatio_"+name) }
	x, q, f, t, top := reg.RDX, reg.RCX, reg.R10, reg.R12, reg.R13
	hi, notTie, exact := reg.R8, reg.R14, reg.R11
	if !v.lean() {
		g.MOVQ(rule("even"), notTie)
		g.NOTQ(notTie)
		g.MOVQ(rule("exact"), exact)
	}
	g.Load(g.Param("p"), plan)
	g.MOVQ(ratio("hi"), hi)
	g.scalarLoop(v, 4, func(offset int, stop op) op {
		g.MOVQ(element(rA).Offset(offset), x)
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
		g.JHI(stop)
		g.Comment("q:f = x·F + addQ:addF")
		g.MULXQ(ratio("lo"), t, t)
		g.MULXQ(hi, f, q)
		g.IMULQ(ratio("whole"), x)
		g.ADDQ(t, f)
		g.ADCQ(x, q)
		g.ADDQ(addF, f)
		g.ADCQ(addQ, q)
		if !v.lean() {
			g.TESTQ(exact, f)
			g.JNE(stop)
			g.clearIfZero(f, q, notTie, t)
		}
		return q
	})
}

func (g *gen) scalarMulDiv(v variant) {
	hi, lo, q, f, plan, d := reg.RDX, reg.RAX, reg.R12, reg.R13, reg.R14, reg.R11
	reciprocal := func(name string) operand.Mem { return field(plan, "scalarPlan_reciprocal+reciprocal_"+name) }
	absD, notTie, exact := reg.R10, g.AllocLocal(8), g.AllocLocal(8)
	if !v.lean() {
		g.MOVQ(job("tie"), q)
		g.NOTQ(q)
		g.MOVQ(q, notTie)
		g.MOVQ(rule("exact"), q)
		g.MOVQ(q, exact)
	}
	g.MOVQ(job("absD"), absD)
	g.Load(g.Param("p"), plan)
	g.MOVQ(reciprocal("shift"), reg.RCX)
	g.MOVQ(reciprocal("d"), d)
	// The divider works beside the multipliers, so where it is fast it takes the
	// last element of each turn.
	unroll := map[bool]int{true: 3, false: 2}[v.lean()]
	g.scalarLoop(v, unroll, func(offset int, stop op) op {
		g.MOVQ(element(rA).Offset(offset), lo)
		if v == signed {
			g.IMULQ(element(rB).Offset(offset))
			g.MOVQ(hi, q)
			g.SHRQ(operand.U8(63), q)
			g.ADDQ(reciprocal("addLo").Idx(q, 8), lo)
			g.ADCQ(reciprocal("addHi"), hi)
		} else {
			g.MULQ(element(rB).Offset(offset))
			g.ADDQ(reciprocal("addLo"), lo)
			g.ADCQ(operand.U8(0), hi)
		}
		g.CMPQ(hi, absD)
		g.JCC(stop)
		divided := v.label("divided")
		if offset == 8*(unroll-1) {
			g.CMPB(field(plan, "scalarPlan_fastDivider"), operand.U8(0))
			g.unless(g.JEQ, func() {
				g.DIVQ(absD)
				g.MOVQ(lo, q)
				g.MOVQ(hi, lo)
				g.JMP(label(divided))
			})
		}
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
		} else {
			g.MOVQ(lo, hi)
			g.SUBQ(d, hi)
			g.CMOVQCC(hi, lo)
		}
		g.SBBQ(operand.I8(-1), q)
		if offset == 8*(unroll-1) {
			g.Label(divided)
		}
		if v.lean() {
			return q
		}
		g.TESTQ(lo, exact)
		g.JNE(stop)
		g.clearIfZero(lo, q, notTie, hi)
		if v == signed {
			g.XORQ(reciprocal("flip"), q)
			g.SUBQ(reciprocal("sign"), q)
			g.JOS(stop)
		}
		return q
	})
}
