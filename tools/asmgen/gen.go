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
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type op = operand.Op

// A gen emits each step of a formula for several vectors before the next step.
// The formulas are long chains, and only so interleaved do they fill the CPU's
// schedulers with work that is ready.
type gen struct {
	*build.Context
	lanes  int            // words in a vector
	width  int            // vectors in flight
	mask   op             // AVX-512: the lanes that exist in a last, short vector
	guards []guard        // the conditions that the loop body has asked for
	inputs []reg.Register // the slices that the routine reads
	labels int
	data   map[string]bool
}

// A vec is one register for each vector in flight, or a single one for all.
type vec []op

func (v vec) at(i int) op { return v[i%len(v)] }

// A guard is a condition on every lane, checked before anything is stored.
type guard struct {
	values vec
	bound  vec
	exact  bool // the guard applies to Exact alone
	bits   bool // no bit of bound may be set; otherwise, values are below bound
}

func (g *gen) needClear(mask, values vec) {
	g.guards = append(g.guards, guard{values: values, bound: mask, bits: true})
}

// needExact asks that, if the mode is Exact, none of these bits is set in rem.
func (g *gen) needExact(bits uint64, rem vec) {
	g.guards = append(g.guards, guard{values: rem, bound: g.literal(bits), bits: true, exact: true})
}

// unless emits steps that a jump, which it is given, may skip.
func (g *gen) unless(jump func(op), steps func()) {
	g.labels++
	name := fmt.Sprint("skip", g.labels)
	jump(label(name))
	steps()
	g.Label(name)
}

func (g *gen) needBelow(bound, values vec) {
	g.guards = append(g.guards, guard{values: values, bound: bound})
}

type inst = func(...op)

// These adapt the instructions that avo declares with a fixed operand count.
func of2(f func(a, b op)) inst       { return func(o ...op) { f(o[0], o[1]) } }
func of3(f func(a, b, c op)) inst    { return func(o ...op) { f(o[0], o[1], o[2]) } }
func of4(f func(a, b, c, d op)) inst { return func(o ...op) { f(o[0], o[1], o[2], o[3]) } }

func (g *gen) register() op {
	if g.lanes == 8 {
		return g.ZMM()
	}
	return g.YMM()
}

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

// fold combines registers into one.
func (g *gen) fold(f inst, v vec) op {
	for len(v) > 1 {
		both := g.register()
		f(v[0], v[1], both)
		v = append(v[2:len(v):len(v)], both)
	}
	return v[0]
}

func imm(n uint8) vec { return vec{operand.U8(n)} }

func (g *gen) add(a, b vec) vec       { return g.do(g.VPADDQ, b, a) }
func (g *gen) sub(a, b vec) vec       { return g.do(g.VPSUBQ, b, a) }
func (g *gen) shl(a vec, n uint8) vec { return g.do(g.VPSLLQ, imm(n), a) }
func (g *gen) shr(a vec, n uint8) vec { return g.do(g.VPSRLQ, imm(n), a) }
func (g *gen) minus(a, b vec) vec     { return g.do(g.VSUBPD, b, a) }
func (g *gen) and(a, b vec) vec       { return g.do(g.either(of3(g.VPAND), g.VPANDQ), b, a) }
func (g *gen) or(a, b vec) vec        { return g.do(g.orOp, b, a) }
func (g *gen) xor(a, b vec) vec       { return g.do(g.either(of3(g.VPXOR), g.VPXORQ), b, a) }
func (g *gen) copy(a vec) vec         { return g.do(g.either(of2(g.VMOVDQA), g.VMOVDQA64), a) }
func (g *gen) orOp(o ...op)           { g.either(of3(g.VPOR), g.VPORQ)(o...) }
func (g *gen) move(o ...op)           { g.either(of2(g.VMOVDQU), g.VMOVDQU64)(o...) }

// either picks an instruction by the vector's size.
func (g *gen) either(avx2, avx512 inst) inst {
	if g.lanes == 8 {
		return avx512
	}
	return avx2
}

// spill moves a constant to the stack, to free its register.
func (g *gen) spill(v vec) vec { return g.onto(vec{g.AllocLocal(8 * g.lanes)}, g.move, v) }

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
	return vec{g.table(fmt.Sprintf("x%x", x), slices.Repeat([]uint64{x}, 8)...)}
}

func (g *gen) splat(m op) vec        { return g.do(g.VPBROADCASTQ, vec{m}) }
func (g *gen) constant(x uint64) vec { return g.splat(g.literal(x)[0]) }
func (g *gen) float(x float64) vec   { return g.constant(math.Float64bits(x)) }

// function starts a routine. Its signature may point to the named Go types.
func (g *gen) function(name, signature string, named ...string) {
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
	g.labels = 0
	g.Function(name)
	g.Signature(sig)
}

// field addresses a member of a Go struct by its offset in go_asm.h.
func field(base reg.Register, offset string) operand.Mem {
	return operand.Mem{Symbol: operand.Symbol{Name: offset}, Base: base}
}

func label(name string) op { return operand.LabelRef(name) }
