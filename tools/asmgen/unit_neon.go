package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
)

// A neon is the unit of arm64. A condition is a vector of all-ones lanes. Instructions that
// Go's assembler lacks are the macros of neon_arm64.h.
type neon struct {
	listing
	signature *gotypes.Signature
	first     string     // the routine's first parameter
	moving    []movement // the pointers that each turn moves on
	offset    op
	literals  map[[2]uint64]op
	marks     map[pointer][]op // the conditions that the turn has for each mask so far
}

const neonLanes = 2

func (u *neon) vectorLanes() int { return neonLanes }

func (u *neon) begin(r entry) {
	u.signature = parseSignature("func"+r.signature, r.types()...)
	u.first, u.moving = r.firstParameter(), nil
	u.literals, u.marks = map[[2]uint64]op{}, map[pointer][]op{}
	u.start(r.name("NEON"), u.signature.Bytes())
}

func (u *neon) end(result ...op) {
	for i, x := range result {
		u.emit("FMOVD F%s, "+address(u.signature.Results().At(i)).Asm(), x)
	}
	u.emit("RET")
	u.finish()
}

func (u *neon) parameter(name string) gotypes.Component { return u.signature.Params().Lookup(name) }

func (u *neon) word(from op) op { return u.into(u.scalar(), "MOVD "+from.Asm()+", R%s") }

// into emits an instruction whose last operand is dst, and returns that.
func (u *neon) into(dst op, format string, sources ...op) op {
	u.emit(format, append(sources, dst)...)
	return dst
}

func (u *neon) moves(r op, bits int) pointer {
	u.moving = append(u.moving, movement{register: r, bytes: turnVectors * neonLanes * bits / 8})
	return pointer{base: r}
}

func (u *neon) rows(parameter string, bits int) pointer {
	return u.moves(u.word(start(u.parameter(parameter))), bits)
}

func (u *neon) nextPlane(p pointer, stride string) pointer {
	return u.moves(u.into(u.scalar(), "ADD R%s<<3, R%s, R%s", u.word(address(u.parameter(stride))), p.base), 64)
}

func (u *neon) spread(word op) op { return u.into(u.vector(), "VDUP R%s, V%s.D2", word) }

func (u *neon) splat(parameter string) op { return u.spread(u.word(address(u.parameter(parameter)))) }

func (u *neon) eachTurn(body func()) {
	end := u.into(u.scalar(), "LSL $3, R%s, R%s", u.word(address(u.parameter(u.first).Len())))
	u.offset = u.into(u.scalar(), "MOVD ZR, R%s") // of the turn, in the bytes of a plane of words
	u.loop("turn", func() {
		body()
		for _, m := range u.moving {
			if m.bytes > 0 {
				u.emit(fmt.Sprintf("ADD $%d, R%%s", m.bytes), m.register)
			}
		}
		u.emit(fmt.Sprintf("ADD $%d, R%%s", 8*turnVectors*neonLanes), u.offset)
		u.emit("CMP R%s, R%s", end, u.offset)
		u.emit("BLT turn")
	})
}

func (u *neon) load(p pointer, i int) op {
	return u.into(u.vector(), fmt.Sprintf("FMOVQ %d(R%%s), F%%s", 8*neonLanes*i), p.base)
}

func (u *neon) store(p pointer, i int, x op) {
	u.emit(fmt.Sprintf("FMOVQ F%%s, %d(R%%s)", 8*neonLanes*i), x, p.base)
}

func (u *neon) assign(dst, x op) { u.emit("VMOV V%s.B16, V%s.B16", x, dst) }

// No instruction reads memory, so a literal is a register that is loaded at the start.
func (u *neon) lanes(low, high uint64) op {
	key := [2]uint64{low, high}
	if u.literals[key] == nil {
		u.literals[key] = u.vector()
		u.emitFirst(fmt.Sprintf("VMOVQ $%#x, $%#x, V%%s", low, high), u.literals[key])
	}
	return u.literals[key]
}

func (u *neon) literal(x uint64) op { return u.lanes(x, x) }

func (u *neon) constant(x uint64) op { return u.copy(u.literal(x)) }

func (u *neon) copy(x op) op {
	dst := u.vector()
	u.assign(dst, x)
	return dst
}

// macro applies a macro of neon_arm64.h to a and b, and unary to a alone.
func (u *neon) macro(name string, a, b op) op {
	return u.into(u.vector(), u.use(name)+"(%s, %s, %s)", b, a)
}
func (u *neon) unary(name string, a op) op { return u.into(u.vector(), u.use(name)+"(0, %s, %s)", a) }

// native applies an instruction that Go's assembler knows.
func (u *neon) native(name, arrangement string, a, b op) op {
	operand := "V%s." + arrangement
	return u.into(u.vector(), name+" "+operand+", "+operand+", "+operand, b, a)
}

func (u *neon) unzip(x, y op) (even, odd op) {
	return u.native("VUZP1", "D2", x, y), u.native("VUZP2", "D2", x, y)
}

func (u *neon) zip(even, odd op) (x, y op) { return u.unzip(even, odd) } // the same, for two lanes

func (u *neon) swap(x op, _ int) op { return u.native("VEXT $8,", "B16", x, x) }

