//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "neon_arm64.h"
#include "job_arm64.h"

// The 64-bit routines follow their generic twins in kernel_generic.go, where the proofs stand.
// A § is a section of docs/methods.md.

// STORE checks the guards, stores vQ and repeats.
#define STORE(loop) \
	CHECK                             \
	VST1.P [V10.D2, V11.D2], 32(rDst) \
	ADD    $4, rI                     \
	B      loop

// NEXT stores one result and repeats while elements are left.
#define NEXT(q, loop) \
	MOVD.P q, 8(rDst) \
	ADD    $1, rI     \
	CMP    rEnd, rI   \
	BLT    loop       \
	B      done

// Pairs of vector registers, then single ones.
#define vA       0
#define vB       2
#define vD       4
#define vInverse 6
#define vP       8
#define vQ       10
#define vE       12
#define vT       14
#define vU       16

#define vLow     18
#define vAddend  19
#define vFlip    20
#define vFollow  21
#define vSlope   22
#define vNudge   23
#define vExact   24
#define vOne     25
#define vCenter  26
#define vOffset  27
#define vOutside 28

#define rShape R13
#define rMode  R14
#define MODE_BITS $(3<<22) // of FPCR

// NOTE gathers the bits by which a pair of integers leaves the narrow range.
#define NOTE(x) WITH(ADD2, vOffset, x, vU); GATHER(vU, vSeen)

// doublesNEON is a·b/d in doubles, for all four shapes of operands. The method and its proof
// are those of tools/asmgen/narrow.go (§3.1, §3.2). It must round to nearest, so it sets that
// mode for as long as it runs if the thread has another.
//
// func doublesNEON(j *mulDivJob, from, to int) int
TEXT ·doublesNEON(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), WORDS, WORDS)
	MOVBU mulDivJob_shape(rJob), rShape
	MRS   FPCR, rMode
	TST   MODE_BITS, rMode
	BEQ   nearest
	BIC   MODE_BITS, rMode, R10
	MSR   R10, FPCR

nearest:
	SPLAT($0x4338000000000000, V26) // 1.5·2⁵²
	SPLAT($0x3ff0000000000000, V25) // 1
	SPLAT((rule_float+floatBias_flip)(rRule), V20)
	EOR  $(1<<63), R10
	VDUP R10, V21.D2
	SPLAT((rule_float+floatBias_slope)(rRule), V22)
	SPLAT((rule_float+floatBias_nudge)(rRule), V23)
	SPLAT(mulDivJob_m(rJob), V2)
	SCVTF2(0, vB, vB+1)
	SCVTF2(0, vB, vB)
	TBNZ HAS_D, rShape, haveConstants

	// A constant divisor has its reciprocal in two doubles, and its addend.
	SPLAT(mulDivJob_div(rJob), V4)
	SCVTF2(0, vD, vD+1)
	SCVTF2(0, vD, vD)
	FDIV2(vD, vOne, vInverse)
	ORR2(vInverse, vInverse, vInverse+1)
	ORR2(vOne, vOne, vLow)
	FMLS2(vD, vInverse, vLow)
	FMUL2(vInverse, vLow, vLow)
	FABS2(0, vD, vAddend)
	FMUL2(vSlope, vAddend, vAddend)
	FADD2(vNudge, vAddend, vAddend)
	AND2(vFollow, vD, vE)
	EOR2(vE, vAddend, vAddend)

haveConstants:
	LSR  $1, rExact, R10            // a remainder may be −0
	VDUP R10, V24.D2
	MOVD rule_even(rRule), R12
	ORR  rExact, R12                // zero for the modes that have an addend

	// The range is [0, 2⁵¹), or [−2⁵¹, 2⁵¹) lifted by 2⁵¹.
	IF_SIGNED($const_narrowLimit, R10)
	VDUP R10, V27.D2
	ADD  $const_narrowLimit, R10, R11
	NEG  R11, R11
	VDUP R11, V28.D2

loop:
	FOUR
	VLD1.P 32(rA), [V0.D2, V1.D2]
	WITH(ADD2, vOffset, vA, vU)
	ORR2(vU, vU+1, vSeen)
	UNARY(SCVTF2, vA, vA)
	TBZ    HAS_B, rShape, haveB
	VLD1.P 32(rB), [V2.D2, V3.D2]
	NOTE(vB)
	UNARY(SCVTF2, vB, vB)

