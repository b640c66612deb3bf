//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "neon_arm64.h"
#include "job_arm64.h"

// The 128-bit routines follow their generic twins in kernel128_generic.go and divisor.go, where
// the proofs stand. A § is a section of docs/methods.md.

// The registers of mul-div (§2.4).
#define rSigned rKind // all ones in a signed job
#define rN0     R10   // the numerator; each step leaves its remainder in the words it was given
#define rN1     R11
#define rN2     R12
#define rN3     R13
#define rQ0     R14
#define rQ1     R15
#define rX      R16
#define rY      R17
#define rD0     R19   // the divisor, shifted
#define rD1     R20
#define rV      R21   // its reciprocal
#define rShift  R22
#define rSign   R23   // of the result
#define rF      R24
#define rStride R25   // from one second factor to the next: 0 for a constant
#define rMost   R26   // the high word of the largest result

#define ENTER_MULDIV \
	ENTER(from+8(FP), to+16(FP), PAIRS, PAIRS) \
	IF_SIGNED($-1, R10)                        \
	MOVD  R10, rSigned                         \
	LSL   $63, rSigned, rMost                  \
	MVN   rMost, rMost                         \
	MOVBU mulDiv128Job_shape(rJob), R10        \
	ANDS  $const_shapeMulDiv, R10              \
	LSL   $PAIRS, R10, rStride                 \
	ADD   $mulDiv128Job_m, rJob, R11           \
	CSEL  NE, rB, R11, rB                      \
	CMP   rEnd, rI                             \
	BGE   done

#define WITH_SIGN(hi, lo, sign) \
	EOR  sign, lo \
	EOR  sign, hi \
	SUBS sign, lo \
	SBC  sign, hi

// MAGNITUDE takes the sign off hi:lo, and xors it into rSign.
#define MAGNITUDE(hi, lo) \
	AND hi->63, rSigned, rF \
	EOR rF, rSign           \
	WITH_SIGN(hi, lo, rF)

// MULTIPLY sets the numerator to the next |a·b|, and rSign to that of a·b over any constant divisor.
#define MULTIPLY \
	LDP.P 16(rA), (rQ0, rQ1)                   \
	LDP   (rB), (rX, rY)                       \
	ADD   rStride, rB                          \
	MOVD  (mulDiv128Job_div+8)(rJob), rSign    \
	AND   rSign->63, rSigned, rSign            \
	MAGNITUDE(rQ1, rQ0)                        \
	MAGNITUDE(rY, rX)                          \
	MUL   rQ0, rX, rN0                         \
	UMULH rQ0, rX, rN1                         \
	MUL   rQ1, rY, rN2                         \
	UMULH rQ1, rY, rN3                         \
	MUL   rQ1, rX, rF                          \
	UMULH rQ1, rX, rX                          \
	ADDS  rF, rN1                              \
	ADCS  rX, rN2                              \
	ADC   ZR, rN3                              \
	MUL   rQ0, rY, rF                          \
	UMULH rQ0, rY, rY                          \
	ADDS  rF, rN1                              \
	ADCS  rY, rN2                              \
	ADC   ZR, rN3

// NEED_BELOW stops unless the numerator's upper half is below hi:lo, so that the quotient fits.
#define NEED_BELOW(hi, lo) \
	CMP  lo, rN2     \
	SBCS hi, rN3, ZR \
	BHS  done

// SHIFT_IN is shiftedIn, with the complement of rShift in rF.
#define SHIFT_IN(hi, lo) \
	LSR $1, lo, rX \
	LSL rShift, hi \
	LSR rF, rX     \
	ORR rX, hi

#define SHIFT_THREE \
	SHIFT_IN(rN2, rN1) \
	SHIFT_IN(rN1, rN0) \
	LSL rShift, rN0

