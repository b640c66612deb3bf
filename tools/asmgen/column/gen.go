package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type op = operand.Op

// A gen writes routines for one instruction set. Its methods hide the differences, so
// each routine is written once. A condition is a mask register under AVX-512, and a
// vector of all-ones lanes under AVX2.
type gen struct {
	*build.Context
	avx512 bool

	row   reg.GPVirtual // the first row of the loop's turn
	lane  int           // the first row of the vector in hand, counted from that
	marks reg.GPVirtual // the rows that the turn has marked, or nil
}

// A turn of a loop takes the rows of one byte of a mask: one vector, or two.
const turnRows = 8

func (g *gen) lanes() int {
	if g.avx512 {
		return 8
	}
	return 4
}

// routine starts a routine. Its parameters are the number of rows, which is a positive
// multiple of turnRows, and then those given.
func (g *gen) routine(name, parameters, results string) {
	suffix := "AVX2"
	if g.avx512 {
		suffix = "AVX512"
	}
	g.Function(name + suffix)
	g.Attributes(attr.NOSPLIT)
	g.SignatureExpr("func(n int, " + parameters + ") " + results)
}

func (g *gen) param(name string) reg.Register { return g.Load(g.Param(name), g.GP64()) }

// loop emits the body for every vector of rows.
func (g *gen) loop(body func()) { g.markingLoop(nil, body) }

// markingLoop is loop for a body that calls mark, and stores the marks in a mask.
func (g *gen) markingLoop(mask reg.Register, body func()) {
	n := g.param("n")
	g.row = g.GP64()
	g.XORQ(g.row, g.row)
	g.Label("turn")
	g.marks = nil
	for g.lane = 0; g.lane < turnRows; g.lane += g.lanes() {
		body()
	}
	if mask != nil {
		g.MOVB(g.marks.As8(), operand.Mem{Base: mask})
		g.INCQ(mask)
	}
	g.ADDQ(operand.U8(turnRows), g.row)
	g.CMPQ(g.row, n)
	g.JL(operand.LabelRef("turn"))
}

func (g *gen) mark(condition op) {
	bits := g.GP64()
	if g.avx512 {
		g.KMOVB(condition, bits.As32())
	} else {
		g.VMOVMSKPD(condition, bits.As32())
	}
	if g.marks == nil {
		g.marks = bits
		return
	}
	g.SHLQ(operand.U8(g.lane), bits)
	g.ORQ(bits, g.marks)
}

func (g *gen) done() {
	g.VZEROUPPER()
	g.RET()
}

// doneWith returns the lanes of v, folded by f(x, into).
func (g *gen) doneWith(v op, f func(x, into op)) {
	lanes, result := g.AllocLocal(8*g.lanes()), g.GP64()
	g.move(v, lanes)
	g.MOVQ(lanes, result)
	for i := 1; i < g.lanes(); i++ {
		f(lanes.Offset(8*i), result)
	}
	g.Store(result, g.ReturnIndex(0))
	g.done()
}

// at addresses the vector in hand, in an array of words.
func (g *gen) at(words reg.Register) operand.Mem {
	return operand.Mem{Base: words, Index: g.row, Scale: 8, Disp: 8 * g.lane}
}

func (g *gen) vector() reg.VecVirtual {
	if g.avx512 {
		return g.ZMM()
	}
	return g.YMM()
}

// do applies an instruction, with a new vector as its destination.
func (g *gen) do(instruction func(...op), sources ...op) op {
	dst := g.vector()
	instruction(append(sources, dst)...)
	return dst
}

func (g *gen) move(from, to op) { g.VMOVUPD(from, to) }

func (g *gen) load(words reg.Register) op { return g.do(g.VMOVUPD, g.at(words)) }

