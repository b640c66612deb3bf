//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "neon_arm64.h"

// The routines on a job follow their generic twins in kernel_generic.go, where the
// proofs stand. They share these registers; the slices' pointers are at element rI.
#define rJob   R0
#define rI     R1
#define rEnd   R2
#define rDst   R3
#define rA     R4
#define rB     R5
#define rD     R6
#define rRule  R7
#define rKind  R8
#define rExact R9

// AT points r at element rI of a slice, and leaves a nil one nil.
#define AT(slice, r) \
	MOVD slice(rJob), r \
	ADD  rI<<3, r, R10  \
	CMP  $0, r          \
	CSEL NE, R10, r, r

#define ENTER \
	MOVD  j+0(FP), rJob             \
	MOVD  from+8(FP), rI            \
	MOVD  to+16(FP), rEnd           \
	AT(job_dst, rDst)               \
	AT(job_a, rA)                   \
	AT(job_b, rB)                   \
	AT(job_d, rD)                   \
	MOVD  job_rule(rJob), rRule     \
	MOVBU job_variant(rJob), rKind  \
	MOVD  rule_exact(rRule), rExact

// SPLAT fills a vector from a constant or a word in memory.
#define SPLAT(from, v) MOVD from, R10; VDUP R10, v.D2

// FOUR stops unless four elements are left.
#define FOUR \
	SUB rI, rEnd, R10 \
	CMP $4, R10       \
	BLT done

// STORE stops if any bit of vSeen is set, and otherwise stores vQ and repeats.
#define STORE(loop) \
	UMAXP4(vSeen, vSeen, vSeen)        \
	VMOV   V31.D[0], R10               \
	CBNZ   R10, done                   \
	VST1.P [V10.D2, V11.D2], 32(rDst)  \
	ADD    $4, rI                      \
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
#define vSeen    31

// NOTE gathers the bits by which a pair of integers leaves the narrow range.
#define NOTE(x) WITH(ADD2, vOffset, x, vU); GATHER(vU, vSeen)

// narrowNEON is a·b/d in doubles, for all four shapes of operands. The method and
// its proof are those of the AVX2 routines, in tools/asmgen/narrow.go.
//
// func narrowNEON(j *job, from, to int) int
TEXT ·narrowNEON(SB), NOSPLIT, $0-32
	ENTER
	SPLAT($0x4338000000000000, V26) // 1.5·2⁵²
	SPLAT($0x3ff0000000000000, V25) // 1
	SPLAT(job_m(rJob), V2)
	SPLAT(job_div(rJob), V4)
	SCVTF2(0, vB, vB+1)
	SCVTF2(0, vB, vB)
	SCVTF2(0, vD, vD+1)
	SCVTF2(0, vD, vD)
	SPLAT(job_inverse(rJob), V6)
	VDUP R10, V7.D2
	SPLAT(job_inverseLow(rJob), V18)
	SPLAT(job_bias(rJob), V19)
	SPLAT(rule_flip(rRule), V20)
	EOR  $(1<<63), R10
	VDUP R10, V21.D2
	SPLAT(rule_slope(rRule), V22)
	SPLAT(rule_nudge(rRule), V23)
	LSR  $1, rExact, R10            // a remainder may be −0
	VDUP R10, V24.D2
	MOVD rule_even(rRule), R12
	ORR  rExact, R12                // zero for the modes that have an addend

	// The range is [0, 2⁵¹), or [−2⁵¹, 2⁵¹) lifted by 2⁵¹.
	MOVD $(1<<51), R11
	CMP  $const_variantSigned, rKind
	CSEL EQ, R11, ZR, R10
	VDUP R10, V27.D2
	ADD  R10, R11
	NEG  R11, R11
	VDUP R11, V28.D2

loop:
	FOUR
	VLD1.P 32(rA), [V0.D2, V1.D2]
	WITH(ADD2, vOffset, vA, vU)
	ORR2(vU, vU+1, vSeen)
	UNARY(SCVTF2, vA, vA)
	CBZ    rB, haveB
	VLD1.P 32(rB), [V2.D2, V3.D2]
	NOTE(vB)
	UNARY(SCVTF2, vB, vB)

haveB:
	CBZ    rD, haveD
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
	CBNZ rD, eachAddend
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
	CBNZ rD, eachStep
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
	MOVD rI, ret+24(FP)
	RET

#define vLead   18
#define vHalf   19
#define vGap    20
#define vUp     21
#define vEighth 22

// sqrtNEON follows the rule for roots. Its two roundings err by under 2⁻²⁰, and
// u = 2³² narrows to 0, which is its square modulo 2⁶⁴.
//
// func sqrtNEON(j *job, from, to int) int
TEXT ·sqrtNEON(SB), NOSPLIT, $0-32
	ENTER
	SPLAT(rule_lead(rRule), V18)
	MOVD rule_half(rRule), R11
	NEG  R11, R11
	VDUP R11, V19.D2
	SPLAT(rule_gap(rRule), V20)
	SPLAT(rule_up(rRule), V21)
	SPLAT($0x3fc0000000000000, V22)
	VDUP rExact, V24.D2
	MOVD $(1<<63), R11
	CMP  $const_variantSigned, rKind
	CSEL EQ, R11, ZR, R11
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

// func sumsNEON(j *job, from, to int) int
TEXT ·sumsNEON(SB), NOSPLIT, $0-32
	ENTER
	MOVBU job_op(rJob), R10
	CMP   $const_opSub, R10
	BEQ   subtract
	CMP   $const_variantSigned, rKind
	BEQ   addSigned
	SUMS(addUnsigned, ADD2, UQADD2)
	SUMS(addSigned, ADD2, SQADD2)

