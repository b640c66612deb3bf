package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An x86 is the unit of AVX-512 or AVX2. A condition is a mask register under AVX-512, and a
// vector of all-ones lanes under AVX2.
type x86 struct {
	g      *gen
	first  string     // the routine's first parameter
	moving []movement // the pointers that each turn moves on
	offset reg.Register
	marks  map[pointer]op // AVX2: the bits that the turn has for each mask so far

	literals [][]uint64    // the words of each that was asked for
	loaded   map[string]op // those in registers
}

type movement struct {
	register op
	bytes    int
}

func (u *x86) vectorLanes() int { return u.g.lanes }

// write emits a routine. AVX-512 keeps its literals in registers: the linker does not align
// them to cache lines, and a load that straddles two costs double. A rehearsal finds them.
func (u *x86) write(r entry) {
	body := func(u *x86) {
		if r.body != nil {
			r.body(u)
		} else {
			r.x86Body(u)
		}
	}
	rehearsal := &x86{g: newGen(nil).on(u.g.target)}
	rehearsal.begin(r)
	body(rehearsal)

	u.begin(r)
	for _, words := range rehearsal.literals {
		name := fmt.Sprint(words)
		if u.g.hasMasks && u.loaded[name] == nil {
			u.loaded[name] = u.copy(u.lanes(words...))
		}
	}
	body(u)
}

// lanes returns a literal with these words, or with one word in every lane.
func (u *x86) lanes(words ...uint64) op {
	u.literals = append(u.literals, words)
	switch {
	case u.loaded[fmt.Sprint(words)] != nil:
		return u.loaded[fmt.Sprint(words)]
	case len(words) == 1:
		return u.g.literal(words[0])[0]
	}
	return u.g.table("lanes"+strings.NewReplacer("[", "", "]", "", " ", "_").Replace(fmt.Sprint(words)), words...)
}

func (u *x86) begin(r entry) {
	name := r.name(u.g.suffix)
	u.g.function(name, "func"+r.signature, r.types()...)
	u.g.Attributes(attr.NOSPLIT)
	u.g.inAnyMode[name] = true // §7, §8
	*u = x86{g: u.g, first: r.firstParameter(), marks: map[pointer]op{}, loaded: map[string]op{}}
}

func (u *x86) end(result ...op) {
	for i, x := range result {
		u.g.VMOVQ(x.(reg.VecVirtual).AsX(), address(u.g.ReturnIndex(i)))
	}
	u.g.VZEROUPPER()
	u.g.RET()
}

// start returns where a parameter points: it is a pointer, or else a slice.
func start(parameter gotypes.Component) operand.Mem {
	if _, err := parameter.Resolve(); err != nil {
		return address(parameter.Base())
	}
	return address(parameter)
}

func (u *x86) word(from op) reg.GPVirtual {
	r := u.g.GP64()
	u.g.MOVQ(from, r)
	return r
}

func (u *x86) moves(r op, bits int) pointer {
	u.moving = append(u.moving, movement{register: r, bytes: turnVectors * u.g.lanes * bits / 8})
	return pointer{base: r}
}

func (u *x86) rows(parameter string, bits int) pointer {
	return u.moves(u.word(start(u.g.Param(parameter))), bits)
}

func (u *x86) nextPlane(p pointer, stride string) pointer {
	r := u.word(address(u.g.Param(stride)))
	u.g.LEAQ(operand.Mem{Base: p.base.(reg.Register), Index: r, Scale: 8}, r)
	return u.moves(r, 64)
}

func (u *x86) splat(parameter string) op { return u.g.splat(address(u.g.Param(parameter)))[0] }

func (u *x86) eachTurn(body func()) {
	end := u.word(address(u.g.Param(u.first).Len()))
	u.g.SHLQ(operand.U8(3), end)
	u.offset = u.g.GP64() // of the turn, in the bytes of a plane of words
	u.g.XORQ(u.offset, u.offset)
	u.g.Label("turn")
	body()
	for _, m := range u.moving {
		if m.bytes > 0 {
			u.g.ADDQ(operand.U32(m.bytes), m.register)
		}
	}
	u.g.ADDQ(operand.U32(8*turnVectors*u.g.lanes), u.offset)
	u.g.CMPQ(u.offset, end)
	u.g.JL(label("turn"))
}

func (u *x86) at(p pointer, bytes int) operand.Mem {
	m := operand.Mem{Base: p.base.(reg.Register), Disp: bytes}
	if p.index != nil {
		m.Index, m.Scale = p.index.(reg.Register), 1
	}
	return m
}

