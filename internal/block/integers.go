package block

import (
	"math/bits"

	"github.com/widemath/widemath/wide"
)

// abs returns |x|, which is 2⁶³ for the least int64.
func abs(x int64) uint64 { return uint64(max(x, -x)) }

// Narrow copies the elements of src that fit 64 bits, and returns the bit length of the
// largest magnitude among them. It sets misfits to the others, and makes them zero.
func Narrow(dst []int64, src []wide.Int128, misfits *Mask) int {
	*misfits = Mask{}
	dst = dst[:len(src)]
	var magnitudes uint64
	asm, n := split(src, nil)
	if n > 0 {
		magnitudes = asm.narrow(n, &dst[0], &src[0], &misfits[0])
	}
	for i := uint(n); i < uint(len(src)); i++ {
		low := int64(src[i].Lo)
		if src[i].Hi != low>>63 {
			misfits.Add(int(i))
			low = 0
		}
		dst[i] = low
		magnitudes |= abs(low)
	}
	return bits.Len64(magnitudes)
}

// Length returns the bit length of the largest magnitude.
func Length(a []int64) int {
	var magnitudes uint64
	asm, n := split(a, nil)
	if n > 0 {
		magnitudes = asm.magnitudes(n, &a[0])
	}
	for _, x := range a[n:] {
		magnitudes |= abs(x)
	}
	return bits.Len64(magnitudes)
}

// Length128 returns a bit length that no magnitude exceeds. It is at least 65, and
// otherwise at most one more than the largest magnitude's.
func Length128(a []wide.Int128) int {
	var highBits uint64
	asm, n := split(a, nil)
	if n > 0 {
		highBits = asm.highBits(n, &a[0])
	}
	for _, x := range a[n:] {
		highBits |= uint64(x.Hi ^ x.Hi>>63)
	}
	// If x fits k bits and a sign, |x| ≤ 2ᵏ, which has k + 1 bits.
	return 64 + bits.Len64(highBits) + 1
}

// Least returns the least magnitude.
func Least(a []int64) uint64 {
	least := uint64(1 << 63)
	asm, n := split(a, nil)
	if n > 0 {
		least += uint64(asm.least(n, &a[0]))
	}
	for _, x := range a[n:] {
		least = min(least, abs(x))
	}
	return least
}

// Mul sets dst[i] to a[i]·b[i], which wraps.
func Mul(dst, a, b []int64) {
	dst, b = dst[:len(a)], b[:len(a)]
	asm, n := split(a, b)
	if n > 0 {
		asm.mul(n, &dst[0], &a[0], &b[0])
	}
	for i := uint(n); i < uint(len(a)); i++ {
		dst[i] = a[i] * b[i]
	}
}

// Min sets dst[i] to the lesser of a[i] and b[i].
func Min(dst, a, b []int64) {
	dst, b = dst[:len(a)], b[:len(a)]
	asm, n := split(a, b)
	if n > 0 {
		asm.min(n, &dst[0], &a[0], &b[0])
	}
	for i := uint(n); i < uint(len(a)); i++ {
		dst[i] = min(a[i], b[i])
	}
}

// Max sets dst[i] to the greater of a[i] and b[i].
func Max(dst, a, b []int64) {
	dst, b = dst[:len(a)], b[:len(a)]
	asm, n := split(a, b)
	if n > 0 {
		asm.max(n, &dst[0], &a[0], &b[0])
	}
	for i := uint(n); i < uint(len(a)); i++ {
		dst[i] = max(a[i], b[i])
	}
}

// Compare sets dst[i] to below, equal or above, as a[i] is beside b[i].
func Compare(dst, a, b []int64, below, equal, above int64) {
	dst, b = dst[:len(a)], b[:len(a)]
	asm, n := split(a, b)
	if n > 0 {
		asm.compare(n, &dst[0], &a[0], &b[0], below, equal, above)
	}
	for i := uint(n); i < uint(len(a)); i++ {
		x := equal
		if a[i] < b[i] {
			x = below
		}
		if a[i] > b[i] {
			x = above
		}
		dst[i] = x
	}
}

// Abs sets dst[i] to |a[i]|, which wraps.
func Abs(dst, a []int64) {
	dst = dst[:len(a)]
	asm, n := split(a, nil)
	if n > 0 {
		asm.abs(n, &dst[0], &a[0])
	}
	for i := uint(n); i < uint(len(a)); i++ {
		dst[i] = int64(abs(a[i]))
	}
}
