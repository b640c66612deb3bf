package widemath

import (
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath/wide"
)

// The portable twins of the routines of Sum, Dot and MulWide.

// sumGeneric adds each a[i]^flip to sum. Two sums halve the chain of carries.
func sumGeneric(sum wide.Uint128, a []uint64, flip uint64) wide.Uint128 {
	var other wide.Uint128
	p, i := unsafe.SliceData(a), 0
	for ; i+4 <= len(a); i += 4 {
		x := four(p, i)
		sum = sum.WrappingAdd(wide.Uint128{Lo: x[0] ^ flip}).WrappingAdd(wide.Uint128{Lo: x[1] ^ flip})
		other = other.WrappingAdd(wide.Uint128{Lo: x[2] ^ flip}).WrappingAdd(wide.Uint128{Lo: x[3] ^ flip})
	}
	for _, x := range a[i:] {
		sum = sum.WrappingAdd(wide.Uint128{Lo: x ^ flip})
	}
	return sum.WrappingAdd(other)
}

// product returns x·y, in two's complement if T is signed.
func product[T Word](x, y uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	if ^T(0) < 0 {
		hi -= signOf(x)&y + signOf(y)&x
	}
	return hi, lo
}

// dotGeneric adds each a[i]·b[i] to top:hi:lo, two a turn.
func dotGeneric[T Word](lo, hi, top uint64, a, b []uint64) wide.Int256 {
	x, y, i := unsafe.SliceData(a), unsafe.SliceData(b), len(a)
	for ; i >= 2; i -= 2 {
		pHi, pLo := product[T](*at(x, i-1), *at(y, i-1))
		lo, hi, top = accumulate[T](lo, hi, top, pHi, pLo)
		pHi, pLo = product[T](*at(x, i-2), *at(y, i-2))
		lo, hi, top = accumulate[T](lo, hi, top, pHi, pLo)
	}
	if i == 1 {
		pHi, pLo := product[T](*x, *y)
		lo, hi, top = accumulate[T](lo, hi, top, pHi, pLo)
	}
	return fromWords(lo, hi, top)
}

func accumulate[T Word](lo, hi, top, pHi, pLo uint64) (uint64, uint64, uint64) {
	if ^T(0) < 0 { // taken first, so that the carries below stay in the flags
		top += signOf(pHi)
	}
	lo, carry := bits.Add64(lo, pLo, 0)
	hi, carry = bits.Add64(hi, pHi, carry)
	top, _ = bits.Add64(top, 0, carry)
	return lo, hi, top
}

func mulWideGeneric[T Word](dst []wide.Uint128, a, b []uint64) {
	i := 0
	for to, p, q := unsafe.Pointer(unsafe.SliceData(dst)), unsafe.SliceData(a), unsafe.SliceData(b); i+4 <= len(a); i += 4 {
		x, y, z := four(p, i), four(q, i), (*[4]wide.Uint128)(unsafe.Add(to, 16*i))
		z[0].Hi, z[0].Lo = product[T](x[0], y[0])
		z[1].Hi, z[1].Lo = product[T](x[1], y[1])
		z[2].Hi, z[2].Lo = product[T](x[2], y[2])
		z[3].Hi, z[3].Lo = product[T](x[3], y[3])
	}
	for ; i < len(a); i++ {
		dst[i].Hi, dst[i].Lo = product[T](a[i], b[i])
	}
}
