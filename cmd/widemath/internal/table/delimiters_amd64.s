//go:build !purego

#include "textflag.h"

// FILL puts the low byte of AX in every byte of X.
#define FILL(X) \
	MOVD      AX, X;    \
	PUNPCKLBW X, X;     \
	PUNPCKLWL X, X;     \
	PSHUFL    $0, X, X

// MARK stores a bit for each of the 16 bytes at from(SI): whether it equals X0, X1 or X2.
#define MARK(from, to) \
	MOVOU    from(SI), X3; \
	MOVO     X3, X4;       \
	MOVO     X3, X5;       \
	PCMPEQB  X0, X3;       \
	PCMPEQB  X1, X4;       \
	PCMPEQB  X2, X5;       \
	POR      X4, X3;       \
	POR      X5, X3;       \
	PMOVMSKB X3, AX;       \
	MOVW     AX, to(DI)

// func markDelimiters(marks []uint64, text string, separator byte)
TEXT ·markDelimiters(SB), NOSPLIT, $0-41
	MOVQ    marks_base+0(FP), DI
	MOVQ    marks_len+8(FP), CX
	MOVQ    text_base+24(FP), SI
	MOVBLZX separator+40(FP), AX
	FILL(X0)
	MOVL    $0x0a, AX            // line feed
	FILL(X1)
	MOVL    $0x22, AX            // quote
	FILL(X2)
	JMP     test

loop:
	MARK(0, 0)
	MARK(16, 2)
	MARK(32, 4)
	MARK(48, 6)
	ADDQ $64, SI
	ADDQ $8, DI

test:
	DECQ CX
	JGE  loop
	RET
