package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// mulDiv128BMI2 emits the twins of byWordGeneric and byPairGeneric. They follow them step by
// step, and the proofs stand in divisor.go (§2.2, §2.4).
func (g *gen) mulDiv128BMI2() {
	g.pairRoutine("byWord128BMI2", (*pairLoop).byWord)
	g.pairRoutine("byPair128BMI2", (*pairLoop).byPair)
	g.pairRoutine("mulDivEach128BMI2", (*pairLoop).byEach)
}

// A pairLoop emits one element's steps. Words are listed lowest first.
type pairLoop struct {
	*gen
	v variant

	end, bStart, bMask, sign operand.Mem // on the stack
}

// Its registers. RAX, RCX and RDX are for any step's own use.
var (
	rPairJob, rOffset = reg.R14, reg.R9 // the offset is in bytes

	// The numerator. Each step of the division leaves its remainder in the words it was given.
	n0, n1, n2, n3 = reg.R10, reg.R11, reg.R12, reg.R13

	// The factors, and then the quotient and two spare words.
	x0, x1, y0, y1 = reg.RSI, reg.RDI, reg.R8, reg.RBX
	q0, q1         = x0, x1
)

func pairJob(name string) operand.Mem { return field(rPairJob, "mulDiv128Job_"+name) }

// twoWords addresses a 128-bit integer.
func twoWords(m operand.Mem) []op { return []op{m, m.Offset(8)} }

// pairRoutine emits a loop for each sign. divide leaves the quotient in q1:q0, and returns
// the remainder and the divisor, shifted alike.
func (g *gen) pairRoutine(name string, divide func(*pairLoop) (rem, d []op)) {
	g.function(name, "func(j *mulDiv128Job, from, to int) int", "mulDiv128Job")
	l := &pairLoop{gen: g, end: g.AllocLocal(8), bStart: g.AllocLocal(8), bMask: g.AllocLocal(8), sign: g.AllocLocal(8)}
	g.Load(g.Param("j"), rPairJob)
	g.Load(g.Param("from"), rOffset)
	g.SHLQ(operand.U8(4), rOffset)
	g.Load(g.Param("to"), reg.RAX)
	g.SHLQ(operand.U8(4), reg.RAX)
	g.MOVQ(reg.RAX, l.end)

	g.Comment("A constant factor is a slice whose every offset is masked to 0.")
	const hasB = 1
	g.LEAQ(pairJob("m"), reg.RAX)
	g.MOVQ(operand.U32(0), l.bMask)
	g.TESTB(operand.U8(hasB), pairJob("shape"))
	g.unless(g.JEQ, func() {
		g.MOVQ(field(rPairJob, "job_b"), reg.RAX)
		g.NOTQ(l.bMask)
	})
	g.MOVQ(reg.RAX, l.bStart)

	g.CMPB(field(rPairJob, "job_variant"), operand.U8(signed))
	g.JEQ(label(signed.label("test")))
	g.JMP(label(unsigned.label("test")))
	for _, l.v = range []variant{unsigned, signed} {
		g.Label(l.v.label("loop"))
		l.multiply()
		l.roundAndStore(divide(l))
		g.ADDQ(operand.U8(16), rOffset)
		g.Label(l.v.label("test"))
		g.CMPQ(rOffset, l.end)
		g.JLT(label(l.v.label("loop")))
		g.JMP(label("done"))
	}
	g.Label("done")
	g.SHRQ(operand.U8(4), rOffset)
	g.Store(rOffset, g.ReturnIndex(0))
	g.RET()
}

// slice addresses the current element of one of the job's slices, through RAX.
func (l *pairLoop) slice(name string) []op {
	l.MOVQ(field(rPairJob, "job_"+name), reg.RAX)
	return twoWords(operand.Mem{Base: reg.RAX, Index: rOffset, Scale: 1})
}

// withSign negates x if the mask is all ones.
func (l *pairLoop) withSign(x []op, mask op) {
	chain(l.XORQ, l.XORQ, []op{mask, mask}, x)
	chain(l.SUBQ, l.SBBQ, []op{mask, mask}, x)
}

// magnitude takes the sign off x, and leaves it in the register as a mask.
func (l *pairLoop) magnitude(x []op, sign op) {
	l.MOVQ(x[1], sign)
	l.SARQ(operand.U8(63), sign)
	l.withSign(x, sign)
}

// multiply sets n3:n2:n1:n0 to |a·b|, and sign to that of a·b over any constant divisor.
func (l *pairLoop) multiply() {
	x, y := []op{x0, x1}, []op{y0, y1}
	l.moveAll(l.slice("a"), x)
	l.MOVQ(rOffset, reg.RAX)
	l.ANDQ(l.bMask, reg.RAX)
	l.ADDQ(l.bStart, reg.RAX)
	l.moveAll(twoWords(operand.Mem{Base: reg.RAX}), y)
	if l.v == signed {
		l.MOVQ(pairJob("div").Offset(8), reg.RCX)
		l.XORQ(x1, reg.RCX)
		l.XORQ(y1, reg.RCX)
		l.SARQ(operand.U8(63), reg.RCX)
		l.MOVQ(reg.RCX, l.sign)
		l.magnitude(x, reg.RAX)
		l.magnitude(y, reg.RCX)
	}
	l.Comment("The product")
	l.MOVQ(y0, reg.RDX)
	l.MULXQ(x0, n0, n1)
	l.MULXQ(x1, reg.RAX, reg.RCX)
	l.MOVQ(y1, reg.RDX)
	l.MULXQ(x1, n2, n3)
	l.MULXQ(x0, y0, y1)
	upper := []op{n1, n2, n3}
	chain(l.ADDQ, l.ADCQ, []op{reg.RAX, reg.RCX, operand.U8(0)}, upper)
	chain(l.ADDQ, l.ADCQ, []op{y0, y1, operand.U8(0)}, upper)
}

