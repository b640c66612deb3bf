package widemath

import (
	"errors"
	"fmt"
	"unsafe"
)

// Word is an element of a slice: a 64-bit integer of any named type.
type Word interface{ ~int64 | ~uint64 }

// The refusals of the slice contract, to be matched with [errors.Is].
var (
	// ErrLength reports slices of unequal length.
	ErrLength = errors.New("slices differ in length")
	// ErrOverlap reports a dst that shares memory with an input without being it.
	ErrOverlap = errors.New("dst partly overlaps an input")
)

// An IndexError reports the first element that failed. The elements of dst
// before it are finished, and the others are untouched.
type IndexError struct {
	Index int   // the element's position
	Err   error // one of package kernel's errors
}

// Error names the element and the cause.
func (e *IndexError) Error() string { return fmt.Sprintf("element %d: %v", e.Index, e.Err) }

// Unwrap returns the cause.
func (e *IndexError) Unwrap() error { return e.Err }

func signed[T Word]() bool { return ^T(0) < 0 }

// first returns the address of a slice's memory.
func first[T Word](s []T) *uint64 { return (*uint64)(unsafe.Pointer(unsafe.SliceData(s))) }

// conforms reports whether in has the length of dst, and is either dst itself or
// apart from it.
func conforms[T Word](dst, in []T) bool {
	gap := uintptr(unsafe.Pointer(unsafe.SliceData(dst))) - uintptr(unsafe.Pointer(unsafe.SliceData(in)))
	size := uintptr(len(dst)) * 8
	return len(in) == len(dst) && (min(gap, -gap) >= size || gap == 0)
}

// refusal names the reason why some input does not conform.
func refusal[T Word](dst []T, inputs ...[]T) error {
	for _, in := range inputs {
		if len(in) != len(dst) {
			return lengthError(len(dst), len(in))
		}
	}
	return ErrOverlap
}

func lengthError(n, m int) error { return fmt.Errorf("%w: %d and %d", ErrLength, n, m) }
