package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The registers of every routine that works on a job. Scalar loops have no use
// for the last seven in these roles.
var (
	rJob, rIndex, rEnd = reg.RAX, reg.R9, reg.RBX
	rDst, rA, rB       = reg.RDI, reg.RSI, reg.R8
	rD, rRule          = reg.R10, reg.R11
	rLast, rTemp       = reg.RCX, reg.RDX
	rInspect           = reg.R14
	rStream, rDetour   = reg.R12, reg.R13
)

// readAhead is how far, in bytes, a streaming loop prefetches.
const readAhead = 2048

// A variant is one of a routine's loops; see the constants of the same names in
// package widemath.
type variant string

const (
	floor    variant = "Floor"
	biased   variant = "Biased"
	unsigned variant = "Unsigned"
	signed   variant = "Signed"
)

func (v variant) lean() bool { return v == floor || v == biased }

func (v variant) label(name string) string { return name + string(v) }

// A shape says which operands of a·b/d are slices.
type shape struct{ b, d bool }

func job(name string) operand.Mem { return field(rJob, "job_"+name) }

func rule(name string) operand.Mem { return field(rRule, "rule_"+name) }

// threshold addresses a term of the rule, for results of one sign.
func threshold(name string, negative int) operand.Mem {
	return rule(fmt.Sprintf("by+%d*threshold__size+threshold_%s", negative, name))
}

func element(slice reg.Register) operand.Mem {
	return operand.Mem{Base: slice, Index: rIndex, Scale: 8}
}

// elements addresses the vectors in flight.
func (g *gen) elements(slice reg.Register) vec {
	v := make(vec, g.width)
	for i := range v {
		v[i] = element(slice).Offset(8 * g.lanes * i)
	}
	return v
}

// jobRoutine emits a routine with one loop for each variant, in rising order.
// A loop leaves by the label done.
func (g *gen) jobRoutine(name string, s shape, variants []variant, loop func(variant)) {
	if g.lanes > 1 {
		g.function(name, "func(j *job, from, to int) int", "job")
	} else {
		g.function(name, "func(j *job, from, to int, p *scalarPlan) int", "job", "scalarPlan")
	}
	g.Load(g.Param("j"), rJob)
	g.Load(g.Param("from"), rIndex)
	g.Load(g.Param("to"), rEnd)
	g.MOVQ(job("dst"), rDst)
	g.MOVQ(job("a"), rA)
	if g.inputs = []reg.Register{rA}; s.b {
		g.MOVQ(job("b"), rB)
		g.inputs = append(g.inputs, rB)
	}
	if s.d {
		g.MOVQ(job("d"), rD)
		g.inputs = append(g.inputs, rD)
	}
	g.MOVQ(job("rule"), rRule)
	if g.lanes > 1 {
		g.MOVQ(rule("even"), rInspect)
		g.ORQ(rule("exact"), rInspect)
		g.Comment("Stream if the job asks for it and dst is aligned.")
		g.LEAQ(element(rDst), rTemp)
		g.XORL(reg.R12L, reg.R12L)
		g.TESTQ(operand.I32(8*g.lanes-1), rTemp)
		g.SETEQ(reg.R12B)
		g.ANDB(job("stream"), reg.R12B)
	}
	for i, v := range variants {
		g.Label(v.label("start"))
		if i+1 < len(variants) {
			g.CMPB(job("variant"), operand.U8(map[variant]int{floor: 0, biased: 1, unsigned: 2}[v]))
			g.JHI(label(variants[i+1].label("start")))
		}
		loop(v)
	}
	g.Label("done")
	g.Store(rIndex, g.ReturnIndex(0))
	if g.lanes > 1 {
		g.TESTQ(rStream, rStream)
		g.JEQ(label("ordered"))
		g.SFENCE()
		g.Label("ordered")
		g.VZEROUPPER()
	}
	g.RET()
}

// A formula emits its constants, and returns what emits the body of its loop.
type formula func(v variant, s shape) (body func() (result vec))

func (g *gen) load(slice reg.Register) vec {
	if g.mask != nil {
		return g.do(of3(g.VMOVDQU64_Z), g.elements(slice), vec{g.mask})
	}
	return g.do(g.move, g.elements(slice))
}