haveB:
	TBZ    HAS_D, rShape, haveD
	VLD1.P 32(rD), [V4.D2, V5.D2]
	NOTE(vD)
	PAIR(ADD2, vD, vU, vU)          // 2d has to be in range too
	GATHER(vU, vSeen)
	UNARY(SCVTF2, vD, vD)
	FDIV2(vD, vOne, vInverse)
	FDIV2(vD+1, vOne, vInverse+1)

haveD:
	// p − e = a·b, q = p/d to nearest, and t = p − q·d − e is the remainder.
	PAIR(FMUL2, vB, vA, vP)
	COPY(vP, vE)
	PAIR(FMLS2, vB, vA, vE)
	ORR2(vCenter, vCenter, vQ)
	ORR2(vCenter, vCenter, vQ+1)
	PAIR(FMLA2, vInverse, vP, vQ)
	WITH(FSUB2, vCenter, vQ, vA)
	COPY(vP, vT)
	PAIR(FMLS2, vD, vA, vT)
	PAIR(FSUB2, vE, vT, vT)
	WITH(SUB2, vCenter, vQ, vA)
	CBNZ rKind, round
	GATHER(vA, vSeen)
	AND2(vOutside, vSeen, vSeen)
	UNARY(SIGN2, vT, vT)
	PAIR(ADD2, vT, vA, vQ)
	STORE(loop)

round:
	NOTE(vA)
	CBNZ R12, haveSum
	WITH(AND2, vFlip, vP, vP)
	TBNZ HAS_D, rShape, eachAddend
	WITH(EOR2, vAddend, vP, vP)
	B    add

eachAddend:
	WITH(AND2, vFollow, vD, vE)
	PAIR(EOR2, vE, vP, vP)
	UNARY(FABS2, vD, vE)
	WITH(FMUL2, vSlope, vE, vE)
	WITH(FADD2, vNudge, vE, vE)
	PAIR(EOR2, vE, vP, vP)

add:
	PAIR(FADD2, vP, vT, vT)

haveSum:
	TBNZ HAS_D, rShape, eachStep
	WITH(FMUL2, vLow, vT, vE)
	PAIR(FMLA2, vInverse, vT, vE)
	B    step

eachStep:
	PAIR(FDIV2, vD, vT, vE)

step:
	PAIR(FADD2, vE, vQ, vQ)
	WITH(SUB2, vCenter, vQ, vQ)
	NOTE(vQ)
	AND2(vOutside, vSeen, vSeen)
	CBZ rExact, store
	WITH(AND2, vExact, vT, vT)
	GATHER(vT, vSeen)

store:
	STORE(loop)

done:
	TST MODE_BITS, rMode
	BEQ restored
	MSR rMode, FPCR

restored:
	MOVD rI, ret+24(FP)
	RET

#define vLead   18
#define vHalf   19
#define vGap    20
#define vUp     21
#define vEighth 22

// sqrtNEON follows rootTerms (§5.1, §5.2). In any mode its roundings err by under 2⁻¹⁸, and
// u = 2³² narrows to 0, which is its square modulo 2⁶⁴.
//
// func sqrtNEON(j *job, from, to int) int
TEXT ·sqrtNEON(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), WORDS, WORDS)
	SPLAT((rule_root+rootTerms_lead)(rRule), V18)
	MOVD (rule_root+rootTerms_half)(rRule), R11
	NEG  R11, R11
	VDUP R11, V19.D2
	SPLAT((rule_root+rootTerms_gap)(rRule), V20)
	SPLAT((rule_root+rootTerms_up)(rRule), V21)
	SPLAT($const_rootOfZeroBits, V22)
	VDUP rExact, V24.D2
	IF_SIGNED($(1<<63), R11)
	VDUP R11, V28.D2

