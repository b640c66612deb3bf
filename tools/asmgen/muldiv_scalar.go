package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ratioBMI2 emits the twin of ratioGeneric, whose proof stands on ratioPlan (§2.1).
func (g *gen) ratioBMI2() {
	g.function("mulRatioBMI2", "func(j *mulDivJob, p *ratioPlan, from, to int) int", "mulDivJob", "ratioPlan")
	g.Load(g.Param("j"), rJob)
	g.Load(g.Param("from"), rIndex)
	g.Load(g.Param("to"), rEnd)
	g.MOVQ(job("dst"), rDst)
	g.MOVQ(job("a"), rA)
	g.CMPB(job("variant"), operand.U8(biased))
	g.JHI(label(signed.label("start")))
	g.ratioLoop(biased)
	g.Label(signed.label("start"))
	g.ratioLoop(signed)
	g.Label("done")
	g.Store(rIndex, g.ReturnIndex(0))
	g.RET()
}

func (g *gen) ratioLoop(v variant) {
	plan := rJob // once the job has been read
	ratio := func(name string) operand.Mem { return field(plan, "ratioPlan_"+name) }
	x, q, f, temp, top := reg.RDX, reg.RCX, reg.R10, reg.R12, reg.R13
	hi, keep, exact := reg.R8, reg.R14, reg.R11
	if !v.dropsRemainder() {
		g.MOVQ(job("rule"), rRule)
		g.MOVQ(rule("even"), keep)
		g.NOTQ(keep)
		g.MOVQ(rule("exact"), exact)
	}
	g.Load(g.Param("p"), plan)
	g.MOVQ(ratio("hi"), hi)
	g.unrolledLoop(v, 4, func(offset int, stop op) op {
		g.MOVQ(element(rA).Offset(offset), x)
		addF, addQ := op(ratio("addF")), op(operand.U8(0))
		if v.dropsRemainder() {
			g.CMPQ(x, ratio("span"))
		} else {
			g.MOVQ(ratio("offset"), temp)
			g.ADDQ(x, temp)
			g.MOVQ(x, top)
			g.SHRQ(operand.U8(63), top)
			addF, addQ = ratio("addF").Idx(top, 8), ratio("addQ").Idx(top, 8)
			g.CMPQ(temp, ratio("span"))
		}
		g.JHI(stop)
		g.Comment("q:f = x·F + addQ:addF")
		g.MULXQ(ratio("lo"), temp, temp)
		g.MULXQ(hi, f, q)
		g.IMULQ(ratio("whole"), x)
		g.ADDQ(temp, f)
		g.ADCQ(x, q)
		g.ADDQ(addF, f)
		g.ADCQ(addQ, q)
		if !v.dropsRemainder() {
			g.TESTQ(exact, f)
			g.JNE(stop)
			g.Comment("Break a tie.")
			g.MOVQ(q, temp)
			g.ANDQ(keep, temp)
			g.TESTQ(f, f)
			g.CMOVQEQ(temp, q)
		}
		return q
	})
}

// unrolledLoop repeats body. That is given an element's offset and where to go to stop there,
// and returns the result.
func (g *gen) unrolledLoop(v variant, unroll int, body func(offset int, stop op) op) {
	stop := func(i int) string { return v.label(fmt.Sprint("stop", i)) }
	g.SUBQ(operand.U8(unroll), rEnd)
	g.JMP(label(v.label("test")))
	g.Label(v.label("unrolled"))
	for i := range unroll {
		g.MOVQ(body(8*i, label(stop(i))), element(rDst).Offset(8*i))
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

	for i := unroll - 1; i > 0; i-- { // each stop falls through to the one before
		g.Label(stop(i))
		g.INCQ(rIndex)
	}
	g.Label(stop(0))
	g.JMP(label("done"))
}