// The modes that inspect the remainder, Exact and HalfEven, are also those whose
// bias does not depend on the sign. So each job skips one kind of step or the
// other, by a jump that is always predicted.
func (g *gen) ifInspecting(steps func()) {
	g.TESTQ(rInspect, rInspect)
	g.unless(g.JEQ, steps)
}

func (g *gen) ifBiasing(steps func()) {
	g.TESTQ(rInspect, rInspect)
	g.unless(g.JNE, steps)
}

// enforce jumps to miss if a guard is broken. check sets the zero flag if the
// guards that it is given hold.
func (g *gen) enforce(check func([]guard), miss op) {
	var always, exact []guard
	for _, c := range g.guards {
		if c.exact {
			exact = append(exact, c)
		} else {
			always = append(always, c)
		}
	}
	if always != nil {
		check(always)
		g.JNE(miss)
	}
	if exact != nil {
		g.TESTQ(rInspect, rInspect)
		g.unless(g.JPL, func() {
			check(exact)
			g.JNE(miss)
		})
	}
}

// vectorLoop emits a loop over width whole vectors at a time. It falls through
// when too few elements are left, or check finds a lane that breaks a guard.
//
// A shortcut is a quicker body for common operands. Where its guards break, body
// runs for a detour: one turn, and four times as many after each miss in a row.
func (g *gen) vectorLoop(name string, width int, shortcut, body func() vec, check func([]guard)) {
	step, end := width*g.lanes, label(name+"End")
	turn := func(name string, body func() vec, miss op) {
		g.width, g.guards = width, nil
		result := body()
		g.enforce(check, miss)
		if width > 1 {
			g.TESTQ(rStream, rStream)
			g.JEQ(label(name + "Cached"))
			g.onto(g.elements(rDst), of2(g.VMOVNTDQ), result)
			for _, slice := range g.inputs { // which come from memory too; this cannot fault
				for line := 0; line < 8*step; line += 64 {
					g.PREFETCHT0(element(slice).Offset(readAhead + line))
				}
			}
			g.JMP(label(name + "Stored"))
			g.Label(name + "Cached")
		}
		g.onto(g.elements(rDst), g.move, result)
		g.Label(name + "Stored")
		g.width = 1
		g.ADDQ(operand.U8(step), rIndex)
		g.CMPQ(rIndex, rLast)
	}
	g.LEAQ(operand.Mem{Base: rEnd, Disp: -step}, rLast)
	g.CMPQ(rIndex, rLast)
	g.JGT(end)
	if shortcut == nil {
		g.Label(name)
		turn(name, body, end)
		g.JLE(label(name))
	} else {
		g.Label(name + "Hit")
		g.MOVQ(operand.U32(1), rDetour)
		g.Label(name + "Shortcut")
		turn(name+"Shortcut", shortcut, label(name+"Miss"))
		g.JLE(label(name + "Hit"))
		g.JMP(end)
		g.Label(name + "Miss")
		g.MOVQ(rDetour, rTemp)
		g.SHLQ(operand.U8(2), rDetour)
		g.Label(name)
		turn(name, body, end)
		g.JGT(end)
		g.DECQ(rTemp)
		g.JNE(label(name))
		g.JMP(label(name + "Shortcut"))
	}
	g.Label(name + "End")
}

// rootRule returns what rounds the root of a by the job's rule, from an estimate t
// and a conversion to the nearest integer. u ≤ 2³², and 2³² squares to 0 in VPMULUDQ,
// as it should modulo 2⁶⁴.
func (g *gen) rootRule(v variant) func(a, t vec, nearest func(vec) vec) vec {
	if v == floor {
		return func(a, t vec, nearest func(vec) vec) vec {
			u := nearest(t)
			return g.sub(u, g.shr(g.sub(a, g.do(g.VPMULUDQ, u, u)), 63))
		}
	}
	lead, gap, up := g.splat(rule("lead")), g.splat(rule("gap")), g.splat(rule("up"))
	half := g.sub(g.constant(0), g.splat(rule("half")))
	return func(a, t vec, nearest func(vec) vec) vec {
		a = g.sub(a, gap)
		u := nearest(g.do(g.VADDPD, lead, t))
		a = g.add(a, g.and(half, u))
		rem := g.sub(a, g.do(g.VPMULUDQ, u, u))
		g.needExact(math.MaxUint64, rem)
		return g.sub(g.add(u, up), g.shr(rem, 63))
	}
}