loop:
	FOUR
	VLD1.P 32(rA), [V0.D2, V1.D2]
	ORR2(vA, vA+1, vSeen)
	AND2(vOutside, vSeen, vSeen)
	UNARY(UCVTF2, vA, vT)
	WITH(FMAX2, vEighth, vT, vT)
	UNARY(FSQRT2, vT, vT)
	WITH(FADD2, vLead, vT, vT)
	UNARY(FCVTNU2, vT, vQ)

	// a becomes x − gap − u·(u − half).
	WITH(SUB2, vGap, vA, vA)
	WITH(AND2, vHalf, vQ, vT)
	PAIR(ADD2, vT, vA, vA)
	UNARY(XTN2, vQ, vT)
	PAIR(UMLSL2, vT, vT, vA)
	UNARY(SIGN2, vA, vT)
	WITH(ADD2, vUp, vQ, vQ)
	PAIR(ADD2, vT, vQ, vQ)
	ORR2(vA, vA+1, vA)
	AND2(vExact, vA, vA)
	ORR2(vA, vSeen, vSeen)
	STORE(loop)

done:
	MOVD rI, ret+24(FP)
	RET

// SUMS finds an overflow where the saturated result differs from the wrapped one.
#define SUMS(loop, wrapping, saturating) \
loop:                                 \
	FOUR                              \
	VLD1.P 32(rA), [V0.D2, V1.D2]     \
	VLD1.P 32(rB), [V2.D2, V3.D2]     \
	PAIR(wrapping, vB, vA, vQ)        \
	PAIR(saturating, vB, vA, vT)      \
	PAIR(EOR2, vQ, vT, vT)            \
	ORR2(vT, vT+1, vSeen)             \
	STORE(loop)

// func addNEON(j *job, from, to int) int
TEXT ·addNEON(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), WORDS, WORDS)
	CMP $const_variantSigned, rKind
	BEQ signed
	SUMS(unsigned, ADD2, UQADD2)
	SUMS(signed, ADD2, SQADD2)

done:
	MOVD rI, ret+24(FP)
	RET

// func subNEON(j *job, from, to int) int
TEXT ·subNEON(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), WORDS, WORDS)
	CMP $const_variantSigned, rKind
	BEQ signed
	SUMS(unsigned, SUB2, UQSUB2)
	SUMS(signed, SUB2, SQSUB2)

done:
	MOVD rI, ret+24(FP)
	RET

// The scalar routines' working registers.
#define rX   R10
#define rY   R11
#define rHi  R12
#define rLo  R13
#define rQ   R14
#define rF   R15
#define rTie R16

// BREAK_TIE stops if Exact has a remainder, and clears the tie bit of rQ if there is none.
#define BREAK_TIE(rem) \
	TST  rExact, rem     \
	BNE  done            \
	CMP  $0, rem         \
	CSEL EQ, rTie, ZR, rY \
	BIC  rY, rQ

// DIVIDE stops unless rHi is below the divisor in R19. Then it shifts rHi:rLo left by R20,
// which is 63 − R21, and divides it by the reciprocal in R22 and R23.
#define DIVIDE \
	CMP R19, rHi    \
	BHS done        \
	LSR $1, rLo, rX \
	LSL R20, rHi    \
	LSR R21, rX     \
	LSL R20, rLo    \
	ORR rX, rHi     \
	BY_RECIPROCAL(rHi, rLo, R22, R23, rQ, rF, rX)

#define DIVISOR(name) (reciprocalPlan_divisor+name)(R17)

// mulDivARM64 is the twin of reciprocalGeneric (§2.2).
//
// func mulDivARM64(j *mulDivJob, p *reciprocalPlan, from, to int) int
TEXT ·mulDivARM64(SB), NOSPLIT, $0-40
	ENTER(from+16(FP), to+24(FP), WORDS, WORDS)
	CMP  rEnd, rI
	BGE  done
	MOVD p+8(FP), R17
	MOVD mulDivJob_absD(rJob), R19
	MOVD DIVISOR(wordDivisor_shift), R20
	EOR  $63, R20, R21
	MOVD DIVISOR(wordDivisor_d), R22
	MOVD DIVISOR(wordDivisor_v), R23
	LDP  reciprocalPlan_addLo(R17), (R24, R25)
	MOVD reciprocalPlan_addHi(R17), R26
	MOVD reciprocalPlan_flip(R17), R6
	MOVD reciprocalPlan_sign(R17), R7
	MOVD mulDivJob_tie(rJob), rTie
	CMP  $const_variantSigned, rKind
	BEQ  signed