// BY_PAIR is pairDivisor.divide. mid:lo becomes the remainder.
#define BY_PAIR(hi, mid, lo, q) \
	MUL   rV, hi, rF           \
	UMULH rV, hi, q            \
	ADDS  mid, rF              \
	ADC   hi, q                \
	SUBS  rD0, lo              \
	SBC   rD1, mid             \
	MSUB  rD1, mid, q, mid     \
	MINUS_PRODUCT(mid, lo, q, rD0, rX, rY) \
	ADDS  rD0, lo, rX          \
	ADC   rD1, mid, rY         \
	CMP   rF, mid              \
	CSEL  HS, rX, lo, lo       \
	CSEL  HS, rY, mid, mid     \
	CINC  LO, q, q             \
	SUBS  rD0, lo, rX          \
	SBCS  rD1, mid, rY         \
	CSEL  HS, rX, lo, lo       \
	CSEL  HS, rY, mid, mid     \
	ADC   ZR, q

// FINISH is rule.up for the remainder rN1:rN0. Then it stores, and repeats while elements are left.
#define FINISH(loop) \
	CMP   rMost, rQ1                               \
	BHS   done                                     \
	ORR   rN0, rN1, rX                             \
	TST   rExact, rX                               \
	BNE   done                                     \
	MOVD  STEP_TERM(stepTerms_nearest)(rRule), rF  \
	SUBS  rN0, rD0, rN2                            \
	SBC   rN1, rD1, rN3                            \
	AND   rF, rN2                                  \
	AND   rF, rN3                                  \
	SUB   rSign<<3, rRule, rX                      \
	MOVD  STEP_TERM(stepTerms_counts)(rX), rF      \
	AND   rF, rN0                                  \
	AND   rF, rN1                                  \
	MOVD  rule_even(rRule), rX                     \
	MOVD  STEP_TERM(stepTerms_tie)(rRule), rY      \
	AND   rQ0, rX                                  \
	ORR   rY, rX                                   \
	ADDS  rX, rN0                                  \
	ADC   ZR, rN1                                  \
	CMP   rN0, rN2                                 \
	SBCS  rN1, rN3, ZR                             \
	CSET  LO, rX                                   \
	ADDS  rX, rQ0                                  \
	ADC   ZR, rQ1                                  \
	WITH_SIGN(rQ1, rQ0, rSign)                     \
	STP.P (rQ0, rQ1), 16(rDst)                     \
	ADD   $1, rI                                   \
	CMP   rEnd, rI                                 \
	BLT   loop

// func byWord128ARM64(j *mulDiv128Job, from, to int) int
TEXT ·byWord128ARM64(SB), NOSPLIT, $0-32
	ENTER_MULDIV
	MOVD (mulDiv128Job_byWord+wordDivisor_shift)(rJob), rShift
	MOVD (mulDiv128Job_byWord+wordDivisor_d)(rJob), rD0
	MOVD (mulDiv128Job_byWord+wordDivisor_v)(rJob), rV
	MOVD ZR, rD1
	MOVD mulDiv128Job_absD(rJob), rD

loop:
	MULTIPLY
	NEED_BELOW(ZR, rD)
	MVN  rShift, rF
	SHIFT_THREE
	BY_RECIPROCAL(rN2, rN1, rD0, rV, rQ1, rF, rX)
	CSEL HS, rX, rN1, rN1
	BY_RECIPROCAL(rN1, rN0, rD0, rV, rQ0, rF, rX)
	CSEL HS, rX, rN0, rN0
	MOVD ZR, rN1
	FINISH(loop)

done:
	MOVD rI, ret+24(FP)
	RET

// func byPair128ARM64(j *mulDiv128Job, from, to int) int
TEXT ·byPair128ARM64(SB), NOSPLIT, $0-32
	ENTER_MULDIV
	MOVD (mulDiv128Job_byPair+pairDivisor_shift)(rJob), rShift
	MOVD (mulDiv128Job_byPair+pairDivisor_lo)(rJob), rD0
	MOVD (mulDiv128Job_byPair+pairDivisor_hi)(rJob), rD1
	MOVD (mulDiv128Job_byPair+pairDivisor_v)(rJob), rV

