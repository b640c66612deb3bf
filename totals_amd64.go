//go:build !purego

package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
)

// Each function here does a prefix of n elements and returns its length, which is a multiple
// of the routine's step.

func sumWords(sums *wordSums, a unsafe.Pointer, n int, flipEven, flipOdd uint64) (done int) {
	const stepAVX512, stepAVX2 = 32, 16
	backend := isa.Current()
	switch {
	case backend == isa.AVX512 && n >= stepAVX512:
		done = n - n%stepAVX512
		sumAVX512(sums, a, done, flipEven, flipOdd)
	case backend != isa.Generic && n >= stepAVX2:
		done = n - n%stepAVX2
		sumAVX2(sums, a, done, flipEven, flipOdd)
	}
	return done
}

// The steps of the routines that multiply.
const productsAVX512, productsAMD64 = 16, 4

func dotPrefix(a, b unsafe.Pointer, n int, signed bool) (done int, lo, hi, top uint64) {
	const worthReducing = 48 // summing across lanes costs as much as this many scalar products
	backend := isa.Current()
	switch {
	case backend == isa.AVX512 && n >= worthReducing:
		done = n - n%productsAVX512
		low, mid, rough := dotAVX512(a, b, done, signed)
		mid = (mid + low>>limbBits) & limbMask
		high := recoverHighBits(rough, mid)
		lo = low&limbMask | mid<<limbBits
		hi = mid>>(64-limbBits) | uint64(high)<<(2*limbBits-64)
		top = uint64(high >> (128 - 2*limbBits))
		tally.Add(tally.Vector, done)
	case backend != isa.Generic && n >= productsAMD64:
		done = n - n%productsAMD64
		lo, hi, top = dotAMD64(a, b, done, signed)
		tally.Add(tally.Assembly, done)
	}
	return done, lo, hi, top
}

// recoverHighBits returns ⌊total/2¹⁰⁴⌋, from an estimate of the total and its exact bits 52 to
// 103 (docs/methods.md §6.2).
//
// A chunk has at most 2¹² products, so no partial sum is much above 2¹⁴⁰. In any rounding mode
// each of some 2¹² steps errs by under 2⁻⁵² of that, and all the conversions together by twice
// as much. So rough is within 2¹⁰¹ of the total, or ⅛ in units of 2¹⁰⁴.
func recoverHighBits(rough float64, mid uint64) int64 {
	const lift = 1 << 40 // more than the result's size, so that truncating floors
	fraction := float64(int64(mid)) * 0x1p-52
	nearInteger := rough*0x1p-104 - fraction
	return int64(nearInteger+(lift+0.5)) - lift
}

func mulWidePrefix(dst, a, b unsafe.Pointer, n int, signed bool) (done int) {
	backend := isa.Current()
	switch {
	case backend == isa.AVX512 && n >= productsAVX512:
		done = n - n%productsAVX512
		mulWideAVX512(dst, a, b, done, signed)
		tally.Add(tally.Vector, done)
	case backend != isa.Generic && n >= productsAMD64:
		done = n - n%productsAMD64
		mulWideAMD64(dst, a, b, done, signed)
		tally.Add(tally.Assembly, done)
	}
	return done
}

//go:noescape
func sumAVX512(sums *wordSums, a unsafe.Pointer, n int, flipEven, flipOdd uint64)

//go:noescape
func sumAVX2(sums *wordSums, a unsafe.Pointer, n int, flipEven, flipOdd uint64)

//go:noescape
func dotAVX512(a, b unsafe.Pointer, n int, signed bool) (low, mid uint64, rough float64)

//go:noescape
func dotAMD64(a, b unsafe.Pointer, n int, signed bool) (lo, hi, top uint64)

//go:noescape
func mulWideAVX512(dst, a, b unsafe.Pointer, n int, signed bool)

//go:noescape
func mulWideAMD64(dst, a, b unsafe.Pointer, n int, signed bool)
