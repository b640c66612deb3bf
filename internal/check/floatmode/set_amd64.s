#include "textflag.h"

// func writeControl(bits uint32)
TEXT ·writeControl(SB), NOSPLIT, $0-4
	LDMXCSR bits+0(FP)
	RET