subtract:
	CMP $const_variantSigned, rKind
	BEQ subSigned
	SUMS(subUnsigned, SUB2, UQSUB2)
	SUMS(subSigned, SUB2, SQSUB2)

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

// SETTLE stops if Exact has a remainder, and clears the tie bit of rQ if there is none.
#define SETTLE(rem) \
	TST  rExact, rem     \
	BNE  done            \
	CMP  $0, rem         \
	CSEL EQ, rTie, ZR, rY \
	BIC  rY, rQ

// DIVIDE divides rHi:rLo by the reciprocal in R19 to R23, and leaves the flags of
// the last correction, with its two remainders in rLo and rX.
#define DIVIDE \
	CMP   R19, rHi          \
	BHS   done              \
	LSR   $1, rLo, rX       \
	LSL   R20, rHi          \
	LSR   R21, rX           \
	LSL   R20, rLo          \
	ORR   rX, rHi           \
	MUL   R23, rHi, rF      \
	UMULH R23, rHi, rQ      \
	ADD   $1, rHi           \
	ADDS  rLo, rF           \
	ADC   rHi, rQ           \
	MSUB  R22, rLo, rQ, rLo \
	ADD   R22, rLo, rX      \
	CMP   rLo, rF           \
	CSEL  LO, rX, rLo, rLo  \
	SBC   ZR, rQ            \
	SUBS  R22, rLo, rX      \
	ADC   ZR, rQ

#define RECIPROCAL(name) (scalarPlan_reciprocal+name)(R17)

// func mulDivARM64(j *job, from, to int, p *scalarPlan) int
TEXT ·mulDivARM64(SB), NOSPLIT, $0-40
	ENTER
	MOVD p+24(FP), R17
	MOVD job_absD(rJob), R19
	MOVD RECIPROCAL(reciprocal_shift), R20
	EOR  $63, R20, R21
	MOVD RECIPROCAL(reciprocal_d), R22
	MOVD RECIPROCAL(reciprocal_v), R23
	LDP  RECIPROCAL(reciprocal_addLo), (R24, R25)
	MOVD RECIPROCAL(reciprocal_addHi), R26
	MOVD RECIPROCAL(reciprocal_flip), R6
	MOVD RECIPROCAL(reciprocal_sign), R7
	MOVD job_tie(rJob), rTie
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
	SETTLE(rLo)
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
	SETTLE(rLo)
	EOR    R6, rQ
	SUBS   R7, rQ
	BVS    done
	NEXT(rQ, signed)

done:
	MOVD rI, ret+32(FP)
	RET

#define MAGNITUDE(r) CMP $0, r; CNEG LT, r, r

// divideARM64 is the twin of divideByEstimates. A product of one word takes UDIV.
// The second estimate errs by under 2⁻³¹, so the remainder before the last
// correction is below d + 2³³, and fits a word for every d that is let through.
//
// func divideARM64(j *job, from, to int) int
TEXT ·divideARM64(SB), NOSPLIT, $0-32
	ENTER
	MOVD  job_m(rJob), R19
	MOVD  $-(1<<33), R20
	MOVD  rule_even(rRule), rTie
	MOVD  $0x7fffffffffffffff, R21 // the largest result
	CMP   $const_variantSigned, rKind
	CSINV EQ, R21, ZR, R21
	MOVD  $0x3feffffffffffff0, R10
	FMOVD R10, F6                  // 1 − 2⁻⁴⁹
	MOVD  $0x43f0000000000000, R10
	FMOVD R10, F7                  // 2⁶⁴
	MOVD  ZR, R22                  // the sign of the result

loop:
	MOVD.P 8(rA), rX
	MOVD.P 8(rD), R17
	MOVD   R19, rY
	CBZ    rB, haveB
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
	MUL     R17, rQ, rX
	UMULH   R17, rQ, rY
	SUBS    rX, rLo
	SBC     rY, rHi
	UCVTFD  rLo, F1
	UCVTFD  rHi, F2
	FMADDD  F7, F1, F2, F1
	FMULD   F0, F1
	FCVTZUD F1, rF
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
	AND  $threshold__size, R22, rX
	ADD  rRule, rX
	MOVD (rule_by+threshold_less)(rX), rY
	MOVD (rule_by+threshold_shift)(rX), rHi
	MOVD (rule_by+threshold_keep)(rX), rF
	AND  rTie, rQ, rX
	SUB  rY, R17
	SUB  rX, R17
	LSR  rHi, R17
	AND  rF, R17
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

// sumNEON needs no carries: it keeps the wrapping total, and the sum of the high
// halves. An even number of flips leaves the first as it is.
//
// func sumNEON(a *uint64, n int, flip uint64) (total, high uint64)
TEXT ·sumNEON(SB), NOSPLIT, $0-40
	MOVD a+0(FP), rA
	MOVD n+8(FP), rEnd
	SPLAT(flip+16(FP), V20)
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
	VADD   V9.D2, V8.D2, V8.D2
	VADD   V11.D2, V10.D2, V10.D2
	VADDP  V10.D2, V8.D2, V8.D2
	VMOV   V8.D[0], R10
	VMOV   V8.D[1], R11
	MOVD   R10, total+24(FP)
	MOVD   R11, high+32(FP)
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

// func dotARM64(a, b *uint64, n int, signed bool) (lo, hi, top uint64)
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

// func mulWideARM64(dst, a, b *uint64, n int, signed bool)
TEXT ·mulWideARM64(SB), NOSPLIT, $0-33
	MOVD  dst+0(FP), rDst
	MOVD  a+8(FP), rA
	MOVD  b+16(FP), rB
	MOVD  n+24(FP), rEnd
	MOVBU signed+32(FP), rKind
	CBNZ  rKind, withSigns
	WIDEN(UMULH, plain)
	WIDEN(SMULH, withSigns)
