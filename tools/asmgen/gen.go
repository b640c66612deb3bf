package main

import (
	"fmt"
	"go/token"
	"go/types"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type op = operand.Op

// A gen emits each step of a formula for several vectors before the next step.
// The formulas are long chains, and only so interleaved do they fill the CPU's
// schedulers with work that is ready.
type gen struct {
	*build.Context
	target
	width  int     // vectors in flight
	mask   op      // AVX-512: the lanes that exist in a last, short vector
	guards []guard // the conditions that the loop body has asked for
	held   []vec   // the constants of a shortcut

	spilled, mostSpilled int // bytes of scratch in use, and the most so far in this routine

	labels int
	data   map[string]bool
	wanted func(routine string) bool

	inAnyMode map[string]bool // the routines whose proofs hold in every rounding mode
}

func newGen(wanted func(routine string) bool) *gen {
	return &gen{Context: build.NewContext(), width: 1, data: map[string]bool{}, wanted: wanted, inAnyMode: map[string]bool{}}
}

// A vec is one register for each vector in flight, or a single one for all.
type vec []op

func (v vec) at(i int) op { return v[i%len(v)] }

// An inst is an instruction with its destination last.
type inst = func(...op)

// These adapt the instructions that avo declares with a fixed operand count.
func of2(f func(a, b op)) inst       { return func(o ...op) { f(o[0], o[1]) } }
func of3(f func(a, b, c op)) inst    { return func(o ...op) { f(o[0], o[1], o[2]) } }
func of4(f func(a, b, c, d op)) inst { return func(o ...op) { f(o[0], o[1], o[2], o[3]) } }

// do applies an instruction, with new registers as its destination.
func (g *gen) do(f inst, sources ...vec) vec {
	dst := make(vec, g.width)
	for i := range dst {
		dst[i] = g.register()
	}
	return g.onto(dst, f, sources...)
}

// onto applies an instruction with dst as its destination.
func (g *gen) onto(dst vec, f inst, sources ...vec) vec {
	for i := range dst {
		var ops []op
		for _, s := range sources {
			ops = append(ops, s.at(i))
		}
		f(append(ops, dst[i])...)
	}
	return dst
}

// singly emits steps for one vector in flight after another, which takes fewer registers.
func (g *gen) singly(steps func(i int)) {
	width := g.width
	g.width = 1
	for i := range width {
		steps(i)
	}
	g.width = width
}

// fold combines registers into one.
func (g *gen) fold(f inst, v vec) vec {
	for len(v) > 1 {
		both := g.register()
		f(v[0], v[1], both)
		v = append(slices.Clone(v[2:]), both)
	}
	return v
}

func imm(n uint8) vec { return vec{operand.U8(n)} }

// Steps on integers. The second operand may be in memory.
func (g *gen) add(a, b vec) vec       { return g.do(g.VPADDQ, b, a) }
func (g *gen) sub(a, b vec) vec       { return g.do(g.VPSUBQ, b, a) }
func (g *gen) and(a, b vec) vec       { return g.do(g.andInst, b, a) }
func (g *gen) or(a, b vec) vec        { return g.do(g.orInst, b, a) }
func (g *gen) xor(a, b vec) vec       { return g.do(g.xorInst, b, a) }
func (g *gen) shl(a vec, n uint8) vec { return g.do(g.VPSLLQ, imm(n), a) }
func (g *gen) shr(a vec, n uint8) vec { return g.do(g.VPSRLQ, imm(n), a) }
func (g *gen) mul32(a, b vec) vec     { return g.do(g.VPMULUDQ, b, a) }
func (g *gen) copy(a vec) vec         { return g.do(g.move, a) }

// Steps on doubles, rounded to nearest. The second operand may be in memory.
func (g *gen) plus(a, b vec) vec  { return g.do(g.VADDPD, b, a) }
func (g *gen) minus(a, b vec) vec { return g.do(g.VSUBPD, b, a) }
func (g *gen) times(a, b vec) vec { return g.do(g.VMULPD, b, a) }
func (g *gen) over(a, b vec) vec  { return g.do(g.VDIVPD, b, a) }

// addProduct and subProduct overwrite s with s ± a·b, rounded once.
func (g *gen) addProduct(s, a, b vec) vec { return g.onto(s, g.VFMADD231PD, b, a) }
func (g *gen) subProduct(s, a, b vec) vec { return g.onto(s, g.VFNMADD231PD, b, a) }

// zero returns cleared registers. avo's own xor would count them as inputs.
func (g *gen) zero() vec {
	return g.do(func(o ...op) {
		g.Instruction(&ir.Instruction{Opcode: g.xorOpcode, Operands: []op{o[0], o[0], o[0]}, Outputs: o, ISA: []string{g.isa}})
	})
}

// spill moves a value to the stack, to free its registers. The slots are counted from
// rScratch, which is aligned so that none straddles a cache line.
func (g *gen) spill(v vec) vec {
	slots := make(vec, len(v))
	for i := range slots {
		slots[i] = operand.Mem{Base: rScratch, Disp: g.spilled}
		g.spilled += 8 * g.lanes
	}
	g.mostSpilled = max(g.mostSpilled, g.spilled)
	return g.onto(slots, g.move, v)
}

// unless emits steps that a jump, which it is given, may skip.
func (g *gen) unless(jump func(op), steps func()) {
	g.labels++
	name := fmt.Sprint("skip", g.labels)
	jump(label(name))
	steps()
	g.Label(name)
}

// table returns the address of read-only words.
func (g *gen) table(name string, words ...uint64) operand.Mem {
	if !g.data[name] {
		g.data[name] = true
		g.StaticGlobal(name)
		g.DataAttributes(attr.RODATA | attr.NOPTR)
		for _, w := range words {
			g.AppendDatum(operand.U64(w))
		}
	}
	return operand.NewDataAddr(operand.NewStaticSymbol(name), 0)
}

// literal returns the address of a vector of x.
func (g *gen) literal(x uint64) vec {
	return vec{g.table(fmt.Sprintf("x%x", x), slices.Repeat([]uint64{x}, avx512Target.lanes)...)}
}

func (g *gen) floatLiteral(x float64) vec { return g.literal(math.Float64bits(x)) }

// These load a constant into a register.
func (g *gen) splat(m op) vec        { return g.do(g.VPBROADCASTQ, vec{m}) }
func (g *gen) constant(x uint64) vec { return g.splat(g.literal(x)[0]) }
func (g *gen) float(x float64) vec   { return g.constant(math.Float64bits(x)) }

// Masks for guards.
const (
	signBit = 1 << 63
	allBits = 1<<64 - 1
)

// bitsFrom returns the mask of bit n and those above.
func bitsFrom(n int) uint64 { return allBits &^ (uint64(1)<<n - 1) }

// function starts a routine. Its signature may point to the named Go types.
func (g *gen) function(name, signature string, named ...string) {
	g.labels = 0
	g.Function(name)
	g.Signature(parseSignature(signature, named...))
}

func parseSignature(signature string, named ...string) *gotypes.Signature {
	pkg := types.NewPackage("p", "p")
	for _, n := range named {
		obj := types.NewTypeName(token.NoPos, pkg, n, nil)
		types.NewNamed(obj, types.NewStruct(nil, nil), nil)
		pkg.Scope().Insert(obj)
	}
	sig, err := gotypes.ParseSignatureInPackage(pkg, signature)
	if err != nil {
		panic(err)
	}
	return sig
}

// address returns the place of an argument or a result.
func address(c gotypes.Component) operand.Mem {
	b, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return b.Addr
}

// field addresses a member of a Go struct by its offset in go_asm.h.
func field(base reg.Register, offset string) operand.Mem {
	return operand.Mem{Symbol: operand.Symbol{Name: offset}, Base: base}
}

func label(name string) op { return operand.LabelRef(name) }