unsigned:
	MOVD.P 8(rA), rX
	MOVD.P 8(rB), rY
	MUL    rY, rX, rLo
	UMULH  rY, rX, rHi
	ADDS   R24, rLo
	ADC    ZR, rHi
	DIVIDE
	TBNZ   $1, rKind, inspect // variantUnsigned
	NEXT(rQ, unsigned)

inspect:
	CSEL HS, rX, rLo, rLo
	BREAK_TIE(rLo)
	NEXT(rQ, unsigned)

signed:
	MOVD.P 8(rA), rX
	MOVD.P 8(rB), rY
	MUL    rY, rX, rLo
	SMULH  rY, rX, rHi
	CMP    $0, rHi
	CSEL   LT, R25, R24, rX
	ADDS   rX, rLo
	ADC    R26, rHi
	DIVIDE
	CSEL   HS, rX, rLo, rLo
	BREAK_TIE(rLo)
	EOR    R6, rQ
	SUBS   R7, rQ
	BVS    done
	NEXT(rQ, signed)

done:
	MOVD rI, ret+32(FP)
	RET

#define MAGNITUDE(r) CMP $0, r; CNEG LT, r, r

// divideARM64 is the twin of divideByEstimates (§2.3). A product of one word takes UDIV.
// The second estimate errs by under 2⁻³¹, so the remainder before the last
// correction is below d + 2³³, and fits a word for every d that is let through.
//
// func divideARM64(j *mulDivJob, from, to int) int
TEXT ·divideARM64(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), WORDS, WORDS)
	CMP   rEnd, rI
	BGE   done
	ESTIMATE_TERMS
	MOVBU mulDivJob_shape(rJob), R23
	MOVD  mulDivJob_m(rJob), R19
	MOVD  $const_estimatedDivisor, R20
	MOVD  rule_even(rRule), rTie
	MOVD  STEP_TERM(stepTerms_nearest)(rRule), R24
	MOVD  STEP_TERM(stepTerms_tie)(rRule), R25
	ADD   $STEP_TERM(stepTerms_counts), rRule, R26
	MOVD  $0x7fffffffffffffff, R21 // the largest result
	CMP   $const_variantSigned, rKind
	CSINV EQ, R21, ZR, R21
	MOVD  ZR, R22                  // the sign of the result

loop:
	MOVD.P 8(rA), rX
	MOVD.P 8(rD), R17
	MOVD   R19, rY
	TBZ    HAS_B, R23, haveB
	MOVD.P 8(rB), rY

haveB:
	TBNZ $63, R21, multiply
	EOR  rX, rY, R22
	EOR  R17, R22
	ASR  $63, R22
	MAGNITUDE(rX)
	MAGNITUDE(rY)
	MAGNITUDE(R17)

multiply:
	MUL   rY, rX, rLo
	UMULH rY, rX, rHi
	CMP   R17, rHi
	CCMP  LO, R17, R20, $2
	BHS   done
	CBNZ  rHi, estimate
	UDIV  R17, rLo, rQ
	MSUB  R17, rLo, rQ, rLo
	B     round

estimate:
	UCVTFD  R17, F0
	UCVTFD  rX, F1
	UCVTFD  rY, F2
	FDIVD   F0, F6, F0
	FMULD   F2, F1
	FMULD   F0, F1
	FCVTZUD F1, rQ
	MINUS_PRODUCT(rHi, rLo, rQ, R17, rX, rY)
	QUOTIENT(rHi, rLo, rF)
	MSUB    R17, rLo, rF, rLo
	SUBS    R17, rLo, rX
	CSEL    HS, rX, rLo, rLo
	ADC     rF, rQ

round:
	CBZ  rKind, store
	CMP  R21, rQ
	BHS  done
	TST  rExact, rLo
	BNE  done

	// rule.up
	AND  $8, R22, rX
	MOVD (R26)(rX), rF
	SUB  rLo, R17
	AND  R24, R17
	AND  rTie, rQ, rX
	ORR  R25, rX
	AND  rF, rLo
	ADD  rX, rLo
	CMP  R17, rLo
	CINC HI, rQ, rQ
	EOR  R22, rQ
	SUB  R22, rQ