loop:
	MULTIPLY
	LDP mulDiv128Job_absD(rJob), (rX, rY)
	NEED_BELOW(rY, rX)
	MVN rShift, rF
	SHIFT_IN(rN3, rN2)
	SHIFT_THREE
	BY_PAIR(rN3, rN2, rN1, rQ1)
	BY_PAIR(rN2, rN1, rN0, rQ0)
	FINISH(loop)

done:
	MOVD rI, ret+24(FP)
	RET

// func mulDivEach128ARM64(j *mulDiv128Job, from, to int) int
TEXT ·mulDivEach128ARM64(SB), NOSPLIT, $0-32
	ENTER_MULDIV
	ESTIMATE_TERMS

loop:
	MULTIPLY
	LDP.P 16(rD), (rD0, rD1)
	MAGNITUDE(rD1, rD0)
	NEED_BELOW(rD1, rD0)
	CBNZ  rD1, twoWords

	// A divisor of one word moves up a word, as does the numerator.
	MOVD rD0, rD1
	MOVD ZR, rD0
	MOVD rN2, rN3
	MOVD rN1, rN2
	MOVD rN0, rN1
	MOVD ZR, rN0

twoWords:
	CLZ rD1, rShift
	MVN rShift, rF
	SHIFT_IN(rD1, rD0)
	LSL rShift, rD0
	SHIFT_IN(rN3, rN2)
	SHIFT_THREE

	// wordReciprocal, by estimateDiv64 (§2.3) of rQ1:rQ0.
	UCVTFD rD1, F0
	FDIVD  F0, F6, F0
	MVN    rD1, rQ1
	MOVD   $-1, rQ0
	QUOTIENT(rQ1, rQ0, rV)
	MINUS_PRODUCT(rQ1, rQ0, rV, rD1, rX, rY)
	QUOTIENT(rQ1, rQ0, rF)
	ADD    $1, rF
	MINUS_PRODUCT(rQ1, rQ0, rF, rD1, rX, rY)
	ADD    rF, rV
	ADD    rQ1, rV

	// The rest of pairDivisor.prepare, with t in rQ1 and a mask in rF.
	MUL   rD1, rV, rQ1
	ADDS  rD0, rQ1
	CSETM HS, rF
	ADD   rF, rV
	AND   rF, rD1, rX
	SUBS  rX, rQ1
	CSEL  HS, rF, ZR, rF
	ADD   rF, rV
	AND   rF, rD1, rX
	SUB   rX, rQ1
	MUL   rD0, rV, rQ0
	UMULH rD0, rV, rX
	ADDS  rX, rQ1
	CSETM HS, rF
	ADD   rF, rV
	CMP   rD0, rQ0
	SBCS  rD1, rQ1, ZR
	CSEL  HS, rF, ZR, rF
	ADD   rF, rV

	BY_PAIR(rN3, rN2, rN1, rQ1)
	BY_PAIR(rN2, rN1, rN0, rQ0)
	FINISH(loop)

done:
	MOVD rI, ret+24(FP)
	RET

// The vector routines load two elements into a register of low words and the next one of
// high words. Four elements so take four registers, named by the first.
#define vX    0
#define vY    4
#define vZ    8
#define vT    12
#define vMask 30

#define STORE_PAIRS(loop) \
	VST2.P [V8.D2, V9.D2], 32(rDst)   \
	VST2.P [V10.D2, V11.D2], 32(rDst) \
	ADD    $4, rI                     \
	B      loop

// ADD_TWO and SUB_TWO set z to x ± y. A carry is all ones, and so is applied the other way.
#define ADD_TWO(x, y, z) \
	PAIR(ADD2, y, x, z) \
	CMHI2(z, x, vT)     \
	SUB2(vT, z+1, z+1)

#define SUB_TWO(x, y, z) \
	PAIR(SUB2, y, x, z) \
	CMHI2(x, y, vT)     \
	ADD2(vT, z+1, z+1)

