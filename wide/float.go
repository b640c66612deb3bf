package wide

import (
	"math"
	"math/bits"
)

// Floats are put together from their bits. The CPU's own conversion would follow the
// thread's rounding mode, which a C program that embeds Go may have changed.

// Float64 returns the float nearest to x, and of two the even one.
func (x Uint128) Float64() float64 {
	if x.Hi == 0 {
		return nearestFloat(x.Lo, 0, 0, 0)
	}
	return nearestFloat(x.Hi, x.Lo, 0, 64)
}

// Float64 returns the float nearest to x, and of two the even one.
func (x Uint256) Float64() float64 {
	switch {
	case x.W3 != 0:
		return nearestFloat(x.W3, x.W2, x.W1|x.W0, 192)
	case x.W2 != 0:
		return nearestFloat(x.W2, x.W1, x.W0, 128)
	}
	return x.low().Float64()
}

// nearestFloat rounds a number whose highest word is top, with the weight 2^exponent.
// next is the word below, and rest is not zero if any word below that is not.
func nearestFloat(top, next, rest, exponent uint64) float64 {
	const (
		fractionBits = 52
		droppedBits  = 63 - fractionBits
		exponentBias = 1023
	)
	if top == 0 {
		return 0
	}
	zeros := uint(bits.LeadingZeros64(top)) & 63
	leading := shifted(top, next, zeros)
	mantissa := leading >> droppedBits

	// dropped is the fraction in 64 bits. Setting its lowest bit turns a tie into more
	// than a half, which is right if any lower bit is set or the mantissa is odd.
	dropped := leading<<(64-droppedBits) | min(next<<zeros|rest, 1) | mantissa&1
	_, up := bits.Sub64(1<<63, dropped, 0)

	// The mantissa's leading bit adds 1 to the exponent field, and a carry out of it another.
	field := exponent + uint64(63-zeros) + exponentBias - 1
	return math.Float64frombits(field<<fractionBits + mantissa + up)
}

// floatWithSign returns −f if sign is all ones, and f if it is 0.
func floatWithSign(f float64, sign uint64) float64 {
	return math.Float64frombits(math.Float64bits(f) | sign<<63)
}