// stopUnlessBelow stops unless the product's upper half is below d, so that the quotient fits.
func (l *pairLoop) stopUnlessBelow(d []op) {
	l.compare([]op{n2, n3}, d, reg.RAX)
	l.JCC(label("done"))
}

// scaleUp multiplies the words by the power of two in RDX, which is quicker than SHLD.
func (l *pairLoop) scaleUp(words ...op) {
	top := len(words) - 1
	l.IMULQ(reg.RDX, words[top])
	for i := top - 1; i >= 0; i-- {
		l.MULXQ(words[i], words[i], reg.RAX)
		l.ORQ(reg.RAX, words[i+1])
	}
}

// scaleFor sets RDX to 2^shift.
func (l *pairLoop) scaleFor(shift op) {
	l.MOVQ(shift, reg.RCX)
	l.MOVL(operand.U32(1), reg.EDX)
	l.SHLXQ(reg.RCX, reg.RDX, reg.RDX)
}

func (l *pairLoop) byWord() (rem, d []op) {
	divisor := func(name string) operand.Mem { return pairJob("byWord+wordDivisor_" + name) }
	l.stopUnlessBelow(twoWords(pairJob("absD")))
	l.scaleFor(divisor("shift"))
	l.scaleUp(n0, n1, n2)
	l.MOVQ(divisor("d"), n3)
	l.divideByWord(n2, n1, q1, n3, divisor("v"))
	l.divideByWord(n1, n0, q0, n3, divisor("v"))
	return []op{n0}, []op{n3}
}

// divideByWord is wordDivisor.nearly and finish. lo becomes the remainder.
func (l *pairLoop) divideByWord(hi, lo, q, d reg.Register, v op) {
	f, temp := reg.RAX, reg.RDX
	l.Comment("q:f = hi·v + hi:lo + 2⁶⁴")
	l.MOVQ(hi, reg.RDX)
	l.MULXQ(v, f, q)
	l.INCQ(reg.RDX)
	chain(l.ADDQ, l.ADCQ, []op{lo, reg.RDX}, []op{f, q})
	l.MOVQ(q, temp)
	l.IMULQ(d, temp)
	l.SUBQ(temp, lo)
	l.Comment("Add d back if the remainder is above f.")
	l.LEAQ(operand.Mem{Base: lo, Index: d, Scale: 1}, temp)
	l.CMPQ(f, lo)
	l.CMOVQCS(temp, lo)
	l.SBBQ(operand.U8(0), q)
	l.CMPQ(lo, d)
	l.unless(l.JCS, func() {
		l.SUBQ(d, lo)
		l.INCQ(q)
	})
}

// The job's pairDivisor.
var (
	pairD     = []op{pairJob("byPair+pairDivisor_lo"), pairJob("byPair+pairDivisor_hi")}
	pairV     = pairJob("byPair+pairDivisor_v")
	pairShift = pairJob("byPair+pairDivisor_shift")
)

func (l *pairLoop) byPair() (rem, d []op) {
	l.stopUnlessBelow(twoWords(pairJob("absD")))
	l.scaleFor(pairShift)
	l.scaleUp(n0, n1, n2, n3)
	return l.twoSteps()
}

func (l *pairLoop) twoSteps() (rem, d []op) {
	l.divideByPair(n3, n2, n1, q1)
	l.divideByPair(n2, n1, n0, q0)
	return []op{n0, n1}, pairD
}

// divideByPair is pairDivisor.divide. mid:lo becomes the remainder.
func (l *pairLoop) divideByPair(hi, mid, lo, q reg.Register) {
	f, rem, temp := reg.RCX, []op{lo, mid}, []op{y0, y1}
	l.Comment("q:f = hi·v + hi:mid")
	l.MOVQ(hi, reg.RDX)
	l.MULXQ(pairV, f, q)
	chain(l.ADDQ, l.ADCQ, []op{mid, hi}, []op{f, q})
	l.Comment("The remainder of q + 1")
	chain(l.SUBQ, l.SBBQ, pairD, rem)
	l.MOVQ(q, reg.RDX)
	l.MULXQ(pairD[0], y0, y1)
	l.IMULQ(pairD[1], reg.RDX)
	l.SUBQ(reg.RDX, mid)
	chain(l.SUBQ, l.SBBQ, temp, rem)
	l.Comment("Add d back unless its high word is below f.")
	l.moveAll(rem, temp)
	chain(l.ADDQ, l.ADCQ, pairD, temp)
	l.CMPQ(mid, f)
	chain(l.CMOVQCC, l.CMOVQCC, temp, rem)
	l.ADCQ(operand.U8(0), q)
	l.compare(rem, pairD, reg.RAX)
	l.unless(l.JCS, func() {
		chain(l.SUBQ, l.SBBQ, pairD, rem)
		l.INCQ(q)
	})
}

