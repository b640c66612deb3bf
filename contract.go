package widemath

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/widemath/widemath/wide"
)

// Word is an element of a slice: a 64-bit integer of any named type.
type Word interface{ ~int64 | ~uint64 }

// Word128 is an element of a slice of 128-bit integers. On a little-endian CPU such a
// slice has the layout of Arrow's decimal128 and of DuckDB's HUGEINT.
type Word128 interface{ wide.Int128 | wide.Uint128 }

// An element is a member of either kind of slice.
type element interface{ Word | Word128 }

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

// indexed returns the error of a call that stopped at an element, or nil if there is no cause.
func indexed(index int, cause error) error {
	if cause == nil {
		return nil
	}
	return &IndexError{Index: index, Err: cause}
}

// conforms reports whether in has the length of dst, and is either dst itself or
// apart from it. Slices of different sizes of element are never each other.
func conforms[D, S element](dst []D, in []S) bool {
	// Unsigned, gap is the distance from dst up to in, and −gap from in up to dst.
	gap := uintptr(unsafe.Pointer(unsafe.SliceData(in))) - uintptr(unsafe.Pointer(unsafe.SliceData(dst)))
	n := uintptr(len(dst))
	return len(in) == len(dst) &&
		(gap >= n*unsafe.Sizeof(dst[0]) && -gap >= n*unsafe.Sizeof(in[0]) ||
			gap == 0 && unsafe.Sizeof(dst[0]) == unsafe.Sizeof(in[0]))
}

// contractError says why one of the inputs does not conform.
func contractError[D, S element](dst []D, inputs ...[]S) error {
	for _, in := range inputs {
		if len(in) != len(dst) {
			return lengthError(len(dst), len(in))
		}
	}
	return ErrOverlap
}

func lengthError(n, m int) error { return fmt.Errorf("%w: %d and %d", ErrLength, n, m) }