// These gather top bits that say whether the high words of x + y = sum have overflowed. A signed
// sum then differs in sign from both terms. An unsigned one carries if both terms have the top
// bit, or if either has it and the sum does not.
#define SIGNED_OVERFLOW(x, y, sum) \
	EOR2(x, sum, vT)   \
	EOR2(y, sum, vT+1) \
	AND2(vT, vT+1, vT) \
	ORR2(vT, vSeen, vSeen)

#define UNSIGNED_OVERFLOW(x, y, sum) \
	AND2(x, y, vT)        \
	ORR2(x, y, vT+1)      \
	BIC2(sum, vT+1, vT+1) \
	GATHER(vT, vSeen)

// SUMS128 is given the registers that play x and the sum. vSeen is zero at the start of a turn.
#define SUMS128(loop, APPLY, OVERFLOW, x, sum) \
loop:                                \
	FOUR                             \
	VLD2.P 32(rA), [V0.D2, V1.D2]    \
	VLD2.P 32(rA), [V2.D2, V3.D2]    \
	VLD2.P 32(rB), [V4.D2, V5.D2]    \
	VLD2.P 32(rB), [V6.D2, V7.D2]    \
	APPLY(vX, vY, vZ)                \
	APPLY(vX+2, vY+2, vZ+2)          \
	OVERFLOW(x+1, vY+1, sum+1)       \
	OVERFLOW(x+3, vY+3, sum+3)       \
	SIGN2(0, vSeen, vSeen)           \
	CHECK                            \
	STORE_PAIRS(loop)

// func add128NEON(j *job, from, to int) int
TEXT ·add128NEON(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), PAIRS, PAIRS)
	EOR2(vSeen, vSeen, vSeen)
	CMP $const_variantSigned, rKind
	BEQ signed
	SUMS128(unsigned, ADD_TWO, UNSIGNED_OVERFLOW, vX, vZ)
	SUMS128(signed, ADD_TWO, SIGNED_OVERFLOW, vX, vZ)

done:
	MOVD rI, ret+24(FP)
	RET

// func sub128NEON(j *job, from, to int) int
TEXT ·sub128NEON(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), PAIRS, PAIRS)
	EOR2(vSeen, vSeen, vSeen)
	CMP $const_variantSigned, rKind
	BEQ signed
	SUMS128(unsigned, SUB_TWO, UNSIGNED_OVERFLOW, vZ, vX)
	SUMS128(signed, SUB_TWO, SIGNED_OVERFLOW, vZ, vX)

done:
	MOVD rI, ret+24(FP)
	RET

// EXTENSION sets hi to the high words that extend lo.
#define EXTENSION(lo, hi) SIGN2(0, lo, hi); AND2(vMask, hi, hi)

// func widenNEON(j *job, from, to int) int
TEXT ·widenNEON(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), PAIRS, WORDS)
	IF_SIGNED($-1, R10)
	VDUP R10, V30.D2

loop:
	FOUR
	FLDPQ.P 32(rA), (F8, F10)
	EXTENSION(vZ, vZ+1)
	EXTENSION(vZ+2, vZ+3)
	STORE_PAIRS(loop)

done:
	MOVD rI, ret+24(FP)
	RET

// func narrowNEON(j *job, from, to int) int
TEXT ·narrowNEON(SB), NOSPLIT, $0-32
	ENTER(from+8(FP), to+16(FP), WORDS, PAIRS)
	IF_SIGNED($-1, R10)
	VDUP R10, V30.D2

loop:
	FOUR
	VLD2.P  32(rA), [V0.D2, V1.D2]
	VLD2.P  32(rA), [V2.D2, V3.D2]
	EXTENSION(vX, vT)
	EXTENSION(vX+2, vT+1)
	EOR2(vX+1, vT, vT)
	EOR2(vX+3, vT+1, vT+1)
	ORR2(vT, vT+1, vSeen)
	CHECK
	FSTPQ.P (F0, F2), 32(rDst)
	ADD     $4, rI
	B       loop

done:
	MOVD rI, ret+24(FP)
	RET
