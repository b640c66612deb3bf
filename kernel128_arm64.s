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

// ROUNDING_TERMS stops at the largest result, or if Exact has a remainder. Then it loads the
// terms of rule.up: nearest into rF, counts into rY, and the tie into rX.
#define ROUNDING_TERMS(rem) \
	TST  rExact, rem                              \
	CCMP EQ, rQ1, rMost, $2                       \
	BHS  done                                     \
	LDP  STEP_TERM(stepTerms_nearest)(rRule), (rF, rY) \
	MOVD rule_even(rRule), rX                     \
	AND  rQ0, rX                                  \
	ORR  rY, rX                                   \
	SUB  rSign<<3, rRule, rY                      \
	MOVD STEP_TERM(stepTerms_counts)(rY), rY

// UP_BY_WORD and UP_BY_PAIR are rule.up for the remainder rN0, or rN1:rN0. They leave a borrow,
// which is a clear carry flag, if the quotient goes up.
#define UP_BY_WORD \
	ROUNDING_TERMS(rN0) \
	SUB rN0, rD0, rN2   \
	AND rF, rN2         \
	AND rY, rN0         \
	ADD rX, rN0         \
	CMP rN0, rN2

#define UP_BY_PAIR \
	ORR  rN0, rN1, rX  \
	ROUNDING_TERMS(rX) \
	SUBS rN0, rD0, rN2 \
	SBC  rN1, rD1, rN3 \
	AND  rF, rN2       \
	AND  rF, rN3       \
	AND  rY, rN0       \
	AND  rY, rN1       \
	CMP  rX, ZR        \
	SBCS rN0, rN2, ZR  \
	SBCS rN1, rN3, ZR

// FINISH applies that step and the sign, stores, and repeats while elements are left.
#define FINISH(loop) \
	CSET  LO, rX               \
	ADDS  rX, rQ0              \
	ADC   ZR, rQ1              \
	WITH_SIGN(rQ1, rQ0, rSign) \
	STP.P (rQ0, rQ1), 16(rDst) \
	ADD   $1, rI               \
	CMP   rEnd, rI             \
	BLT   loop

// func byWord128ARM64(j *mulDiv128Job, from, to int) int
TEXT ·byWord128ARM64(SB), NOSPLIT, $0-32
	ENTER_MULDIV
	MOVD (mulDiv128Job_byWord+wordDivisor_shift)(rJob), rShift
	MOVD (mulDiv128Job_byWord+wordDivisor_d)(rJob), rD0
	MOVD (mulDiv128Job_byWord+wordDivisor_v)(rJob), rV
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
	UP_BY_WORD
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
	UP_BY_PAIR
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
	UP_BY_PAIR
	FINISH(loop)

done:
	MOVD rI, ret+24(FP)
	RET

// SUMS128 applies the two instructions to the low and the high words, and stops on the condition.
#define SUMS128(loop, LOW, HIGH, OVERFLOWED) \
loop:                          \
	LDP.P 16(rA), (rN0, rN1)   \
	LDP.P 16(rB), (rN2, rN3)   \
	LOW   rN2, rN0             \
	HIGH  rN3, rN1             \
	OVERFLOWED done            \
	STP.P (rN0, rN1), 16(rDst) \
	ADDS  $1, rI               \
	BNE   loop                 \
	B     done

// ENTER_SUMS makes rI count up to zero.
#define ENTER_SUMS \
	ENTER(from+8(FP), to+16(FP), PAIRS, PAIRS) \
	SUBS rEnd, rI                              \
	BEQ  done                                  \
	CMP  $const_variantSigned, rKind           \
	BEQ  signed

// func add128ARM64(j *job, from, to int) int
TEXT ·add128ARM64(SB), NOSPLIT, $0-32
	ENTER_SUMS
	SUMS128(unsigned, ADDS, ADCS, BCS)
	SUMS128(signed, ADDS, ADCS, BVS)

done:
	ADD  rEnd, rI
	MOVD rI, ret+24(FP)
	RET

// func sub128ARM64(j *job, from, to int) int
TEXT ·sub128ARM64(SB), NOSPLIT, $0-32
	ENTER_SUMS
	SUMS128(unsigned, SUBS, SBCS, BCC)
	SUMS128(signed, SUBS, SBCS, BVS)

done:
	ADD  rEnd, rI
	MOVD rI, ret+24(FP)
	RET

// The vector routines hold two elements in a register of low words and the next one of
// high words. Four elements so take four registers, named by the first.
#define vX    0
#define vZ    8
#define vT    12
#define vMask 30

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
	VST2.P  [V8.D2, V9.D2], 32(rDst)
	VST2.P  [V10.D2, V11.D2], 32(rDst)
	ADD     $4, rI
	B       loop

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
