package widemath

import (
	"math/bits"

	"github.com/widemath/widemath/wide"
)

// Routines hold signed values as unsigned words, and a sign as a mask: all ones for minus,
// and 0 for plus.

// signed reports whether T has a sign. The compiler works it out.
func signed[T Word]() bool { return ^T(0) < 0 }

// signed128 reports whether T has a sign.
func signed128[T Word128]() bool {
	var x T
	_, ok := any(x).(wide.Int128)
	return ok
}

// signOf returns the sign of x as an int64.
func signOf(x uint64) uint64 { return uint64(int64(x) >> 63) }

// signOfWord returns the sign of x, which is plus if T is unsigned.
func signOfWord[T Word](x T) uint64 { return uint64(x >> 63 >> 1) }

// withSign returns −x if sign is minus, and x if not.
func withSign(x, sign uint64) uint64 { return x ^ sign - sign }

// withSign128 is withSign for two words.
func withSign128(hi, lo, sign uint64) (uint64, uint64) {
	lo, borrow := bits.Sub64(lo^sign, sign, 0)
	hi, _ = bits.Sub64(hi^sign, sign, borrow)
	return hi, lo
}
