// What the arm64 routines on a job share. The slices' pointers are at element rI.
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

// The sizes of elements, as shifts.
#define WORDS 3
#define PAIRS 4

// The bits of a shape.
#define HAS_B $0
#define HAS_D $1

#define AT(slice, size, r) MOVD slice(rJob), r; ADD rI<<size, r

// ENTER loads the registers, given the arguments and the sizes of dst's and the inputs' elements.
#define ENTER(from, to, dstSize, size) \
	MOVD  j+0(FP), rJob             \
	MOVD  from, rI                  \
	MOVD  to, rEnd                  \
	AT(job_dst, dstSize, rDst)      \
	AT(job_a, size, rA)             \
	AT(job_b, size, rB)             \
	AT(job_d, size, rD)             \
	MOVD  job_rule(rJob), rRule     \
	MOVBU job_variant(rJob), rKind  \
	MOVD  rule_exact(rRule), rExact

// IF_SIGNED sets r to the constant x in a signed job, and to 0 in others.
#define IF_SIGNED(x, r) \
	MOVD x, r                        \
	CMP  $const_variantSigned, rKind \
	CSEL EQ, r, ZR, r

// SPLAT fills a vector from a constant or a word in memory.
#define SPLAT(from, v) MOVD from, R10; VDUP R10, v.D2

// FOUR stops unless four elements are left.
#define FOUR \
	SUB rI, rEnd, R10 \
	CMP $4, R10       \
	BLT done

// vSeen gathers the bits that break a guard, and CHECK stops if there are any.
#define vSeen 31
#define CHECK \
	UMAXP4(vSeen, vSeen, vSeen) \
	VMOV V31.D[0], R10          \
	CBNZ R10, done

// STEP_TERM addresses a term of the rule's stepTerms.
#define STEP_TERM(name) (rule_step+name)

// ESTIMATE_TERMS loads the constants of estimateDiv64: 1 − 2⁻⁴⁹ into F6, and 2⁶⁴ into F7.
#define ESTIMATE_TERMS \
	MOVD  $const_loweredOneBits, R10 \
	FMOVD R10, F6                    \
	MOVD  $0x43f0000000000000, R10   \
	FMOVD R10, F7

// QUOTIENT sets q to hi:lo times the inverse in F0, truncated.
#define QUOTIENT(hi, lo, q) \
	UCVTFD  lo, F1         \
	UCVTFD  hi, F2         \
	FMADDD  F7, F1, F2, F1 \
	FMULD   F0, F1         \
	FCVTZUD F1, q

// MINUS_PRODUCT takes q·d off hi:lo, by way of x and y.
#define MINUS_PRODUCT(hi, lo, q, d, x, y) \
	MUL   d, q, x \
	UMULH d, q, y \
	SUBS  x, lo   \
	SBC   y, hi

// BY_RECIPROCAL is wordDivisor.nearly and finish, for the divisor d and its reciprocal v. It
// leaves the quotient of hi:lo in q. The remainder is x if the carry is set, and else lo.
#define BY_RECIPROCAL(hi, lo, d, v, q, f, x) \
	MUL   v, hi, f      \
	UMULH v, hi, q      \
	ADD   $1, hi        \
	ADDS  lo, f         \
	ADC   hi, q         \
	MSUB  d, lo, q, lo  \
	ADD   d, lo, x      \
	CMP   lo, f         \
	CSEL  LO, x, lo, lo \
	SBC   ZR, q         \
	SUBS  d, lo, x      \
	ADC   ZR, q
