#include "textflag.h"

// func writeControl(bits uint64)
TEXT ·writeControl(SB), NOSPLIT, $0-8
	MOVD bits+0(FP), R0
	MSR  R0, FPCR
	RET
