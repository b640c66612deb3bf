package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// wideSteps emits the routines of package wide. They follow their generic twins
// there, where the proofs stand.
func (g *gen) wideSteps() {
	g.multiply()
	g.mulDiv()
}

const uint256 = "struct{ W0, W1, W2, W3 uint64 }"

// words addresses the fields of an argument or a result.
func words(c gotypes.Component) (all []op) {
	for _, name := range []string{"W0", "W1", "W2", "W3"} {
		all = append(all, address(c.Field(name)))
	}
	return all
}

// chain applies first to the lowest pair of words and rest to the others.
func chain(first, rest func(a, b op), sources, targets []op) {
	for i := range targets {
		first(sources[i], targets[i])
		first = rest
	}
}

func (g *gen) moveAll(sources, targets []op) { chain(g.MOVQ, g.MOVQ, sources, targets) }

// compare sets the carry flag if a < b.
func (g *gen) compare(a, b []op, temp op) {
	g.CMPQ(a[0], b[0])
	for i := 1; i < len(a); i++ {
		g.MOVQ(a[i], temp)
		g.SBBQ(b[i], temp)
	}
}

// product sets z to x·y. A row's low words are added on the carry flag and its
// high words on the overflow flag, so that the two chains run side by side.
func (g *gen) product(z, x, y []op) {
	lo, hi, n := reg.RAX, reg.RBX, len(x)
	g.Comment("The product")
	g.MOVQ(y[0], reg.RDX)
	g.MULXQ(x[0], z[0], z[1])
	for j, add := 1, g.ADDQ; j < n; j, add = j+1, g.ADCQ {
		g.MULXQ(x[j], lo, z[j+1])
		add(lo, z[j])
	}
	g.ADCQ(operand.U8(0), z[n])
	for i := 1; i < n; i++ {
		g.MOVQ(y[i], reg.RDX)
		g.XORQ(z[i+n], z[i+n])
		for j := range n {
			g.MULXQ(x[j], lo, hi)
			g.ADCXQ(lo, z[i+j])
			g.ADOXQ(hi, z[i+j+1])
		}
		g.ADCQ(operand.U8(0), z[i+n])
	}
}

// normalizer sets DX to the power of two that lifts the top bit of w to bit 63.
func (g *gen) normalizer(w op) {
	g.BSRQ(w, reg.RAX)
	g.NOTQ(reg.RAX)
	g.MOVQ(operand.U32(1), reg.RDX)
	g.SHLXQ(reg.RAX, reg.RDX, reg.RDX)
}

// scale multiplies u by the power of two in DX, which must not overflow it. That
// takes fewer steps than shifting does.
func (g *gen) scale(u []op) {
	g.IMULQ(reg.RDX, u[len(u)-1])
	for i := len(u) - 2; i >= 0; i-- {
		g.MULXQ(u[i], u[i], reg.RAX)
		g.ORQ(reg.RAX, u[i+1])
	}
}

// classify sets BX to the tail of rem/d. It overwrites rem.
func (g *gen) classify(rem, d []op) {
	t, reaches := reg.RAX, reg.RBX
	g.Comment("The tail is 0 or 1 as rem is, plus 1 if 2·rem ≥ d, plus 1 if 2·rem > d.")
	g.MOVQ(rem[0], t)
	for _, w := range rem[1:] {
		g.ORQ(w, t)
	}
	g.NEGQ(t)
	g.SBBQ(t, t)
	g.MOVQ(operand.I32(0), reaches)
	chain(g.ADDQ, g.ADCQ, rem, rem)
	g.ADCQ(operand.U8(1), reaches)
	chain(g.SUBQ, g.SBBQ, d, rem)
	g.SBBQ(operand.U8(0), reaches)
	for _, w := range rem[1:] {
		g.ORQ(w, rem[0])
	}
	g.NEGQ(rem[0])
	g.SBBQ(rem[0], rem[0])
	g.ANDQ(reaches, rem[0])
	g.SUBQ(t, reaches)
	g.ADDQ(rem[0], reaches)
}

func (g *gen) returnDone(done uint8) {
	g.MOVB(operand.U8(done), reg.AL)
	g.Store(reg.AL, g.Return("done"))
	g.RET()
}

var productRegisters = []op{reg.RSI, reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14}

func (g *gen) multiply() {
	g.function("multiplyAsm", fmt.Sprintf("func(x, y %s) (hi, lo %[1]s)", uint256))
	g.product(productRegisters, words(g.Param("x")), words(g.Param("y")))
	g.moveAll(productRegisters, append(words(g.Return("lo")), words(g.Return("hi"))...))
	g.RET()
}

func (g *gen) mulDiv() {
	g.function("mulDivAsm", fmt.Sprintf("func(x, y, d %s, wantTail bool) (q %[1]s, t uint64, done bool)", uint256))
	scaled := []op{g.AllocLocal(8), g.AllocLocal(8), g.AllocLocal(8), g.AllocLocal(8)}
	g.CMPQ(words(g.Param("d"))[3], operand.U8(0))
	g.unless(g.JEQ, func() { g.mulDivBy(scaled) })
	g.mulDivBy(scaled[:3])
	g.Label("refuse")
	g.returnDone(0)
}

