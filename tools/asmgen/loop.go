package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The registers of every vector routine that works on a job.
var (
	rJob, rRule      = reg.RAX, reg.R11
	rDst, rA, rB, rD = reg.RDI, reg.RSI, reg.R8, reg.R10

	rIndex, rEnd = reg.R9, reg.RBX // in words of the widest slice
	rLast        = reg.RCX         // the last index at which a turn fits
	rTemp        = reg.RDX
	rInspect     = reg.R14 // not zero in the modes that inspect the remainder, and negative in Exact
	rScratch     = reg.R12 // see spill
	rPlan        = reg.R13 // until the loop starts, and then rBackOff
	rBackOff     = reg.R13
)

const cacheLine = 64

// A variant is one of a routine's loops. They match the constants in package widemath.
type variant int

const (
	floor variant = iota
	biased
	unsigned
	signed
)

// dropsRemainder reports whether the loop never looks at a remainder.
func (v variant) dropsRemainder() bool { return v <= biased }

func (v variant) label(name string) string {
	return name + [...]string{"Floor", "Biased", "Unsigned", "Signed"}[v]
}

// A shape says which operands of a·b/d are slices, besides a.
type shape struct{ b, d bool }

// A formula emits its constants, and returns what emits the body of its loop. The body
// returns the vectors to store, in their order in memory.
type formula func(v variant, s shape) (body func() vec)

// A routine describes an elementwise vector routine.
type routine struct {
	name      string // the target's suffix is added
	job, plan string // the Go types of its first arguments; plan may be empty
	shape     shape
	width     int       // vectors in flight
	variants  []variant // rising; a job runs the first that is not below its own
	formula   formula

	// signedWidth, if it is set, is the width of the signed loop. Its longer chains need more
	// in flight, though an outlier then sends more elements past a shortcut.
	signedWidth int

	// The inputs, or dst, hold 128-bit elements.
	pairsIn, pairsOut bool

	// A shortcut is a quicker formula for common operands. Where its guards break, formula
	// runs for a while. bypass, if there is one, jumps if the job's constants rule it out.
	shortcut formula
	bypass   func(to op)

	// The formulas have float steps that must round to nearest, and cannot say so themselves.
	needsNearest bool
}

// words returns the words in an element of the routine's widest slice.
func (r routine) words() int {
	if r.pairsIn || r.pairsOut {
		return 2
	}
	return 1
}

// scale returns the bytes of a slice for each step of rIndex.
func (r routine) scale(pairs bool) uint8 {
	if pairs {
		return 8
	}
	return uint8(8 / r.words())
}

func (r routine) inputs() []reg.Register {
	slices := []reg.Register{rA}
	if r.shape.b {
		slices = append(slices, rB)
	}
	if r.shape.d {
		slices = append(slices, rD)
	}
	return slices
}

// These address the fields of the structs that a routine is given. Every family's job starts
// with the common one.
func job(name string) operand.Mem    { return field(rJob, "job_"+name) }
func mulDiv(name string) operand.Mem { return field(rJob, "mulDivJob_"+name) }
func rule(name string) operand.Mem   { return field(rRule, "rule_"+name) }
func plan(name string) operand.Mem   { return field(rPlan, name) }

// biasTerm addresses a term of the rule, for a numerator and a result with these sign bits.
func biasTerm(name string, numerator, result int) operand.Mem {
	return rule(fmt.Sprintf("bias+%d*biasTerms__size+biasTerms_%s", 2*numerator+result, name))
}

func element(slice reg.Register) operand.Mem {
	return operand.Mem{Base: slice, Index: rIndex, Scale: 8}
}

// vectorsAt addresses n vectors in a row.
func (g *gen) vectorsAt(first operand.Mem, n int) vec {
	v := make(vec, n)
	for i := range v {
		v[i] = first.Offset(8 * g.lanes * i)
	}
	return v
}

// load returns the vectors in flight of a slice of words.
func (g *gen) load(slice reg.Register) vec { return g.loadFrom(element(slice)) }

