package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The registers of every routine that works on a job. Scalar loops have no use
// for the last four in these roles.
var (
	rJob, rIndex, rEnd = reg.RAX, reg.R9, reg.RBX
	rDst, rA, rB       = reg.RDI, reg.RSI, reg.R8
	rD, rRule          = reg.R10, reg.R11
	rLast, rTemp       = reg.RCX, reg.RDX
)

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

func plan(name string) operand.Mem { return field(rJob, "job_plan+plan_"+name) }

func rule(name string) operand.Mem { return field(rRule, "rule_"+name) }

// threshold addresses a term of the rule, for results of one sign.
func threshold(sense, name string, negative int) operand.Mem {
	return rule(fmt.Sprintf("%s+%d*threshold__size+threshold_%s", sense, negative, name))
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
	g.function(name, "func(j *job, from, to int) int", "job")
	g.Load(g.Param("j"), rJob)
	g.Load(g.Param("from"), rIndex)
	g.Load(g.Param("to"), rEnd)
	g.MOVQ(field(rJob, "job_dst"), rDst)
	g.MOVQ(field(rJob, "job_a"), rA)
	if s.b {
		g.MOVQ(field(rJob, "job_b"), rB)
	}
	if s.d {
		g.MOVQ(field(rJob, "job_d"), rD)
	}
	g.MOVQ(plan("rule"), rRule)
	for i, v := range variants {
		g.Label(v.label("start"))
		if i+1 < len(variants) {
			g.CMPB(plan("variant"), operand.U8(map[variant]int{floor: 0, biased: 1, unsigned: 2}[v]))
			g.JHI(label(variants[i+1].label("start")))
		}
		loop(v)
	}
	g.Label("done")
	g.Store(rIndex, g.ReturnIndex(0))
	if g.lanes > 1 {
		g.VZEROUPPER()
	}
	g.RET()
}

// A formula emits its constants, and returns what emits the body of its loop.
type formula func(v variant, s shape) (body func() (result vec))

// vectorLoop emits a loop over width whole vectors at a time. It falls through
// when too few elements are left, or check finds a lane that breaks a guard.
func (g *gen) vectorLoop(name string, width int, body func() vec, check func(), store inst) {
	step := width * g.lanes
	g.LEAQ(operand.Mem{Base: rEnd, Disp: -step}, rLast)
	g.CMPQ(rIndex, rLast)
	g.JGT(label(name + "End"))
	g.Label(name)
	g.width, g.guards = width, nil
	result := body()
	if g.guards != nil {
		check()
		g.JNE(label(name + "End"))
	}
	g.onto(g.elements(rDst), store, result)
	g.width = 1
	g.ADDQ(operand.U8(step), rIndex)
	g.CMPQ(rIndex, rLast)
	g.JLE(label(name))
	g.Label(name + "End")
}
