package block

import (
	"math/bits"

	"github.com/widemath/widemath/wide"
)

func abs(x int64) uint64 { return uint64(max(x, -x)) }

func Narrow(dst []int64, src []wide.Int128, misfits *Mask) (magnitudes uint64) {
	dst = dst[:len(src)]
	for i, x := range src {
		low := int64(x.Lo)
		if x.Hi != low>>63 {
			misfits.Add(i)
			low = 0
		}
		dst[i] = low
		magnitudes |= abs(low)
	}
	return magnitudes
}

func Magnitudes(a []int64) (magnitudes uint64) {
	for _, x := range a {
		magnitudes |= abs(x)
	}
	return magnitudes
}

func Length128(a []wide.Int128) int {
	var lo, hi uint64
	for _, x := range a {
		sign := x.Hi >> 63
		lo |= x.Lo ^ uint64(sign)
		hi |= uint64(x.Hi ^ sign)
	}
	if hi != 0 {
		return 65 + bits.Len64(hi)
	}
	return 1 + bits.Len64(lo)
}

func Least(a []int64) uint64 {
	least := uint64(1 << 63)
	for _, x := range a {
		least = min(least, abs(x))
	}
	return least
}

func Mul(dst, a, b []int64) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func Min(dst, a, b []int64) {
	for i := range dst {
		dst[i] = min(a[i], b[i])
	}
}

func Max(dst, a, b []int64) {
	for i := range dst {
		dst[i] = max(a[i], b[i])
	}
}

func Compare(dst, a, b []int64, gives *[3]int64) {
	for i := range dst {
		x := gives[1]
		if a[i] < b[i] {
			x = gives[0]
		}
		if a[i] > b[i] {
			x = gives[2]
		}
		dst[i] = x
	}
}
