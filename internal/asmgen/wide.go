package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// wideSteps emits the 256-bit steps of package wide. They follow their generic
// twins there, where the proofs stand.
func (g *gen) wideSteps() {
	g.multiply()
	g.divideLong()
}

func word(base reg.Register, i int) operand.Mem { return operand.Mem{Base: base, Disp: 8 * i} }

// multiply adds each row's low words on the carry flag and its high words on the
// overflow flag, so that the two chains run side by side.
func (g *gen) multiply() {
	g.function("multiplyAsm", "func(n *uint512)", "uint512")
	n, lo, hi := reg.RDI, reg.RAX, reg.RBX
	z := []op{reg.RCX, reg.RSI, reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13}
	g.Load(g.Param("n"), n)
	g.MOVQ(word(n, 4), reg.RDX)
	g.MULXQ(word(n, 0), z[0], z[1])
	for j := 1; j < 4; j++ {
		g.MULXQ(word(n, j), lo, z[j+1])
		if j == 1 {
			g.ADDQ(lo, z[j])
		} else {
			g.ADCQ(lo, z[j])
		}
	}
	g.ADCQ(operand.U8(0), z[4])
	for i := 1; i < 4; i++ {
		g.Comment(fmt.Sprintf("z += x·y[%d]", i))
		g.MOVQ(word(n, 4+i), reg.RDX)
		g.XORQ(z[i+4], z[i+4])
		for j := range 4 {
			g.MULXQ(word(n, j), lo, hi)
			g.ADCXQ(lo, z[i+j])
			g.ADOXQ(hi, z[i+j+1])
		}
		g.ADCQ(operand.U8(0), z[i+4])
	}
	for i, w := range z {
		g.MOVQ(w, word(n, i))
	}
	g.RET()
}

func (g *gen) divideLong() {
	g.function("divideLongAsm", "func(n *uint512, div *divisor) (done bool)", "uint512", "divisor")
	div, q, f, t := reg.RDI, reg.RDX, reg.RAX, reg.RBX
	u := []op{reg.RSI, reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14}
	d := func(i int) op { return field(div, fmt.Sprintf("divisor_d+%d", 8*i)) }
	g.Load(g.Param("n"), t)
	g.Load(g.Param("div"), div)
	for i, w := range u {
		g.MOVQ(word(t, i), w)
	}
	g.MOVQ(field(div, "divisor_shift"), reg.RCX)
	for i := 7; i > 0; i-- {
		g.SHLQ(reg.CL, u[i-1], u[i])
	}
	g.SHLXQ(reg.RCX, u[0], u[0])

	for i := 3; i >= 0; i-- {
		g.Comment(fmt.Sprintf("Digit %d replaces the top word of five, and the remainder the others.", i))
		u, s := u[i:], reg.RCX
		end := fmt.Sprint("end", i)
		g.CMPQ(u[3], d(3))
		g.MOVQ(u[4], q)
		g.MOVQ(u[4], t)
		g.SBBQ(operand.U8(0), t)
		g.JCS(label(end))
		g.CMPQ(u[4], d(3))
		g.unless(g.JNE, func() {
			g.CMPQ(u[3], d(2))
			g.JEQ(label("rare"))
		})
		g.MULXQ(field(div, "divisor_v"), f, q)
		g.ADDQ(u[3], f)
		g.ADCQ(u[4], q)
		g.SUBQ(d(2), u[2])
		g.SBBQ(d(3), u[3])
		g.MULXQ(d(2), t, s)
		g.MOVQ(d(3), u[4])
		g.IMULQ(q, u[4])
		g.SUBQ(u[4], u[3])
		g.SUBQ(t, u[2])
		g.SBBQ(s, u[3])
		g.MOVQ(u[2], t)
		g.MOVQ(u[3], s)
		g.ADDQ(d(2), t)
		g.ADCQ(d(3), s)
		g.CMPQ(u[3], f)
		g.CMOVQCC(t, u[2])
		g.CMOVQCC(s, u[3])
		g.ADCQ(operand.U8(0), q)
		g.CMPQ(u[2], d(2))
		g.MOVQ(u[3], t)
		g.SBBQ(d(3), t)
		g.unless(g.JCS, func() {
			g.SUBQ(d(2), u[2])
			g.MOVQ(t, u[3])
			g.INCQ(q)
		})
		g.MULXQ(d(0), f, t)
		g.MULXQ(d(1), s, u[4])
		g.ADDQ(t, s)
		g.ADCQ(operand.U8(0), u[4])
		g.SUBQ(f, u[0])
		g.SBBQ(s, u[1])
		g.SBBQ(u[4], u[2])
		g.SBBQ(operand.U8(0), u[3])
		g.JCS(label("rare"))
		g.MOVQ(q, u[4])
		g.Label(end)
	}

	g.MOVQ(field(div, "divisor_shift"), reg.RCX)
	for i := range 3 {
		g.SHRQ(reg.CL, u[i+1], u[i])
	}
	g.SHRXQ(reg.RCX, u[3], u[3])
	g.Load(g.Param("n"), t)
	for i, w := range u {
		g.MOVQ(w, word(t, (i+4)%8))
	}
	finish := func(done uint8) {
		g.MOVB(operand.U8(done), reg.AL)
		g.Store(reg.AL, g.ReturnIndex(0))
		g.RET()
	}
	finish(1)
	g.Label("rare")
	finish(0)
}
