//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This follows its generic twin in longdiv.go, where the proofs stand. The 256-bit
// product is left to the compiler, which models as no slower.

#define d0     R9
#define d1     R10
#define d2     R11
#define d3     R12
#define rV     R13
#define rShift R14
#define rBack  R15 // 63 − rShift
#define rQ     R19
#define rF     R20

// LEFT and RIGHT shift x by rShift, taking in the bits of its neighbour.
#define LEFT(below, x)  LSR $1, below, R21; LSR rBack, R21; LSL rShift, x; ORR R21, x
#define RIGHT(above, x) LSL $1, above, R21; LSL rBack, R21; LSR rShift, x; ORR R21, x

// DIGIT divides u4:…:u0 by d. The remainder replaces u3:…:u0, and the digit u4.
#define DIGIT(u0, u1, u2, u3, u4, divide, settled, end) \
	CBNZ  u4, divide          \
	CMP   d3, u3              \
	BLO   end                 \
divide:                       \
	CMP   d3, u4              \
	CCMP  EQ, u3, d2, $0      \
	BEQ   rare                \
	MUL   rV, u4, rF          \
	UMULH rV, u4, rQ          \
	ADDS  u3, rF              \
	ADC   u4, rQ              \
	SUBS  d2, u2              \
	SBC   d3, u3              \
	MUL   d2, rQ, R21         \
	UMULH d2, rQ, R22         \
	MSUB  d3, u3, rQ, u3      \
	SUBS  R21, u2             \
	SBC   R22, u3             \
	ADDS  d2, u2, R21         \
	ADC   d3, u3, R22         \
	CMP   rF, u3              \
	CSEL  HS, R21, u2, u2     \
	CSEL  HS, R22, u3, u3     \
	CSINC HS, rQ, rQ, u4      \
	SUBS  d2, u2, R21         \
	SBCS  d3, u3, R22         \
	BLO   settled             \
	MOVD  R21, u2             \
	MOVD  R22, u3             \
	ADD   $1, u4              \
settled:                      \
	MUL   d0, u4, R21         \
	UMULH d0, u4, R22         \
	MUL   d1, u4, R23         \
	UMULH d1, u4, R24         \
	ADDS  R22, R23            \
	ADC   ZR, R24             \
	SUBS  R21, u0             \
	SBCS  R23, u1             \
	SBCS  R24, u2             \
	SBCS  ZR, u3              \
	BLO   rare                \
end:

// func divideLongAsm(n *uint512, div *divisor) (done bool)
TEXT ·divideLongAsm(SB), NOSPLIT, $0-17
	MOVD n+0(FP), R0
	MOVD div+8(FP), R16
	LDP  0(R0), (R1, R2)
	LDP  16(R0), (R3, R4)
	LDP  32(R0), (R5, R6)
	LDP  48(R0), (R7, R8)
	LDP  divisor_d(R16), (d0, d1)
	LDP  divisor_d+16(R16), (d2, d3)
	MOVD divisor_v(R16), rV
	MOVD divisor_shift(R16), rShift
	EOR  $63, rShift, rBack
	LEFT(R7, R8)
	LEFT(R6, R7)
	LEFT(R5, R6)
	LEFT(R4, R5)
	LEFT(R3, R4)
	LEFT(R2, R3)
	LEFT(R1, R2)
	LSL  rShift, R1
	DIGIT(R4, R5, R6, R7, R8, divide3, settled3, end3)
	DIGIT(R3, R4, R5, R6, R7, divide2, settled2, end2)
	DIGIT(R2, R3, R4, R5, R6, divide1, settled1, end1)
	DIGIT(R1, R2, R3, R4, R5, divide0, settled0, end0)
	RIGHT(R2, R1)
	RIGHT(R3, R2)
	RIGHT(R4, R3)
	LSR  rShift, R4
	STP  (R5, R6), 0(R0)
	STP  (R7, R8), 16(R0)
	STP  (R1, R2), 32(R0)
	STP  (R3, R4), 48(R0)
	MOVD $1, R0
	MOVB R0, done+16(FP)
	RET

rare:
	MOVB ZR, done+16(FP)
	RET
