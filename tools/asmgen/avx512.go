package main

import (
	"math"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// avx512 emits the routines on eight lanes. They divide magnitudes in two steps:
// a coarse quotient from doubles, then a fine one from its exact remainder, which
// IFMA computes in 52-bit limbs. IFMA reads only the low 52 bits of a factor, so
// a limb needs no masking.
type avx512 struct{ *gen }

const (
	limb = 1<<52 - 1

	// Predicates of VPCMPUQ(p, b, a, k).
	aBelowB, aAtLeastB, aAboveB = 1, 5, 6
)

func (g avx512) elementwise() {
	g.lanes = 8
	constant, each := []variant{biased, unsigned, signed}, []variant{floor, unsigned, signed}
	g.routine("divideAVX512", shape{}, 4, each, g.plainDivision)
	g.routine("mulRatioSmallAVX512", shape{}, 4, constant, g.smallDivisor)
	g.routine("mulRatioLargeAVX512", shape{}, 3, constant, g.largeRatio)
	g.routine("mulDivSmallAVX512", shape{b: true}, 4, constant, g.smallDivisor)
	g.routine("mulDivLargeAVX512", shape{b: true}, 3, constant, g.largeDivisor)
	g.routine("divEachAVX512", shape{d: true}, 2, each, g.eachDivisor)
	g.routine("mulDivEachAVX512", shape{b: true, d: true}, 2, each, g.eachDivisor)
	g.routine("sqrtAVX512", shape{}, 4, each, g.sqrt)
	g.routine("addAVX512", shape{b: true}, 4, each[1:], g.addOrSub(false))
	g.routine("subAVX512", shape{b: true}, 4, each[1:], g.addOrSub(true))
}

func (g avx512) routine(name string, s shape, width int, variants []variant, f formula) {
	g.jobRoutine(name, s, variants, func(v variant) {
		body := f(v, s)
		var shortcut func() vec
		if s.d {
			shortcut = g.narrow(v, s)
		}
		g.vectorLoop(v.label("bundle"), width, shortcut, body, g.check)

		g.Comment("One vector at a time, up to the end or to the one that broke a guard.")
		g.Label(v.label("single"))
		g.MOVQ(rEnd, rLast)
		g.SUBQ(rIndex, rLast)
		g.JLE(label("done"))
		g.MOVQ(operand.U32(8), rTemp)
		g.CMPQ(rLast, rTemp)
		g.CMOVQGT(rTemp, rLast)
		g.MOVQ(operand.U32(0xff), rTemp)
		g.BZHIQ(rLast, rTemp, rTemp)
		g.mask, g.guards = g.K(), nil
		g.KMOVB(reg.EDX, g.mask)
		result := body()
		g.enforce(g.check, label("done"))
		g.VMOVDQU64(result[0], g.mask, element(rDst))
		g.mask = nil
		g.ADDQ(rLast, rIndex)
		g.JMP(label(v.label("single")))
	})
}

// check sets the zero flag if every guard holds. Bounds are words in memory.
func (g avx512) check(guards []guard) {
	var broken []op
	for _, c := range guards {
		var ops []op
		test := g.VPTESTMQ_BCST
		if c.bits {
			ops = []op{c.bound[0], g.orAll(c.values)}
		} else {
			test, ops = g.VPCMPUQ_BCST, []op{operand.U8(aAtLeastB), c.bound[0], g.fold(g.VPMAXUQ, c.values)}
		}
		if g.mask != nil {
			ops = append(ops, g.mask)
		}
		k := g.K()
		test(append(ops, k)...)
		broken = append(broken, k)
	}
	for len(broken) > 2 {
		g.KORB(broken[0], broken[1], broken[1])
		broken = broken[1:]
	}
	g.KORTESTB(broken[0], broken[len(broken)-1])
}

func (g avx512) orAll(v vec) op {
	for len(v) > 2 {
		all := g.register()
		g.VMOVDQA64(v[0], all)
		g.VPTERNLOGQ(operand.U8(0xfe), v[1], v[2], all)
		v = append(vec{all}, v[3:]...)
	}
	return g.fold(g.VPORQ, v)
}

func (g avx512) zero() vec            { return g.do(g.clear) }
func (g avx512) low(a vec) vec        { return g.do(g.VCVTUQQ2PD_RZ_SAE, a) }
func (g avx512) high(a vec) vec       { return g.do(g.VCVTUQQ2PD_RU_SAE, a) }
func (g avx512) lo52(s, a, b vec) vec { return g.onto(s, g.VPMADD52LUQ, a, b) }
func (g avx512) hi52(s, a, b vec) vec { return g.onto(s, g.VPMADD52HUQ, a, b) }
func (g avx512) mulHi(a, b vec) vec   { return g.hi52(g.zero(), a, b) }

// clear zeroes a register. avo's VPXORQ would count it as an input.
func (g avx512) clear(o ...op) {
	g.Instruction(&ir.Instruction{Opcode: "VPXORQ", Operands: []op{o[0], o[0], o[0]}, Outputs: o, ISA: []string{"AVX512F"}})
}

// ternary overwrites a with the function of a, b and c that has this truth table.
func (g avx512) ternary(table uint8, a, b, c vec) vec {
	return g.onto(a, g.VPTERNLOGQ, imm(table), c, b)
}

// where runs then on each vector, with the mask that test makes of it. Masks are
// scarce, so this step is not interleaved.
func (g avx512) where(test inst, operands []vec, then func(i int, k op)) {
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

// operands are the magnitudes of a·b/d, and in a signed loop the mask of the
// negative results.
type operands struct{ a, b, d, negative vec }

// loader returns what loads the operands. Those that are no slices are constants.
func (g avx512) loader(v variant, s shape) func() operands {
	var constants operands
	var sign vec
	if !s.b {
		constants.b = g.splat(job("absM"))
	}
	if !s.d {
		constants.d = g.splat(job("absD"))
	}
	if v == signed && !(s.b && s.d) {
		sign = g.splat(job("sign"))
	}
	return func() operands {
		x := constants
		x.a = g.load(rA)
		slices := []*vec{&x.a}
		if s.b {
			x.b, slices = g.load(rB), append(slices, &x.b)
		}
		if s.d {
			x.d, slices = g.load(rD), append(slices, &x.d)
		}
		if v != signed {
			return x
		}
		var signs []vec
		for _, p := range slices {
			signs = append(signs, *p)
			*p = g.do(g.VPABSQ, *p)
		}
		if signs = append(signs, sign); len(signs) == 2 {
			g.onto(signs[0], g.VPXORQ, sign, signs[0])
		} else {
			g.ternary(0x96, signs[0], signs[1], signs[2])
		}
		for range g.width {
			x.negative = append(x.negative, g.K())
		}
		g.onto(x.negative, of2(g.VPMOVQ2M), signs[0])
		return x
	}
}

// bySign returns new registers that hold the term for each result's sign.
func (g avx512) bySign(x operands, terms []vec) vec {
	term := g.copy(terms[0])
	if x.negative != nil {
		g.ifBiasing(func() { g.onto(term, g.VMOVDQA64, terms[1], x.negative) })
	}
	return term
}

// signTerms loads a term for positive results and, if need be, negative ones.
func (g avx512) signTerms(v variant, address func(negative int) operand.Mem) []vec {
	terms := []vec{g.splat(address(0))}
	if v == signed {
		terms = append(terms, g.splat(address(1)))
	}
	return terms
}

func bias(negative int) operand.Mem { return job("bias").Offset(8 * negative) }

func (g avx512) applySign(x operands, q vec) vec {
	if x.negative != nil {
		zero := g.register()
		g.clear(zero)
		g.onto(q, g.VPSUBQ, q, vec{zero}, x.negative)
	}
	return q
}

// coarse returns what estimates a·b/d from below. The estimate is added to 2⁶⁴,
// where a double's last place is worth 2¹², so the low 52 bits of the result are
// an integer Q, and shifting left by 12 gives the coarse quotient Q·2¹².
//
// At most five operations round, each by under 2⁻⁵² and each making the estimate
// smaller. For a quotient below 2⁶⁴ they lose under 5·2¹², and the last place 2¹²
// more. So R = a·b + bias − Q·2¹²·d lies in [0, 2¹⁵·d) for any bias < d.
//
// The guard keeps the estimate 2¹⁶ below the type's limit, so no later step can
// overflow. A zero divisor gives an infinity or a NaN, which breaks it too.
func (g avx512) coarse(v variant, s shape) func(operands) (q, inverse vec) {
	room := uint64(1 << 52)
	if v == signed {
		room /= 2
	}
	base, bound := g.float(0x1p64), g.literal(math.Float64bits(0x1p64)+room-16)
	var m, scale vec
	if !s.b {
		m = g.low(g.splat(job("absM")))
	}
	if scale = m; s.b || s.d {
		scale = g.float(1)
	}
	if !s.d {
		scale = g.do(g.VDIVPD_RZ_SAE, g.high(g.splat(job("absD"))), scale)
	}
	return func(x operands) (q, inverse vec) {
		g.Comment("Q = ⌊a·b/d/2¹²⌋, or a little less")
		if inverse = scale; s.d {
			inverse = g.do(g.VDIVPD_RZ_SAE, g.high(x.d), scale)
		}
		switch q = g.low(x.a); {
		case s.b:
			g.onto(q, g.VMULPD_RZ_SAE, g.low(x.b), q)
		case s.d:
			g.onto(q, g.VMULPD_RZ_SAE, m, q)
		}
		g.onto(q, g.VFMADD213PD_RZ_SAE, base, inverse)
		g.needBelow(bound, vec{g.fold(g.VPMAXUQ, q)})
		return q, inverse
	}
}

// settle returns what finishes a biased quotient, given a remainder that,
// after finish, is zero if none of these bits is set. Exact needs a zero, and for
// half-even it is a tie.
func (g avx512) settle(v variant, bits uint64) func(q, rem vec, finish func()) {
	if v.lean() {
		return func(_, _ vec, _ func()) {}
	}
	tie, significant := g.splat(job("tie")), g.constant(bits)
	return func(q, rem vec, finish func()) {
		g.ifInspecting(func() {
			finish()
			g.where(g.VPTESTNMQ, []vec{significant, rem}, func(i int, k op) { g.VPANDNQ(q[i], tie[0], k, q[i]) })
		})
		g.needExact(bits, rem)
	}
}

// reduce takes d off a remainder that is d or more.
func (g avx512) reduce(rem, d vec) { g.onto(rem, g.VPMINUQ, rem, g.sub(rem, d)) }

// plainDivision floors (a + bias)/d for a constant 2¹⁶ ≤ d < 2⁵¹. The quotient is below 2⁴⁸ + 1
// in size, so three roundings move it by under ⅛ (2⁴⁸·3·2⁻⁵³), and the nearest integer is the
// floor or one more. The remainder lies in (−d, d), so bit 51 of its limb is its sign, and
// the correction does not change whether it is zero.
func (g avx512) plainDivision(v variant, _ shape) func() vec {
	d, sign, one := g.splat(job("absD")), g.constant(1<<51), g.constant(1)
	inverse, minusD := g.do(g.VDIVPD, g.do(g.VCVTUQQ2PD, d), g.float(1)), g.sub(g.zero(), d)
	base, convert, biases, settle := g.float(0x1p52), g.VCVTUQQ2PD, g.signTerms(v, bias), g.settle(v, limb)
	if v == signed {
		base, convert = g.constant(center), g.VCVTQQ2PD
	}
	return func() vec {
		rem := g.load(rA)
		q := g.do(convert, rem)
		if v != floor {
			b := g.copy(biases[0])
			if v == signed {
				g.ifBiasing(func() { g.ternary(0xb8, b, g.do(g.VPSRAQ, imm(63), rem), biases[1]) })
			}
			rem, q = g.add(rem, b), g.do(g.VADDPD, g.do(convert, b), q)
		}
		q = g.sub(g.onto(q, g.VFMADD213PD, base, inverse), base)
		g.lo52(rem, q, minusD)
		g.where(g.VPTESTMQ, []vec{sign, rem}, func(i int, k op) { g.VPSUBQ(one[0], q[i], k, q[i]) })
		settle(q, rem, func() {})
		return q
	}
}

// smallDivisor divides by a constant d < 2³⁶. Then R + 1 ≤ 2⁵¹ fits one limb, and
// a multiplication divides it exactly. With 2^s ≤ d < 2^(s+1), the job's inverse
// is M = (2^(52+s) − e)/d for some 1 ≤ e ≤ d. So (R+1)·M/2^(52+s) is (R+1)/d less
// something in (0, 1/d], as (R+1)·e ≤ 2^(52+s), and its floor is ⌊R/d⌋.
func (g avx512) smallDivisor(v variant, s shape) func() vec {
	biases := g.signTerms(v, bias)
	for i := range biases {
		biases[i] = g.add(biases[i], g.constant(1))
	}
	minusD := g.sub(g.zero(), g.splat(job("absD")))
	start := g.smallUnsigned
	if v == signed {
		start = g.smallSigned
	}
	coarse := start(v, s, biases, minusD)
	inverse, shift := g.splat(job("inverse")), g.splat(job("inverseShift"))
	settle := g.settle(v, limb-1) // the remainder plus one, in one limb
	return func() vec {
		q, rem := coarse()
		g.Comment("q += ⌊R/d⌋")
		fine := g.do(g.VPSRLVQ, shift, g.mulHi(rem, inverse))
		q = g.add(q, fine)
		settle(q, rem, func() { g.lo52(rem, fine, minusD) })
		return q
	}
}

// smallUnsigned returns what yields a coarse quotient and R + 1.
func (g avx512) smallUnsigned(v variant, s shape, biases []vec, minusD vec) func() (q, rem vec) {
	load, coarse, minusStep := g.loader(v, s), g.coarse(v, s), g.shl(minusD, 12)
	return func() (q, rem vec) {
		x := load()
		rem = g.lo52(g.copy(biases[0]), x.a, x.b)
		q, _ = coarse(x)
		g.lo52(rem, q, minusStep)
		return g.shl(q, 12), rem
	}
}

// smallSigned does the same for the floor quotient, with no magnitudes: one limb
// of a product is the same in two's complement. Five roundings to nearest move a
// quotient below 2⁶³ by at most 5·2¹⁰, so an estimate less 2¹³ leaves 0 < R < 2¹⁴·d.
func (g avx512) smallSigned(_ variant, s shape, biases []vec, minusD vec) func() (q, rem vec) {
	flip, zero := g.K(), g.zero()
	g.KMOVB(job("sign"), flip)
	scale, m := g.float(1), g.splat(job("absM"))
	if !s.b {
		scale = g.do(g.VCVTUQQ2PD, m)
		g.onto(m, g.VPSUBQ, m, zero, vec{flip})
	}
	scale = g.do(g.VDIVPD, g.do(g.VCVTUQQ2PD, g.splat(job("absD"))), scale)
	g.onto(scale, g.VSUBPD, scale, zero, vec{flip})
	margin, bound := g.float(-0x1p13), g.literal(math.Float64bits(0x1p63-0x1p16))
	larger := func(o ...op) { g.VRANGEPD(operand.U8(0b1011), o[0], o[1], o[2]) } // the larger magnitude
	return func() (q, rem vec) {
		a, b := g.load(rA), m
		if q = g.do(g.VCVTQQ2PD, a); s.b {
			b = g.load(rB)
			g.onto(q, g.VMULPD, g.do(g.VCVTQQ2PD, b), q)
			g.onto(b, g.VPSUBQ, b, zero, vec{flip})
		}
		rem = g.copy(biases[0])
		g.ifBiasing(func() { g.ternary(0xb8, rem, g.do(g.VPSRAQ, imm(63), q), biases[1]) })
		g.lo52(rem, a, b)
		g.onto(q, g.VFMADD213PD, margin, scale)
		if g.width == 1 {
			g.needBelow(bound, g.do(larger, q, q))
		} else {
			g.needBelow(bound, vec{g.fold(larger, q)})
		}
		q = g.do(g.VCVTPD2QQ, q)
		return q, g.lo52(rem, q, minusD)
	}
}

// product adds a·b modulo 2¹⁰⁴ to lo, and returns the limb of weight 2⁵².
func (g avx512) product(lo, a, b, bTop vec) (mid vec) {
	if bTop == nil {
		bTop = g.shr(b, 52)
	}
	g.lo52(lo, a, b)
	return g.lo52(g.lo52(g.mulHi(a, b), a, bTop), g.shr(a, 52), b)
}

// topOfM returns the upper limb of a constant multiplier, or nil if b is a slice.
func (g avx512) topOfM(s shape) vec {
	if s.b {
		return nil
	}
	return g.shr(g.splat(job("absM")), 52)
}

// largeRatio multiplies by m/d for a constant 2³⁶ ≤ d < 15·2⁶⁰. The job holds
// 2²⁴·m/d as a limb and a limb of fraction, and three IFMA steps give its product with
// a, modulo 2⁵² and short by under 2¹² + 2. Take off the coarse quotient, and add the
// bias and 1 in the same units: what is left is R/d + 1 less at most 2⁻¹¹, positive
// and below 2²⁸. So its floor is ⌊R/d⌋ or one more, and the remainder plus d is
// below d + d/2¹¹, which fits a word.
func (g avx512) largeRatio(v variant, s shape) func() vec {
	load, coarse, biases := g.loader(v, s), g.coarse(v, s), g.signTerms(v, bias)
	fractions := g.signTerms(v, func(negative int) operand.Mem { return job("biasFraction").Offset(8 * negative) })
	d, ones := g.splat(job("absD")), g.constant(math.MaxUint64)
	for i := range biases {
		biases[i], fractions[i] = g.add(biases[i], d), g.add(fractions[i], g.literal(1<<24))
	}
	whole, part := g.splat(job("inverse")), g.splat(job("inverseLow"))
	settle := g.settle(v, math.MaxUint64)
	return func() vec {
		x := load()
		fine := g.lo52(g.hi52(g.lo52(g.bySign(x, fractions), x.a, whole), part, x.a), g.shr(x.a, 52), part)
		rem := g.add(g.bySign(x, biases), g.do(g.VPMULLQ, x.a, x.b))
		q, _ := coarse(x)
		g.lo52(fine, g.literal(1<<52-1<<36), q)
		q = g.hi52(g.shl(q, 12), g.literal(1<<28), fine)
		rem = g.sub(rem, g.do(g.VPMULLQ, q, d))
		g.where(g.VPCMPUQ, []vec{imm(aBelowB), d, rem}, func(i int, k op) { g.VPADDQ(ones[0], q[i], k, q[i]) })
		settle(q, rem, func() { g.reduce(rem, d) })
		return g.applySign(x, q)
	}
}

// largeDivisor divides a product by a constant 2³⁶ ≤ d < 15·2⁶⁰. R < 2⁷⁹ takes two limbs,
// and T = ⌊R/2³²⌋ < 2⁴⁷ one. With the job's inverse M = ⌊2⁸⁴/d⌋, T·M/2⁵² is below
// R/d by under T/2⁵² + 2³²/d ≤ 1/32 + 1/16. So its floor is short by at most one,
// and leaves a remainder under d + d/32 + 2³², which fits a word.
func (g avx512) largeDivisor(v variant, s shape) func() vec {
	load, coarse, biases := g.loader(v, s), g.coarse(v, s), g.signTerms(v, bias)
	d, ones := g.splat(job("absD")), g.constant(math.MaxUint64)
	// The limbs of −2¹²·d. The upper is the complement of ⌊(d−1)/2⁴⁰⌋.
	minusLo, minusHi := g.shl(g.sub(g.zero(), d), 12), g.sub(ones, g.shr(g.add(d, ones), 40))
	inverse := g.splat(job("inverse"))
	settle := g.settle(v, math.MaxUint64)
	return func() vec {
		x := load()
		lo := g.bySign(x, biases)
		mid := g.product(lo, x.a, x.b, nil)
		q, _ := coarse(x)
		g.Comment("R = mid·2⁵² + lo = a·b + bias − Q·2¹²·d")
		g.lo52(lo, q, minusLo)
		g.lo52(g.hi52(mid, q, minusLo), q, minusHi)
		g.Comment("q = Q·2¹² + ⌊R/d⌋")
		fine := g.mulHi(g.add(g.shl(mid, 20), g.shr(lo, 32)), inverse)
		rem := g.add(g.shl(mid, 52), lo)
		q = g.add(g.shl(q, 12), fine)
		rem = g.sub(rem, g.onto(fine, g.VPMULLQ, d, fine))
		g.where(g.VPCMPUQ, []vec{imm(aAtLeastB), d, rem}, func(i int, k op) { g.VPSUBQ(ones[0], q[i], k, q[i]) })
		settle(q, rem, func() { g.reduce(rem, d) })
		return g.applySign(x, q)
	}
}

// rounder returns what rounds q, given a remainder in [−d, d)
// that is negative where q is one above the floor.
func (g avx512) rounder(v variant) func(x operands, q, rem vec) {
	if v == floor {
		return func(_ operands, q, rem vec) { g.onto(q, g.VPSUBQ, g.shr(rem, 63), q) }
	}
	one := g.constant(1)
	less, even := g.splat(threshold("less", 0)), g.splat(rule("even"))
	shifts := g.signTerms(v, func(negative int) operand.Mem { return threshold("shift", negative) })
	return func(x operands, q, rem vec) {
		g.Comment("Step down to the floor, then up if rem > (d − less − q&even) >> shift.")
		d := x.d
		g.where(of2(g.VPMOVQ2M), []vec{rem}, func(i int, k op) {
			g.VPSUBQ(one[0], q[i], k, q[i])
			g.VPADDQ(d[i], rem[i], k, rem[i])
		})
		limit, shift := g.sub(g.sub(d, less), g.and(q, even)), shifts[0]
		if x.negative != nil {
			shift = g.bySign(x, shifts)
		}
		g.where(g.VPCMPUQ, []vec{imm(aAboveB), g.do(g.VPSRLVQ, shift, limit), rem}, func(i int, k op) {
			g.VPADDQ(one[0], q[i], k, q[i])
		})
		g.needExact(math.MaxUint64, rem)
	}
}

// eachDivisor divides by a slice. R = mid·2⁵² + lo with |lo| < 2⁵² and 0 ≤ mid ≤ 2²⁷,
// so both limbs convert exactly. R/d < 2¹⁵ is then estimated to 2⁻⁵⁰ of itself and
// rounded to nearest, which leaves a remainder of at most d/2 + 2²⁹ either way.
// That fits a signed word if d < 2⁶⁴ − 2³², a guard in the unsigned loops.
func (g avx512) eachDivisor(v variant, s shape) func() vec {
	load, coarse, round, mTop := g.loader(v, s), g.coarse(v, s), g.rounder(v), g.topOfM(s)
	limbMask, weight, largest := g.constant(limb), g.float(0x1p52), g.literal(1<<64-1<<32)
	return func() vec {
		x := load()
		if v != signed {
			g.needBelow(largest, vec{g.fold(g.VPMAXUQ, x.d)})
		}
		lo := g.zero()
		mid := g.product(lo, x.a, x.b, mTop)
		q, inverse := coarse(x)
		g.Comment("R = mid·2⁵² + lo = a·b − Q·2¹²·d")
		dLo := g.shl(x.d, 12)
		lo = g.sub(lo, g.lo52(g.zero(), q, dLo))
		mid = g.and(g.sub(mid, g.lo52(g.mulHi(q, dLo), q, g.shr(x.d, 40))), limbMask)
		g.Comment("q = Q·2¹² + R/d, to nearest")
		fine := g.onto(g.do(g.VCVTQQ2PD, lo), g.VFMADD231PD, weight, g.do(g.VCVTQQ2PD, mid))
		fine = g.do(g.VCVTPD2QQ_RN_SAE, g.do(g.VMULPD, inverse, fine))
		rem := g.add(g.shl(mid, 52), lo)
		q = g.add(g.shl(q, 12), fine)
		rem = g.sub(rem, g.onto(fine, g.VPMULLQ, x.d, fine))
		round(x, q, rem)
		return g.applySign(x, q)
	}
}

// sqrt avoids the slow VSQRTPD. VRSQRT14PD gives y = 1/√x to 2⁻¹⁴. From t = x·y, a
// step t += (x − t²)·y/2 turns a relative error ε into about ε·2⁻¹⁴ + ε²/2, so two
// steps reach 2⁻⁴¹, or 2⁻⁹ at the largest root. The rule for roots allows ⅛.
func (g avx512) sqrt(v variant, _ shape) func() vec {
	tiny, half := g.float(0.125), g.float(0.5)
	finish := g.rootRule(v)
	return func() vec {
		a := g.load(rA)
		if v == signed {
			g.needClear(g.literal(1<<63), vec{g.orAll(a)})
		}
		x := g.do(g.VMAXPD, tiny, g.do(g.VCVTUQQ2PD, a))
		y := g.do(g.VRSQRT14PD, x)
		t := g.do(g.VMULPD, y, x)
		g.onto(y, g.VMULPD, half, y)
		g.onto(t, g.VFMADD231PD, y, g.onto(g.copy(x), g.VFNMADD231PD, t, t))
		g.onto(t, g.VFMADD231PD, y, g.onto(x, g.VFNMADD231PD, t, t))
		return finish(a, t, func(t vec) vec { return g.do(g.VCVTPD2QQ, t) })
	}
}

// addOrSub guards on the top bit of a function of a, b and the result: the carry
// or borrow out of that bit, or the signed overflow.
func (g avx512) addOrSub(subtract bool) formula {
	return func(v variant, _ shape) func() vec {
		const a, b, c = 0xf0, 0xcc, 0xaa
		apply, table := g.add, map[variant]uint8{unsigned: a&b | (a|b)&^c, signed: (a ^ c) & (b ^ c)}
		if subtract {
			apply, table = g.sub, map[variant]uint8{unsigned: b&^a | c&^(a^b), signed: (a ^ b) & (a ^ c)}
		}
		top := g.literal(1 << 63)
		return func() vec {
			x, y := g.load(rA), g.load(rB)
			result := apply(x, y)
			g.needClear(top, g.ternary(table[v], x, y, result))
			return result
		}
	}
}