// mulDivBy is the body of mulDivAsm for a divisor of three or four words. d is where it
// keeps them, scaled.
func (g *gen) mulDivBy(d []op) {
	given, q, u := words(g.Param("d")), words(g.Return("q")), productRegisters
	n, v := len(d), reg.RDI

	g.Comment(fmt.Sprintf("A divisor of %d words. It comes first, so that its reciprocal is found during the product.", n))
	g.moveAll(given, u[:n])
	g.normalizer(u[n-1])
	g.MOVQ(reg.RDX, reg.RCX)
	g.scale(u[:n])
	g.moveAll(u[:n], d)
	g.reciprocal(v, u[n-2], u[n-1])

	g.product(u, words(g.Param("x")), words(g.Param("y")))
	g.compare(u[4:], given, reg.RAX)
	g.JCC(label("refuse"))
	g.MOVQ(reg.RCX, reg.RDX)
	g.scale(u[:4+n]) // the high half is below the divisor, so it has n words too
	for i := 3; i >= 0; i-- {
		g.Comment(fmt.Sprint("Digit ", i))
		g.XORL(reg.EDX, reg.EDX)
		g.compare(u[i+n-1:i+n+1], []op{d[n-1], operand.U8(0)}, reg.RAX)
		g.unless(g.JCS, func() { g.longDigit(u[i:], d, v) })
		g.MOVQ(reg.RDX, q[i])
	}
	g.Load(g.Param("wantTail"), reg.AL)
	g.XORL(reg.EBX, reg.EBX)
	g.TESTB(reg.AL, reg.AL)
	g.unless(g.JEQ, func() { g.classify(u[:n], d) })
	g.Store(reg.RBX, g.Return("t"))
	g.returnDone(1)
}

func (g *gen) reciprocal(v, lo, hi op) {
	rem, mask, t := reg.R11, reg.RBX, reg.RAX
	g.Comment("The reciprocal")
	g.moveAll([]op{hi, operand.I32(-1)}, []op{reg.RDX, reg.RAX})
	g.NOTQ(reg.RDX)
	g.DIVQ(hi)
	g.moveAll([]op{reg.RDX, reg.RAX}, []op{rem, v})
	g.SUBQ(lo, rem)
	g.SBBQ(mask, mask)
	for range 2 { // mask is the top word of a remainder that may be negative
		g.ADDQ(mask, v)
		g.MOVQ(hi, t)
		g.ANDQ(mask, t)
		g.ADDQ(t, rem)
		g.ADCQ(operand.U8(0), mask)
	}
	g.MOVQ(v, reg.RDX)
	g.MULXQ(lo, t, mask)
	g.NOTQ(t)
	g.SUBQ(mask, rem)
	g.SBBQ(mask, mask)
	g.ADDQ(mask, v)
	chain(g.ADDQ, g.ADCQ, []op{lo, hi}, []op{t, rem})
	g.SBBQ(t, t)
	g.NOTQ(t)
	g.ANDQ(mask, t)
	g.ADDQ(t, v)
}

// longDigit divides the n+1 words of u by the n of d, which are three or four. It leaves
// the digit in DX and the remainder in u[:n].
func (g *gen) longDigit(u, d []op, v op) {
	q, f, t, s, zero := reg.RDX, reg.RAX, reg.RBX, reg.RCX, operand.U8(0)
	n := len(d)
	top, upper, dUpper := u[n], u[n-2:n], d[n-2:] // the three words by two that give the estimate
	g.CMPQ(top, dUpper[1])
	g.unless(g.JNE, func() {
		g.CMPQ(upper[1], dUpper[0])
		g.JEQ(label("refuse"))
	})
	g.MOVQ(top, q)
	g.MULXQ(v, f, q)
	chain(g.ADDQ, g.ADCQ, []op{upper[1], top}, []op{f, q})
	chain(g.SUBQ, g.SBBQ, dUpper, upper)
	g.MULXQ(dUpper[0], t, s)
	g.MOVQ(dUpper[1], top)
	g.IMULQ(q, top)
	g.SUBQ(top, upper[1])
	chain(g.SUBQ, g.SBBQ, []op{t, s}, upper)
	g.moveAll(upper, []op{t, s})
	chain(g.ADDQ, g.ADCQ, dUpper, []op{t, s})
	g.CMPQ(upper[1], f)
	chain(g.CMOVQCC, g.CMOVQCC, []op{t, s}, upper)
	g.ADCQ(zero, q)
	g.compare(upper, dUpper, t)
	g.unless(g.JCS, func() {
		chain(g.SUBQ, g.SBBQ, dUpper, upper)
		g.INCQ(q)
	})

	// Take off the digit times the words of d that the estimate left out.
	g.MULXQ(d[0], f, t)
	lower := []op{f, t, zero}
	if n == 4 {
		g.MULXQ(d[1], s, top)
		chain(g.ADDQ, g.ADCQ, []op{t, zero}, []op{s, top})
		lower = []op{f, s, top, zero}
	}
	chain(g.SUBQ, g.SBBQ, lower, u[:n])
	g.JCS(label("refuse"))
}