func (u *neon) mark(p pointer, i int, condition op) {
	conditions := append(u.marks[p][:i], condition)
	u.marks[p] = conditions
	if len(conditions) < turnVectors {
		return
	}
	front := u.native("VUZP1", "S4", conditions[0], conditions[1])
	back := u.native("VUZP1", "S4", conditions[2], conditions[3])
	// Each row now has 16 bits, of which it keeps the one at its place in a byte.
	bits := u.and(u.native("VUZP1", "H8", front, back), u.lanes(0x0008_0004_0002_0001, 0x0080_0040_0020_0010))
	u.emit("VST1 V%s.B[0], (R%s)", u.into(u.vector(), "VADDV V%s.H8, V%s", bits), p.base)
}

func (u *neon) marked(p pointer, i int) op {
	bytes := u.into(u.vector(), "VLD1R (R%s), [V%s.B16]", p.base)
	return u.native("VCMTST", "D2", bytes, u.lanes(1<<(neonLanes*i), 2<<(neonLanes*i)))
}

func (u *neon) choose(condition, yes, no op) op {
	return u.into(u.copy(condition), "VBSL V%s.B16, V%s.B16, V%s.B16", no, yes)
}

func (u *neon) interpret(parameter string, cases []func(instruction)) {
	current := neonInstruction{u: u, at: u.word(start(u.parameter(parameter)))}
	dispatch := func() {
		kind := current.field(kindField)
		u.emit("CBZ R%s, case0", kind)
		for k := 1; k < len(cases)-1; k++ {
			u.emit(fmt.Sprintf("CMP $%d, R%%s", k), kind)
			u.emit(fmt.Sprint("BEQ case", k))
		}
		u.emit(fmt.Sprint("B case", len(cases)-1))
	}
	dispatch()
	u.loop("", func() {
		for k, body := range cases {
			u.label(fmt.Sprint("case", k))
			body(current)
			if k < len(cases)-1 {
				u.emit(fmt.Sprintf("ADD $%d, R%%s", instructionSize), current.at)
				dispatch()
			}
		}
	})
}

type neonInstruction struct {
	u  *neon
	at op
}

func (in neonInstruction) field(offset int) op {
	return in.u.into(in.u.scalar(), fmt.Sprintf("MOVD %d(R%%s), R%%s", offset), in.at)
}

func (in neonInstruction) plane(offset int) pointer {
	return pointer{base: in.u.into(in.field(offset), "ADD R%s, R%s", in.u.offset)}
}

func (in neonInstruction) splat(offset int) op { return in.u.spread(in.field(offset)) }

func (u *neon) shift(name string, a op, n uint8) op {
	return u.into(u.vector(), fmt.Sprintf("%s $%d, V%%s.D2, V%%s.D2", name, n), a)
}

func (u *neon) add(a, b op) op       { return u.macro("ADD2", a, b) }
func (u *neon) sub(a, b op) op       { return u.macro("SUB2", a, b) }
func (u *neon) and(a, b op) op       { return u.macro("AND2", a, b) }
func (u *neon) or(a, b op) op        { return u.macro("ORR2", a, b) }
func (u *neon) xor(a, b op) op       { return u.macro("EOR2", a, b) }
func (u *neon) shl(a op, n uint8) op { return u.shift("VSHL", a, n) }
func (u *neon) shr(a op, n uint8) op { return u.shift("VUSHR", a, n) }
func (u *neon) sign(a op) op         { return u.unary("SIGN2", a) }
func (u *neon) abs(a op) op          { return u.unary("ABS2", a) }
func (u *neon) less(a, b op) op      { return u.macro("CMGT2", b, a) }
func (u *neon) not(a op) op          { return u.xor(a, u.literal(allBits)) }
func (u *neon) differ(a, b op) op    { return u.not(u.native("VCMEQ", "D2", a, b)) }

func (u *neon) plus(a, b op) op       { return u.macro("FADD2", a, b) }
func (u *neon) minus(a, b op) op      { return u.macro("FSUB2", a, b) }
func (u *neon) times(a, b op) op      { return u.macro("FMUL2", a, b) }
func (u *neon) over(a, b op) op       { return u.macro("FDIV2", a, b) }
func (u *neon) root(a op) op          { return u.unary("FSQRT2", a) }
func (u *neon) nearest(a op) op       { return u.unary("FRINTN2", a) }
func (u *neon) toFloat(a op) op       { return u.unary("SCVTF2", a) }
func (u *neon) below(a, b op) op      { return u.macro("FCMGT2", b, a) }
func (u *neon) notBelow(a, b op) op   { return u.not(u.below(a, b)) }
func (u *neon) addProduct(s, a, b op) { u.into(s, u.use("FMLA2")+"(%s, %s, %s)", b, a) }
func (u *neon) subProduct(s, a, b op) { u.into(s, u.use("FMLS2")+"(%s, %s, %s)", b, a) }
func (u *neon) plusOnto(s, a op)      { u.into(s, u.use("FADD2")+"(%s, %s, %s)", a, s) }
func (u *neon) orOnto(s, a op)        { u.into(s, u.use("ORR2")+"(%s, %s, %s)", a, s) }
