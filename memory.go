package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/wide"
)

// Views of the caller's slices, without their types and bounds checks.

// input returns the address of a slice that a routine will read.
func input[T element](s []T) unsafe.Pointer {
	raceRead(s)
	return unsafe.Pointer(unsafe.SliceData(s))
}

// output returns the address of a slice that a routine will write.
func output[T element](s []T) unsafe.Pointer {
	raceWrite(s)
	return unsafe.Pointer(unsafe.SliceData(s))
}

// word returns element i of a slice of 64-bit integers.
func word(slice unsafe.Pointer, i int) *uint64 { return (*uint64)(unsafe.Add(slice, 8*i)) }

// pair returns element i of a slice of 128-bit integers.
func pair(slice unsafe.Pointer, i int) *wide.Uint128 {
	return (*wide.Uint128)(unsafe.Add(slice, 16*i))
}

// four returns elements i to i+3 of a slice of 64-bit integers.
func four[T Word](slice unsafe.Pointer, i int) *[4]T { return (*[4]T)(unsafe.Add(slice, 8*i)) }

// as returns the same memory as a slice of another type, whose size must be the same.
func as[T, S element](s []S) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}