func (g *gen) add(a, b op) op         { return g.do(g.VPADDQ, b, a) }
func (g *gen) sub(a, b op) op         { return g.do(g.VPSUBQ, b, a) }
func (g *gen) and(a, b op) op         { return g.do(g.VANDPD, b, a) }
func (g *gen) or(a, b op) op          { return g.do(g.VORPD, b, a) }
func (g *gen) xor(a, b op) op         { return g.do(g.VXORPD, b, a) }
func (g *gen) shr(a op, n uint8) op   { return g.do(g.VPSRLQ, operand.U8(n), a) }
func (g *gen) shl(a op, n uint8) op   { return g.do(g.VPSLLQ, operand.U8(n), a) }
func (g *gen) splat(m operand.Mem) op { return g.do(g.VPBROADCASTQ, m) }

// splatParam returns a word of the parameters in every lane.
func (g *gen) splatParam(name string) op {
	word, err := g.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return g.splat(word.Addr)
}

func (g *gen) constant(x uint64) op {
	word, low := g.GP64(), g.XMM()
	g.MOVQ(operand.U64(x), word)
	g.VMOVQ(word, low)
	return g.do(g.VPBROADCASTQ, low)
}

func (g *gen) float(x float64) op { return g.constant(math.Float64bits(x)) }

// condition applies an instruction that compares.
func (g *gen) condition(instruction func(...op), sources ...op) op {
	if !g.avx512 {
		return g.do(instruction, sources...)
	}
	mask := g.K()
	instruction(append(sources, mask)...)
	return mask
}

func (g *gen) less(a, b op) op { return g.condition(g.VPCMPGTQ, a, b) }

// choose returns yes in the lanes where the condition holds, and no in the others.
func (g *gen) choose(condition, yes, no op) op {
	if g.avx512 {
		return g.do(g.VPBLENDMQ, yes, no, condition)
	}
	dst := g.vector()
	g.VBLENDVPD(condition, yes, no, dst)
	return dst
}

// sign returns all ones where x is negative, and 0 elsewhere.
func (g *gen) sign(x, zero op) op {
	if g.avx512 {
		return g.do(g.VPSRAQ, operand.U8(63), x)
	}
	return g.less(x, zero)
}

func (g *gen) abs(x, zero op) op {
	if g.avx512 {
		return g.do(g.VPABSQ, x)
	}
	sign := g.sign(x, zero)
	return g.sub(g.xor(x, sign), sign)
}

// wideLoader returns a function that loads the low and the high words of the next vector
// of 128-bit integers, and moves the pointer past them.
func (g *gen) wideLoader(p reg.Register) func() (low, high op) {
	var even, odd op
	if g.avx512 {
		word, bytes := g.GP64(), g.XMM()
		g.MOVQ(operand.U64(0x0e0c0a0806040200), word)
		g.VMOVQ(word, bytes)
		even = g.do(g.VPMOVZXBQ, bytes)
		odd = g.add(even, g.constant(1))
	}
	size := 8 * g.lanes()
	return func() (low, high op) {
		first, second := g.do(g.VMOVUPD, operand.Mem{Base: p}), g.do(g.VMOVUPD, operand.Mem{Base: p, Disp: size})
		g.ADDQ(operand.U32(2*size), p)
		if g.avx512 {
			low, high = g.do(g.VMOVUPD, even), g.do(g.VMOVUPD, odd)
			g.VPERMI2Q(second, first, low)
			g.VPERMI2Q(second, first, high)
			return low, high
		}
		const swapMiddle = operand.U8(0b11_01_10_00) // unpacking gives the rows 0, 2, 1, 3
		low = g.do(g.VPERMQ, swapMiddle, g.do(g.VPUNPCKLQDQ, second, first))
		high = g.do(g.VPERMQ, swapMiddle, g.do(g.VPUNPCKHQDQ, second, first))
		return low, high
	}
}

func (g *gen) differ(a, b, zero op) op {
	if g.avx512 {
		const notEqual = operand.U8(4)
		return g.condition(g.VPCMPQ, notEqual, b, a)
	}
	return g.condition(g.VPCMPEQQ, g.condition(g.VPCMPEQQ, b, a), zero)
}