func (l *pairLoop) byEach() (rem, d []op) {
	lo, hi := y0, y1
	d = []op{lo, hi}
	l.moveAll(l.slice("d"), d)
	if l.v == signed {
		l.magnitude(d, reg.RAX)
		l.XORQ(reg.RAX, l.sign)
	}
	l.stopUnlessBelow(d)
	l.Comment("A divisor of one word moves up a word, as does the product.")
	l.TESTQ(hi, hi)
	l.unless(l.JNE, func() {
		l.moveAll([]op{lo, operand.U32(0), n2, n1, n0, operand.U32(0)}, []op{hi, lo, n3, n2, n1, n0})
	})
	l.BSRQ(hi, reg.RCX)
	l.XORQ(operand.U8(63), reg.RCX)
	l.scaleFor(reg.RCX)
	l.scaleUp(lo, hi)
	l.scaleUp(n0, n1, n2, n3)
	l.moveAll(d, pairD)
	l.pairReciprocal(lo, hi)
	return l.twoSteps()
}

// pairReciprocal is the rest of pairDivisor.prepare.
func (l *pairLoop) pairReciprocal(lo, hi reg.Register) {
	v, t, mask, low := x0, x1, reg.RCX, reg.RAX
	l.MOVQ(hi, reg.RDX)
	l.NOTQ(reg.RDX)
	l.MOVQ(operand.I32(-1), reg.RAX)
	l.DIVQ(hi)
	l.MOVQ(reg.RAX, v)
	l.Comment("t = hi·v + lo. That hi·v is the complement of the division's remainder.")
	l.MOVQ(reg.RDX, t)
	l.NOTQ(t)
	l.ADDQ(lo, t)
	l.SBBQ(mask, mask)
	for again := range 2 {
		l.ADDQ(mask, v)
		l.MOVQ(hi, reg.RAX)
		l.ANDQ(mask, reg.RAX)
		l.SUBQ(reg.RAX, t)
		if again == 0 {
			l.SBBQ(reg.RAX, reg.RAX)
			l.NOTQ(reg.RAX)
			l.ANDQ(reg.RAX, mask)
		}
	}
	l.Comment("t:low += v·lo")
	l.MOVQ(v, reg.RDX)
	l.MULXQ(lo, low, reg.RDX)
	l.ADDQ(reg.RDX, t)
	l.SBBQ(mask, mask)
	l.compare([]op{low, t}, []op{lo, hi}, reg.RDX)
	l.MOVQ(operand.I32(-2), reg.RAX)
	l.ADCQ(operand.U8(0), reg.RAX)
	l.ANDQ(mask, reg.RAX)
	l.ADDQ(reg.RAX, v)
	l.MOVQ(v, pairV)
}

// roundAndStore is rule.up, for a remainder of one word or two.
func (l *pairLoop) roundAndStore(rem, d []op) {
	t, tie, q := reg.RCX, reg.RDX, []op{q0, q1}
	term := func(name string) operand.Mem { return field(t, "rule_"+name) }
	most := uint64(math.MaxUint64)
	if l.v == signed {
		most = math.MaxInt64
	}
	l.MOVQ(operand.U64(most), reg.RAX)
	l.CMPQ(q1, reg.RAX)
	l.JCC(label("done"))
	l.MOVQ(field(rPairJob, "job_rule"), t)
	l.MOVQ(rem[0], reg.RAX)
	if len(rem) == 2 {
		l.ORQ(rem[1], reg.RAX)
	}
	l.TESTQ(reg.RAX, term("exact"))
	l.JNE(label("done"))

	l.Comment("Step up if lack < rem + tie.")
	lack, sign := []op{y0, y1}[:len(rem)], reg.RAX
	counts := term("step+stepTerms_counts")
	if l.v == signed {
		l.MOVQ(l.sign, sign)
		l.MOVQ(sign, n2)
		l.NEGQ(n2)
		counts = counts.Idx(n2, 8)
	}
	l.moveAll(d, lack)
	chain(l.SUBQ, l.SBBQ, rem, lack)
	for i := range rem {
		l.ANDQ(term("step+stepTerms_nearest"), lack[i])
		l.ANDQ(counts, rem[i])
	}
	l.MOVQ(q0, tie)
	l.ANDQ(term("even"), tie)
	l.ORQ(term("step+stepTerms_tie"), tie)
	l.NEGQ(tie)
	chain(l.SBBQ, l.SBBQ, rem, lack)
	chain(l.ADCQ, l.ADCQ, []op{operand.U8(0), operand.U8(0)}, q)
	if l.v == signed {
		l.withSign(q, sign)
	}
	l.moveAll(q, l.slice("dst"))
}
