package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
)

// A target is what differs between the vector instruction sets, for code that serves both.
type target struct {
	suffix string // ends the names of its routines
	lanes  int    // words in a vector

	// AVX-512 has mask registers, and so can finish a short vector. It also has 32 vector
	// registers, VPTERNLOGQ, conversions of 64-bit integers, and IFMA.
	hasMasks bool

	xorOpcode, isa                 string
	register                       func() op
	andInst, orInst, xorInst, move inst

	// check sets the zero flag if every guard holds.
	check func([]guard)
}

var (
	avx512Target  = target{suffix: "AVX512", lanes: 8, hasMasks: true, xorOpcode: "VPXORQ", isa: "AVX512F"}
	avx2Target    = target{suffix: "AVX2", lanes: 4, xorOpcode: "VPXOR", isa: "AVX2"}
	vectorTargets = []target{avx512Target, avx2Target}
)

// on makes t the target of the routines that follow.
func (g *gen) on(t target) *gen {
	if t.hasMasks {
		t.register = func() op { return g.ZMM() }
		t.andInst, t.orInst, t.xorInst, t.move = g.VPANDQ, g.VPORQ, g.VPXORQ, g.VMOVDQU64
		t.check = g.checkByMasks
	} else {
		t.register = func() op { return g.YMM() }
		t.andInst, t.orInst, t.xorInst, t.move = of3(g.VPAND), of3(g.VPOR), of3(g.VPXOR), of2(g.VMOVDQU)
		t.check = g.checkByTest
	}
	g.target = t
	return g
}

// A guard is a condition on every lane, checked before anything is stored.
type guard struct {
	values  vec
	bound   vec
	isBelow bool       // the values are below bound; otherwise they have none of its bits
	ifExact func() vec // for a guard of Exact alone, emits the values
}

// needClear asks that the values have none of these bits.
func (g *gen) needClear(bits uint64, values vec) {
	g.guards = append(g.guards, guard{values: g.orAll(values), bound: g.literal(bits)})
}

// needBelow asks that the values, as unsigned integers, are below the bound. It needs masks.
func (g *gen) needBelow(bound, values vec) {
	g.guards = append(g.guards, guard{values: g.fold(g.VPMAXUQ, values), bound: bound, isBelow: true})
}

// needExact asks that, if the mode is Exact, the remainder has none of these bits. The steps
// that yield it run in no other mode.
func (g *gen) needExact(bits uint64, rem func() vec) {
	g.guards = append(g.guards, guard{ifExact: rem, bound: g.literal(bits)})
}

// known adapts a remainder that takes no steps to needExact.
func known(rem vec) func() vec { return func() vec { return rem } }

// orAll returns the union of the bits of v.
func (g *gen) orAll(v vec) vec {
	for g.hasMasks && len(v) > 2 {
		all := g.register()
		g.move(v[0], all)
		g.VPTERNLOGQ(operand.U8(termA|termB|termC), v[1], v[2], all)
		v = append(vec{all}, v[3:]...)
	}
	return g.fold(g.orInst, v)
}

func (g *gen) checkByMasks(guards []guard) {
	var broken []op
	for _, c := range guards {
		test, ops := g.VPTESTMQ_BCST, []op{c.bound[0], c.values[0]}
		if c.isBelow {
			test, ops = g.VPCMPUQ, slices.Insert(ops, 0, op(operand.U8(aAtLeastB)))
			if operand.IsMem(c.bound[0]) {
				test = g.VPCMPUQ_BCST
			}
		}
		if g.mask != nil {
			ops = append(ops, g.mask)
		}
		k := g.K()
		test(append(ops, k)...)
		broken = append(broken, k)
	}
	g.testMasks(broken)
}

// testMasks sets the zero flag if every mask is empty.
func (g *gen) testMasks(masks vec) {
	for len(masks) > 2 {
		both := g.K()
		g.KORB(masks[0], masks[1], both)
		masks = append(slices.Clone(masks[2:]), both)
	}
	g.KORTESTB(masks[0], masks[len(masks)-1])
}

func (g *gen) checkByTest(guards []guard) {
	if len(guards) == 1 {
		g.VPTEST(guards[0].bound[0], guards[0].values[0])
		return
	}
	var broken vec
	for _, c := range guards {
		masked := g.register()
		g.VPAND(c.bound[0], c.values[0], masked)
		broken = append(broken, masked)
	}
	all := g.orAll(broken)[0]
	g.VPTEST(all, all)
}

// Steps that need AVX-512.

const (
	// The truth tables of the three operands of ternary.
	termA, termB, termC = 0xf0, 0xcc, 0xaa

	// A predicate of VPCMPUQ(p, b, a, k).
	aAtLeastB = 5

	// IFMA multiplies the low 52 bits of its factors, so a limb needs no masking.
	limbBits = 52
	limbMask = 1<<limbBits - 1
)

// ternary overwrites a with the function of a, b and c that has this truth table.
func (g *gen) ternary(table uint8, a, b, c vec) vec {
	return g.onto(a, g.VPTERNLOGQ, imm(table), c, b)
}

// lo52 and hi52 add the low or the high limb of a·b to s.
func (g *gen) lo52(s, a, b vec) vec { return g.onto(s, g.VPMADD52LUQ, a, b) }
func (g *gen) hi52(s, a, b vec) vec { return g.onto(s, g.VPMADD52HUQ, a, b) }
func (g *gen) mulHi(a, b vec) vec   { return g.hi52(g.zero(), a, b) }

func (g *gen) mul64(a, b vec) vec     { return g.do(g.VPMULLQ, b, a) }
func (g *gen) sar(a vec, n uint8) vec { return g.do(g.VPSRAQ, imm(n), a) }

// Conversions carry their own rounding, whatever the thread's mode.
func (g *gen) toFloatDown(a vec) vec   { return g.do(g.VCVTUQQ2PD_RZ_SAE, a) }
func (g *gen) toFloatUp(a vec) vec     { return g.do(g.VCVTUQQ2PD_RU_SAE, a) }
func (g *gen) toFloat(a vec) vec       { return g.do(g.VCVTUQQ2PD_RN_SAE, a) }
func (g *gen) signedToFloat(a vec) vec { return g.do(g.VCVTQQ2PD_RN_SAE, a) }
func (g *gen) toNearestInt(a vec) vec  { return g.do(g.VCVTPD2QQ_RN_SAE, a) }

// masks returns the masks that a test makes of its operands.
func (g *gen) masks(test inst, operands ...vec) vec {
	k := make(vec, g.width)
	for i := range k {
		k[i] = g.K()
	}
	return g.onto(k, test, operands...)
}

// where runs then on each vector, with the mask that test makes of it. Masks are
// scarce, so this step is not interleaved.
func (g *gen) where(test inst, operands []vec, then func(i int, k op)) {
	for i := range g.width {
		var ops []op
		for _, v := range operands {
			ops = append(ops, v.at(i))
		}
		k := g.K()
		test(append(ops, k)...)
		then(i, k)
	}
}

// Steps for AVX2, which has no masks.

// above returns all ones where a > b, as signed integers.
func (g *gen) above(a, b vec) vec { return g.do(g.VPCMPGTQ, b, a) }

// signOf returns all ones where a is negative.
func (g *gen) signOf(a vec) vec {
	if g.hasMasks {
		return g.sar(a, 63)
	}
	return g.above(g.zero(), a)
}