func (g *gen) loadFrom(first operand.Mem) vec {
	places := g.vectorsAt(first, g.width)
	if g.mask != nil {
		return g.do(of3(g.VMOVDQU64_Z), places, vec{g.mask})
	}
	return g.do(g.move, places)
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

// emit writes a routine: a loop for each variant, which leaves by the label done.
func (g *gen) emit(r routine) {
	if !g.wanted(r.name + g.suffix) {
		return
	}
	g.enter(r)
	restoreMode := func() {}
	if r.needsNearest {
		restoreMode = g.roundToNearest()
	}
	scratch := g.AllocLocal(cacheLine) // and whatever is added below
	g.LEAQ(scratch.Offset(cacheLine-1), rScratch)
	g.ANDQ(operand.I8(-cacheLine), rScratch)
	g.mostSpilled = 0
	for i, v := range r.variants {
		g.spilled = 0
		g.Label(v.label("start"))
		if i+1 < len(r.variants) {
			g.CMPB(job("variant"), operand.U8(v))
			g.JHI(label(r.variants[i+1].label("start")))
		}
		g.loops(r, v)
	}
	g.AllocLocal(g.mostSpilled)

	g.Label("done")
	restoreMode()
	if r.words() == 2 {
		g.SHRQ(operand.U8(1), rIndex)
	}
	g.Store(rIndex, g.ReturnIndex(0))
	g.CMPB(job("stream"), operand.U8(0))
	g.unless(g.JEQ, g.SFENCE)
	g.VZEROUPPER()
	g.RET()
}

// enter starts a routine and loads its registers.
func (g *gen) enter(r routine) {
	if r.plan == "" {
		g.function(r.name+g.suffix, fmt.Sprintf("func(j *%s, from, to int) int", r.job), r.job)
	} else {
		g.function(r.name+g.suffix, fmt.Sprintf("func(j *%s, p *%s, from, to int) int", r.job, r.plan), r.job, r.plan)
		g.Load(g.Param("p"), rPlan)
	}
	g.Load(g.Param("j"), rJob)
	g.Load(g.Param("from"), rIndex)
	g.Load(g.Param("to"), rEnd)
	if r.words() == 2 {
		g.ADDQ(rIndex, rIndex)
		g.ADDQ(rEnd, rEnd)
	}
	g.MOVQ(job("dst"), rDst)
	g.MOVQ(job("a"), rA)
	if r.shape.b {
		g.MOVQ(job("b"), rB)
	}
	if r.shape.d {
		g.MOVQ(job("d"), rD)
	}
	g.MOVQ(job("rule"), rRule)
	g.MOVQ(rule("even"), rInspect)
	g.ORQ(rule("exact"), rInspect)
}

// roundToNearest sets that mode if the thread has another, and returns what emits the way
// back. It has to happen here: Go code could move to another thread between a test and a call.
func (g *gen) roundToNearest() (restore func()) {
	const standard = 0x1f80 // of MXCSR

	// Reading MXCSR is slow. But only in this mode do ¾ and ¼ round to 1 and 0.
	probe, saved := g.XMM(), g.AllocLocal(8)
	g.VCVTPD2DQX(g.table("probe", math.Float64bits(0.75), math.Float64bits(0.25)), probe)
	g.VMOVQ(probe, rTemp)
	g.DECQ(rTemp)
	g.MOVQ(rTemp, saved) // zero, if there is nothing to restore
	g.unless(g.JEQ, func() {
		g.VSTMXCSR(saved.Offset(4))
		g.MOVL(operand.U32(1), saved)
		g.VLDMXCSR(g.literal(standard)[0])
	})
	return func() {
		g.CMPL(saved, operand.U8(0))
		g.unless(g.JEQ, func() { g.VLDMXCSR(saved.Offset(4)) })
	}
}

// hold marks a constant of a shortcut. It is put on the stack while the long formula runs, which
// needs the registers.
func (g *gen) hold(v vec) vec {
	g.held = append(g.held, v)
	return v
}

// loops emits one variant: whole bundles of vectors, then single vectors up to the end or to
// the one that breaks a guard.
func (g *gen) loops(r routine, v variant) {
	if v == signed && r.signedWidth != 0 {
		r.width = r.signedWidth
	}
	var body func() vec
	if r.shortcut == nil {
		body = r.formula(v, r.shape)
		g.plainLoop(r, v.label("bundle"), r.width, body)
	} else {
		g.shortcutLoop(r, v)
		g.CMPQ(rIndex, rEnd)
		g.JGE(label("done"))
		g.spilled = 0
		body = r.formula(v, r.shape)
	}
	if g.hasMasks && r.words() == 1 {
		g.maskedLoop(v.label("single"), body)
		return
	}
	g.plainLoop(r, v.label("single"), 1, body)
	g.JMP(label("done"))
}

// firstTurn sets rLast, and jumps if no turn of this width fits.
func (g *gen) firstTurn(r routine, width int, none op) {
	g.LEAQ(operand.Mem{Base: rEnd, Disp: -width * g.lanes * r.words()}, rLast)
	g.CMPQ(rIndex, rLast)
	g.JGT(none)
}

// plainLoop falls through when too few elements are left, or a lane breaks a guard.
func (g *gen) plainLoop(r routine, name string, width int, body func() vec) {
	end := name + "End"
	g.firstTurn(r, width, label(end))
	g.Label(name)
	g.turn(r, name, width, body, label(end))
	g.JLE(label(name))
	g.Label(end)
}

// shortcutLoop is plainLoop with a shortcut. After a miss the long formula runs for one turn,
// and for four times as many after each further miss in a row. Its constants wait until then.
func (g *gen) shortcutLoop(r routine, v variant) {
	const growthBits, forever = 2, 1 << 30
	hit, quick, miss := v.label("hit"), v.label("quick"), v.label("miss")
	long, end := v.label("long"), v.label("longEnd")

	g.firstTurn(r, r.width, label(end))
	g.held = nil
	quickBody := r.shortcut(v, r.shape)
	if r.bypass != nil {
		g.MOVQ(operand.U32(forever), rBackOff)
		r.bypass(label(miss))
	}
	g.Label(hit)
	g.MOVQ(operand.U32(1), rBackOff)
	g.Label(quick)
	g.turn(r, quick, r.width, quickBody, label(miss))
	g.JLE(label(hit))
	g.JMP(label(end))

	g.Label(miss)
	var copies []vec
	for _, c := range g.held {
		copies = append(copies, g.spill(c))
	}
	body := r.formula(v, r.shape)
	g.MOVQ(rBackOff, rTemp)
	g.SHLQ(operand.U8(growthBits), rBackOff)
	g.Label(long)
	g.turn(r, long, r.width, body, label(end))
	g.JGT(label(end))
	g.DECQ(rTemp)
	g.JNE(label(long))
	for i, c := range g.held {
		g.onto(c, g.move, copies[i])
	}
	g.JMP(label(quick))
	g.Label(end)
}

// readAhead is how far, in bytes, a streaming loop prefetches.
const readAhead = 2048

// turn emits the body once, checks its guards and stores. It ends by comparing rIndex with rLast.
func (g *gen) turn(r routine, name string, width int, body func() vec, miss op) {
	g.width, g.guards = width, nil
	result := body()
	g.enforce(miss)

	step := width * g.lanes * r.words()
	places := g.vectorsAt(operand.Mem{Base: rDst, Index: rIndex, Scale: r.scale(r.pairsOut)}, len(result))
	if width == r.width {
		g.CMPB(job("stream"), operand.U8(0))
		g.JEQ(label(name + "Cached"))
		g.onto(places, of2(g.VMOVNTDQ), result)
		scale := r.scale(r.pairsIn)
		for _, slice := range r.inputs() { // which come from memory too; this cannot fault
			for line := 0; line < step*int(scale); line += cacheLine {
				g.PREFETCHT0(operand.Mem{Base: slice, Index: rIndex, Scale: scale, Disp: readAhead + line})
			}
		}
		g.JMP(label(name + "Stored"))
		g.Label(name + "Cached")
	}
	g.onto(places, g.move, result)
	g.Label(name + "Stored")
	g.width = 1
	g.ADDQ(operand.U8(step), rIndex)
	g.CMPQ(rIndex, rLast)
}

// maskedLoop takes one vector at a time, and the last may be short.
func (g *gen) maskedLoop(name string, body func() vec) {
	count := rLast
	g.Label(name)
	g.MOVQ(rEnd, count)
	g.SUBQ(rIndex, count)
	g.JLE(label("done"))
	g.MOVQ(operand.U32(g.lanes), rTemp)
	g.CMPQ(count, rTemp)
	g.CMOVQGT(rTemp, count)
	g.MOVQ(operand.U32(0xff), rTemp)
	g.BZHIQ(count, rTemp, rTemp)
	g.mask, g.guards = g.K(), nil
	g.KMOVB(reg.EDX, g.mask)
	result := body()
	g.enforce(label("done"))
	g.VMOVDQU64(result[0], g.mask, element(rDst))
	g.mask = nil
	g.ADDQ(count, rIndex)
	g.JMP(label(name))
}

// enforce jumps to miss if a guard is broken.
func (g *gen) enforce(miss op) {
	var always []guard
	for _, c := range g.guards {
		if c.ifExact == nil {
			always = append(always, c)
		}
	}
	if always != nil {
		g.check(always)
		g.JNE(miss)
	}
	for _, c := range g.guards {
		if c.ifExact != nil {
			g.TESTQ(rInspect, rInspect)
			g.unless(g.JPL, func() {
				c.values = g.orAll(c.ifExact())
				g.check([]guard{c})
				g.JNE(miss)
			})
		}
	}
}
