// Vector instructions on two 64-bit lanes, encoded by hand because Go's assembler
// lacks most of them. Operands are register numbers, in Go's order: FSUB2(m, n, d)
// is d = n − m. ci/encodings checks each encoding against a disassembler, by the
// mnemonic in its comment.

#define VEC(bits, m, n, d) WORD $((bits) | ((m)<<16) | ((n)<<5) | (d))

#define ADD2(m, n, d)   VEC(0x4ee08400, m, n, d) // add
#define SUB2(m, n, d)   VEC(0x6ee08400, m, n, d) // sub
#define UQADD2(m, n, d) VEC(0x6ee00c00, m, n, d) // uqadd
#define SQADD2(m, n, d) VEC(0x4ee00c00, m, n, d) // sqadd
#define UQSUB2(m, n, d) VEC(0x6ee02c00, m, n, d) // uqsub
#define SQSUB2(m, n, d) VEC(0x4ee02c00, m, n, d) // sqsub
#define AND2(m, n, d)   VEC(0x4e201c00, m, n, d) // and
#define ORR2(m, n, d)   VEC(0x4ea01c00, m, n, d) // orr
#define EOR2(m, n, d)   VEC(0x6e201c00, m, n, d) // eor
#define UMLSL2(m, n, d) VEC(0x2ea0a000, m, n, d) // umlsl
#define UMAXP4(m, n, d) VEC(0x6ea0a400, m, n, d) // umaxp
#define FADD2(m, n, d)  VEC(0x4e60d400, m, n, d) // fadd
#define FSUB2(m, n, d)  VEC(0x4ee0d400, m, n, d) // fsub
#define FMUL2(m, n, d)  VEC(0x6e60dc00, m, n, d) // fmul
#define FDIV2(m, n, d)  VEC(0x6e60fc00, m, n, d) // fdiv
#define FMLA2(m, n, d)  VEC(0x4e60cc00, m, n, d) // fmla
#define FMLS2(m, n, d)  VEC(0x4ee0cc00, m, n, d) // fmls
#define FMAX2(m, n, d)  VEC(0x4e60f400, m, n, d) // fmax
#define CMGT2(m, n, d)  VEC(0x4ee03400, m, n, d) // cmgt
#define FCMGT2(m, n, d) VEC(0x6ee0e400, m, n, d) // fcmgt

// These have one source, and ignore m so that they fit the macros below.
#define FABS2(m, n, d)   VEC(0x4ee0f800, 0, n, d) // fabs
#define ABS2(m, n, d)    VEC(0x4ee0b800, 0, n, d) // abs
#define FRINTN2(m, n, d) VEC(0x4e618800, 0, n, d) // frintn
#define FSQRT2(m, n, d)  VEC(0x6ee1f800, 0, n, d) // fsqrt
#define SCVTF2(m, n, d)  VEC(0x4e61d800, 0, n, d) // scvtf
#define UCVTF2(m, n, d)  VEC(0x6e61d800, 0, n, d) // ucvtf
#define FCVTNU2(m, n, d) VEC(0x6e61a800, 0, n, d) // fcvtnu
#define XTN2(m, n, d)    VEC(0x0ea12800, 0, n, d) // xtn
#define USRA32(m, n, d)  VEC(0x6f601400, 0, n, d) // usra
#define SIGN2(m, n, d)   VEC(0x4ee0a800, 0, n, d) // cmlt

// Four elements lie in a pair of registers, named by the first. PAIR applies an
// instruction to pairs, WITH has one register for m, and UNARY has no m.
#define PAIR(op, m, n, d) op(m, n, d); op(m+1, n+1, d+1)
#define WITH(op, m, n, d) op(m, n, d); op(m, n+1, d+1)
#define UNARY(op, n, d)   op(0, n, d); op(0, n+1, d+1)
#define COPY(n, d)        PAIR(ORR2, n, n, d)

// GATHER ors a pair into one register.
#define GATHER(n, d) ORR2(n, d, d); ORR2(n+1, d, d)
