package fixed

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Both conversions work in integers. A float division, or strconv.ParseFloat, would follow
// the thread's rounding mode, which a C program that embeds Go may have changed.

var errNotFinite = fmt.Errorf("%w: not a finite number", kernel.ErrDomain)

// FromFloat64 reads f as the shortest decimal that gives f back, so that 0.29 is
// 0.29, and rounds that as [Parse] does. NaN and ±Inf are a [kernel.ErrDomain].
func FromFloat64[T Integer](f float64, s Scale, r kernel.Rounding) (Decimal[T], error) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Decimal[T]{}, errNotFinite
	}
	var buf [32]byte
	return ParseBytes[T](strconv.AppendFloat(buf[:0], f, 'g', -1, 64), s, r)
}

// Float64 returns the float nearest to x, and of two the even one.
func (x Decimal[T]) Float64() float64 {
	abs, negative := split(x.units)
	q, shift := binaryQuotient(abs, powers[x.scale])

	// Every decimal lies well inside the range of floats, so this product is exact.
	const fractionBits, exponentBias = 52, 1023
	f := q.Float64() * math.Float64frombits(uint64(exponentBias-shift)<<fractionBits)
	if negative {
		return -f
	}
	return f
}

// binaryQuotient returns n·2^shift/d, with a shift that gives it at least 63 bits unless
// n is 0. Its lowest bit is set if there is a remainder. That bit lies below those that
// decide a float, so q rounds to 53 bits as the exact quotient would. d is below 2¹²⁷.
func binaryQuotient(n, d wide.Uint256) (q wide.Uint256, shift int) {
	if n.W3|n.W2|n.W1|d.W1 == 0 {
		// With both top bits set, n·2⁶³/d lies between 2⁶² and 2⁶⁴.
		nZeros, dZeros := bits.LeadingZeros64(n.W0), bits.LeadingZeros64(d.W0)
		top := n.W0 << nZeros
		word, rem := bits.Div64(top>>1, top<<63, d.W0<<dZeros)
		return wide.Uint256From64(word | min(rem, 1)), 63 + nZeros - dZeros
	}
	shift = max(63+d.BitLen()-n.BitLen(), 0)
	q, rem, _ := n.WrappingLsh(uint(shift)).QuoRem(d) // nothing wraps: a shifted n has at most 190 bits
	q.W0 |= uint64(rem.Sign())
	return q, shift
}