func (u *x86) load(p pointer, i int) op     { return u.do(u.g.move, u.at(p, 8*u.g.lanes*i)) }
func (u *x86) store(p pointer, i int, x op) { u.g.move(x, u.at(p, 8*u.g.lanes*i)) }
func (u *x86) assign(dst, x op)             { u.g.move(x, dst) }
func (u *x86) copy(x op) op                 { return u.do(u.g.move, x) }
func (u *x86) literal(x uint64) op          { return u.lanes(x) }
func (u *x86) constant(x uint64) op         { return u.copy(u.lanes(x)) }

// do applies an instruction, with a new vector as its destination.
func (u *x86) do(f inst, sources ...op) op {
	dst := u.g.register()
	f(append(sources, dst)...)
	return dst
}

// permute picks AVX-512 lanes from x and then y.
func (u *x86) permute(x, y op, lanes ...uint64) op {
	indices := u.copy(u.lanes(lanes...))
	u.g.VPERMI2Q(y, x, indices)
	return indices
}

const swapMiddle = operand.U8(0b11_01_10_00) // AVX2 unpacks each half by itself

func (u *x86) unzip(x, y op) (even, odd op) {
	if u.g.hasMasks {
		return u.permute(x, y, 0, 2, 4, 6, 8, 10, 12, 14), u.permute(x, y, 1, 3, 5, 7, 9, 11, 13, 15)
	}
	return u.do(u.g.VPERMQ, swapMiddle, u.do(u.g.VPUNPCKLQDQ, y, x)), u.do(u.g.VPERMQ, swapMiddle, u.do(u.g.VPUNPCKHQDQ, y, x))
}

func (u *x86) zip(even, odd op) (x, y op) {
	if u.g.hasMasks {
		return u.permute(even, odd, 0, 8, 1, 9, 2, 10, 3, 11), u.permute(even, odd, 4, 12, 5, 13, 6, 14, 7, 15)
	}
	even, odd = u.do(u.g.VPERMQ, swapMiddle, even), u.do(u.g.VPERMQ, swapMiddle, odd)
	return u.do(u.g.VPUNPCKLQDQ, odd, even), u.do(u.g.VPUNPCKHQDQ, odd, even)
}

func (u *x86) swap(x op, distance int) op {
	const halves, neighbours = operand.U8(0b01_00_11_10), operand.U8(0b0101_0101)
	switch distance {
	case 4:
		return u.do(u.g.VSHUFI64X2, halves, x, x)
	case 2:
		return u.do(u.g.VPERMQ, halves, x)
	case 1:
		return u.do(u.g.VPERMILPD, neighbours, x)
	}
	panic(fmt.Sprint("no swap of lanes ", distance, " apart"))
}

func (u *x86) mark(p pointer, i int, condition op) {
	if u.g.hasMasks {
		u.g.KMOVB(condition, u.at(p, i))
		return
	}
	bits := u.g.GP64()
	u.g.VMOVMSKPD(condition, bits.As32())
	if i > 0 {
		u.g.SHLQ(operand.U8(u.g.lanes*i), bits)
		u.g.ORQ(u.marks[p], bits)
	}
	u.marks[p] = bits
	if i == turnVectors-1 {
		u.g.MOVW(bits.As16(), u.at(p, 0))
	}
}

func (u *x86) marked(p pointer, i int) op {
	if u.g.hasMasks {
		k := u.g.K()
		u.g.KMOVB(u.at(p, i), k)
		return k
	}
	// A blend reads only the top bit of each lane.
	first := uint64(63 - u.g.lanes*i)
	shifts := u.lanes(first, first-1, first-2, first-3)
	return u.do(u.g.VPSLLVQ, shifts, u.do(u.g.VPBROADCASTW, u.at(p, 0)))
}

func (u *x86) choose(condition, yes, no op) op {
	if u.g.hasMasks {
		// avo's own blend counts its destination as an input, which keeps that register busy.
		return u.do(func(o ...op) {
			u.g.Instruction(&ir.Instruction{Opcode: "VPBLENDMQ", Operands: o, Inputs: o[:3], Outputs: o[3:], ISA: []string{u.g.isa}})
		}, yes, no, condition)
	}
	return u.do(of4(u.g.VBLENDVPD), condition, yes, no)
}

func (u *x86) interpret(parameter string, cases []func(instruction)) {
	current := x86Instruction{u: u, at: u.word(start(u.g.Param(parameter)))}
	// Each case has its own jumps to the next, which are easier to predict than shared ones.
	dispatch := func() {
		kind := u.word(operand.Mem{Base: current.at, Disp: kindField})
		for k := range len(cases) - 1 {
			u.g.CMPQ(kind, operand.U8(k))
			u.g.JE(label(fmt.Sprint("case", k)))
		}
		u.g.JMP(label(fmt.Sprint("case", len(cases)-1)))
	}
	dispatch()
	for k, body := range cases {
		u.g.Label(fmt.Sprint("case", k))
		body(current)
		if k < len(cases)-1 {
			u.g.ADDQ(operand.U8(instructionSize), current.at)
			dispatch()
		}
	}
}

