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

// words returns the same memory as plain words.
func words[T Word](s []T) []uint64 { return *(*[]uint64)(unsafe.Pointer(&s)) }

func signed[T Word]() bool { return ^T(0) < 0 }

func lengthError(want, got int) error { return fmt.Errorf("%w: %d and %d", ErrLength, want, got) }

// checkSlices applies the contract to dst and its inputs. An operation with
// fewer than three inputs repeats one.
func checkSlices(dst, a, b, d []uint64) error {
	n := len(dst)
	if len(a) != n || len(b) != n || len(d) != n {
		for _, m := range [...]int{len(a), len(b), len(d)} {
			if m != n {
				return lengthError(n, m)
			}
		}
	}
	if straddles(dst, a) || straddles(dst, b) || straddles(dst, d) {
		return ErrOverlap
	}
	return nil
}

// straddles reports whether two slices of one length overlap without being the same.
func straddles(x, y []uint64) bool {
	gap := uintptr(unsafe.Pointer(unsafe.SliceData(x))) - uintptr(unsafe.Pointer(unsafe.SliceData(y)))
	return gap != 0 && min(gap, -gap) < uintptr(len(x))*8
}
