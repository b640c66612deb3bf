// Package bounds holds the constants that the proofs in docs/methods.md rest on. The Go
// code, the assembly and the machine-checked models in tools/proofs all read them here, so
// a constant that is loosened too far fails its proof.
package bounds

// Chunk is the most elements in one call into assembly, which the runtime cannot preempt:
// some tens of microseconds at worst. Dot's sum of low limbs needs Chunk ≤ 4,096 (§6.2), and
// Sum needs Chunk ≤ 2³² (§6.1).
const Chunk = 4096

// Scalar division.
const (
	// RatioDivisor is the largest divisor whose remainders one fraction word tells from ½ (§2.1).
	RatioDivisor = 1 << 63
	// RatioRoom shrinks the largest operand that a fixed ratio takes, to cover the
	// floats that find it (§2.1).
	RatioRoom = 1 - 0x1p-48
	// LoweredOne is the numerator of a float reciprocal that must not be too high (§2.3).
	LoweredOne = 1 - 0x1p-49
	// EstimatedDivisor is the least divisor that arm64's division by estimates declines (§2.3).
	EstimatedDivisor = 1<<64 - 1<<33
)

// Vector division in doubles.
const (
	// NarrowBits is the size of the operands and quotient of the narrow method (§3.1).
	NarrowBits = 51
	// NarrowDivisorBits is the size of its divisor (§3.2).
	NarrowDivisorBits = 50
	// SmallDivisorAVX2 is the least divisor whose coarse remainder may not fit a double (§3.4).
	SmallDivisorAVX2 = 1 << 36
)

// Vector division of words of any size.
const (
	// CoarseRoom is how far below the type's limit a coarse quotient must stay, so that
	// no later step overflows (§3.3, §4.1).
	CoarseRoom = 1 << 16
	// CoarseMargin is taken off a coarse quotient to make its remainder positive (§4.1).
	CoarseMargin = 1 << 14
	// AnyDivisor is the least divisor whose candidate's remainder may not fit a signed word (§3.5).
	// A slice of divisors is held to it by comparing upper halves for equality, so that half
	// must stay all ones.
	AnyDivisor = 1<<64 - 1<<32
	// PlainDivisorFrom and PlainDivisorTo bound the divisors of plain division (§4.2).
	PlainDivisorFrom, PlainDivisorTo = 1 << 16, 1 << 51
	// FractionBits is the size of the fraction of a fine quotient by a constant (§4.3).
	FractionBits = 36
	// SmallDivisor is the largest divisor whose remainders that fraction tells apart (§4.3).
	SmallDivisor = 1 << 36

	// A lift makes an estimate in fixed point too high. It is then too high by less than
	// 2^SlackBits units (§4.4): for a ratio (§4.5), a constant divisor (§4.6), and a slice of
	// divisors, whose fixed point has EachFractionBits (§4.7).
	RatioLift, RatioSlackBits     = 1<<12 + 1, 13
	DivisorLift, DivisorSlackBits = 3, 2
	EachLift, EachSlackBits       = 2, 2
	EachFractionBits              = 32
)

// Vector division of 128-bit integers.
const (
	// PairBits is the size of an operand or quotient that two 52-bit limbs hold (§4.8, §4.9).
	PairBits = 104
	// PairDivisorBits is the size of a constant divisor whose remainder has a sign bit to
	// spare in two limbs (§4.8).
	PairDivisorBits = 103

	// PairBitsAVX2 is the size of an operand that two doubles hold with its sign (§3.6).
	PairBitsAVX2 = 103
	// QuotientBitsAVX2 is the size of a quotient that two estimates find to within ½.
	QuotientBitsAVX2 = 99
	// ProductBitsAVX2 is the size of a product whose remainder they find to within 2⁶⁰.
	ProductBitsAVX2 = 160
	// FarRemainder is the size above which that estimate has the remainder's sign.
	FarRemainder = 0x1p61
)

// Roots.
const (
	// RootOfZero is estimated in the place of 0 (§5.1).
	RootOfZero = 0.125
	// RootLead is added to an estimate before it is rounded, in the nearest modes (§5.1).
	RootLead = 0.25
	// LoweredSquare scales a 128-bit number so that its first root is too low (§5.4).
	LoweredSquare = 1 - 0x1p-48
	// RootStepLift is added to its second estimate, so that this is not too low (§5.4).
	RootStepLift = 0x1p-10
	// RootHighWord is the least high word whose estimated root may reach 2⁶⁴ (§5.5).
	RootHighWord = 1<<64 - 1<<16
	// RootBitsAVX2 is the size of the largest square that two exact doubles hold, less a
	// bit so that its root stays below 2⁵² (§5.5).
	RootBitsAVX2 = 103
)

// Estimates of a formula's quotient. A step is a relative error of 2⁻⁵².
const (
	// Steps64, Steps128 and StepsLimbs are the error that a factor in each form adds (§7.1).
	Steps64, Steps128, StepsLimbs = 2, 5, 4
	// StepsRoot are what a root adds: its own rounding, and its product's (§7.1).
	StepsRoot = 2
	// FloatBits is the size of a numerator or a denominator whose estimate stays among the
	// normal floats (§7.1).
	FloatBits = 1000
	// SpareSteps are added to an estimate's own, to cover the test that rounds it (§7.2).
	SpareSteps = 3
	// SurelyDoubtful is the size of an estimate that never passes that test (§7.2).
	SurelyDoubtful = 49
	// EstimateBits is the size of an estimate that still names its nearest boundary, if it took
	// at most SettleSteps (§7.3).
	EstimateBits, SettleSteps = 43, 35
	// SettleBits is the size of a numerator and a denominator whose low 128 bits tell the
	// side of that boundary (§7.3).
	SettleBits = 168
)

// Numbers of any width, on limbs.
const (
	// RadixBits is the size of a limb, with its sign, and of a quotient's digit (§8.2, §8.4).
	RadixBits = 48
	// SpareBits are those of the top limb that a number leaves free (§8.1).
	SpareBits = 2
	// MostTerms is the most products that one column sums (§8.2).
	MostTerms = 21
	// FloatLimbs is the most limbs whose approximation is not scaled down (§8.3).
	FloatLimbs = 20
	// QuotientBits is the size of a quotient whose digits' estimates and scales cannot
	// overflow or vanish (§8.4).
	QuotientBits = 900
)