type x86Instruction struct {
	u  *x86
	at reg.Register
}

func (in x86Instruction) plane(offset int) pointer {
	return pointer{base: in.u.word(operand.Mem{Base: in.at, Disp: offset}), index: in.u.offset}
}

func (in x86Instruction) splat(offset int) op {
	return in.u.g.splat(operand.Mem{Base: in.at, Disp: offset})[0]
}

func (u *x86) add(a, b op) op        { return u.g.add(vec{a}, vec{b})[0] }
func (u *x86) sub(a, b op) op        { return u.g.sub(vec{a}, vec{b})[0] }
func (u *x86) and(a, b op) op        { return u.g.and(vec{a}, vec{b})[0] }
func (u *x86) or(a, b op) op         { return u.g.or(vec{a}, vec{b})[0] }
func (u *x86) xor(a, b op) op        { return u.g.xor(vec{a}, vec{b})[0] }
func (u *x86) shl(a op, n uint8) op  { return u.g.shl(vec{a}, n)[0] }
func (u *x86) shr(a op, n uint8) op  { return u.g.shr(vec{a}, n)[0] }
func (u *x86) sign(a op) op          { return u.g.signOf(vec{a})[0] }
func (u *x86) plus(a, b op) op       { return u.g.plus(vec{a}, vec{b})[0] }
func (u *x86) minus(a, b op) op      { return u.g.minus(vec{a}, vec{b})[0] }
func (u *x86) times(a, b op) op      { return u.g.times(vec{a}, vec{b})[0] }
func (u *x86) over(a, b op) op       { return u.g.over(vec{a}, vec{b})[0] }
func (u *x86) root(a op) op          { return u.do(u.g.VSQRTPD, a) }
func (u *x86) addProduct(s, a, b op) { u.g.addProduct(vec{s}, vec{a}, vec{b}) }
func (u *x86) subProduct(s, a, b op) { u.g.subProduct(vec{s}, vec{a}, vec{b}) }
func (u *x86) plusOnto(s, a op)      { u.g.VADDPD(a, s, s) }
func (u *x86) orOnto(s, a op)        { u.g.orInst(a, s, s) }

func (u *x86) abs(a op) op {
	if u.g.hasMasks {
		return u.do(u.g.VPABSQ, a)
	}
	sign := u.sign(a)
	return u.sub(u.xor(a, sign), sign)
}

// compare applies an instruction that gives a condition.
func (u *x86) compare(f inst, sources ...op) op {
	if !u.g.hasMasks {
		return u.do(f, sources...)
	}
	k := u.g.K()
	f(append(sources, k)...)
	return k
}

// Predicates of VCMPPD and VPCMPQ.
const (
	floatBelow, floatNotBelow = operand.U8(0x11), operand.U8(0x15)
	wordsDiffer               = operand.U8(4)
)

func (u *x86) less(a, b op) op     { return u.compare(u.g.VPCMPGTQ, a, b) }
func (u *x86) below(a, b op) op    { return u.compare(u.g.VCMPPD, floatBelow, b, a) }
func (u *x86) notBelow(a, b op) op { return u.compare(u.g.VCMPPD, floatNotBelow, b, a) }

func (u *x86) differ(a, b op) op {
	if u.g.hasMasks {
		return u.compare(u.g.VPCMPQ, wordsDiffer, b, a)
	}
	return u.xor(u.compare(u.g.VPCMPEQQ, b, a), u.literal(allBits))
}

func (u *x86) nearest(a op) op {
	const toNearestQuietly = operand.U8(0b1000)
	if u.g.hasMasks {
		return u.do(u.g.VRNDSCALEPD, toNearestQuietly, a)
	}
	return u.do(of3(u.g.VROUNDPD), toNearestQuietly, a)
}

// AVX2 has no such instruction. The bits of 2⁵² with a's low half in them are 2⁵² + low.
// Those of 2⁸⁴ with its high half, biased by 2³¹, are 2⁸⁴ + 2⁶³ + high·2³². Taking all
// three powers from the second leaves (high − 2²⁰)·2³², which is exact. Adding the first
// is the one rounding.
func (u *x86) toFloat(a op) op {
	if u.g.hasMasks {
		return u.do(u.g.VCVTQQ2PD, a)
	}
	const highHalves = operand.U8(0b10101010)
	low := u.do(of4(u.g.VPBLENDD), highHalves, u.literal(math.Float64bits(0x1p52)), a)
	high := u.xor(u.shr(a, 32), floatLiteral(u, 0x1p84+0x1p63))
	return u.plus(u.minus(high, floatLiteral(u, 0x1p84+0x1p63+0x1p52)), low)
}