store:
	NEXT(rQ, loop)

done:
	MOVD rI, ret+24(FP)
	RET

// The routines of Sum, Dot and MulWide are given a positive multiple of their step.

// sumNEON fills a wordSums (§6.1). Each parity has an even number of words, so their flips
// leave the wrapped sum as it is.
//
// func sumNEON(sums *wordSums, a unsafe.Pointer, n int, flipEven, flipOdd uint64)
TEXT ·sumNEON(SB), NOSPLIT, $0-40
	MOVD sums+0(FP), rDst
	MOVD a+8(FP), rA
	MOVD n+16(FP), rEnd
	SPLAT(flipEven+24(FP), V20)
	MOVD flipOdd+32(FP), R10
	VMOV R10, V20.D[1]
	PAIR(EOR2, vP, vP, vP)
	PAIR(EOR2, vQ, vQ, vQ)
	PAIR(EOR2, vE, vE, vE)

loop:
	VLD1.P 64(rA), [V0.D2, V1.D2, V2.D2, V3.D2]
	PAIR(ADD2, vA, vB, vD)
	PAIR(ADD2, vD, vP, vP)
	WITH(EOR2, vFlip, vA, vA)
	WITH(EOR2, vFlip, vB, vB)
	UNARY(USRA32, vA, vQ)
	UNARY(USRA32, vB, vE)
	SUBS   $8, rEnd
	BNE    loop

	PAIR(ADD2, vE, vQ, vQ)
	VADD  V9.D2, V8.D2, V8.D2
	VADD  V11.D2, V10.D2, V10.D2
	FMOVQ F8, wordSums_wrapped(rDst)
	FMOVQ F10, wordSums_upper(rDst)
	RET

// PRODUCTS sets R11:R10 and R13:R12 to the next two products.
#define PRODUCTS(MULH) \
	LDP.P 16(rA), (R14, R15) \
	LDP.P 16(rB), (R16, R17) \
	MUL   R14, R16, R10      \
	MULH  R14, R16, R11      \
	MUL   R15, R17, R12      \
	MULH  R15, R17, R13

#define ACCUMULATE(lo, hi, top) ADDS lo, R19; ADCS hi, R20; ADC top, R21

// func dotARM64(a, b unsafe.Pointer, n int, signed bool) (lo, hi, top uint64)
TEXT ·dotARM64(SB), NOSPLIT, $0-56
	MOVD  a+0(FP), rA
	MOVD  b+8(FP), rB
	MOVD  n+16(FP), rEnd
	MOVBU signed+24(FP), rKind
	MOVD  ZR, R19
	MOVD  ZR, R20
	MOVD  ZR, R21
	CBNZ  rKind, withSigns

plain:
	PRODUCTS(UMULH)
	ACCUMULATE(R10, R11, ZR)
	ACCUMULATE(R12, R13, ZR)
	SUB  $2, rEnd
	CBNZ rEnd, plain
	B    done

withSigns:
	PRODUCTS(SMULH)
	ASR  $63, R11, R14
	ASR  $63, R13, R15
	ACCUMULATE(R10, R11, R14)
	ACCUMULATE(R12, R13, R15)
	SUB  $2, rEnd
	CBNZ rEnd, withSigns

done:
	MOVD R19, lo+32(FP)
	MOVD R20, hi+40(FP)
	MOVD R21, top+48(FP)
	RET

#define WIDEN(MULH, loop) \
loop:                       \
	PRODUCTS(MULH)          \
	STP  (R10, R11), (rDst)   \
	STP  (R12, R13), 16(rDst) \
	ADD  $32, rDst          \
	SUB  $2, rEnd           \
	CBNZ rEnd, loop         \
	RET

// func mulWideARM64(dst, a, b unsafe.Pointer, n int, signed bool)
TEXT ·mulWideARM64(SB), NOSPLIT, $0-33
	MOVD  dst+0(FP), rDst
	MOVD  a+8(FP), rA
	MOVD  b+16(FP), rB
	MOVD  n+24(FP), rEnd
	MOVBU signed+32(FP), rKind
	CBNZ  rKind, withSigns
	WIDEN(UMULH, plain)
	WIDEN(SMULH, withSigns)
