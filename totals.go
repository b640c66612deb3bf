package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// These operations cannot fail on an element. A backend's routine does a prefix of
// each chunk, and the generic twin does the rest.

// Below fewTerms elements, a call into assembly costs more than it saves.
const fewTerms = 32

// Sum returns the exact sum of a. It cannot overflow.
func Sum[T Word](a []T) wide.Int256 {
	// Flipping the sign bit adds 2⁶³, so signed words are summed as unsigned ones.
	var flip uint64
	if signed[T]() {
		flip = 1 << 63
	}
	var sum wide.Uint128
	rest := as[uint64](a)
	for len(rest) >= fewTerms {
		n := min(len(rest), chunk)
		sum, rest = sum.WrappingAdd(sumChunk(rest[:n], flip)), rest[n:]
	}
	for _, x := range rest {
		sum = sum.WrappingAdd(wide.Uint128{Lo: x ^ flip})
	}
	if signed[T]() {
		sum = sum.WrappingSub(wide.Uint128{Lo: uint64(len(a)) << 63, Hi: uint64(len(a)) >> 1})
	}
	return fromWords(sum.Lo, sum.Hi, signOf(sum.Hi))
}

// Dot returns the exact sum of a[i]·b[i]. It fails only with [ErrLength].
func Dot[T Word](a, b []T) (total wide.Int256, err error) {
	if len(a) != len(b) {
		return total, lengthError(len(a), len(b))
	}
	if len(a) < fewTerms {
		return dotGeneric[T](0, 0, 0, as[uint64](a), as[uint64](b)), nil
	}
	for x, y := as[uint64](a), as[uint64](b); len(x) > 0; {
		n := min(len(x), chunk)
		total = total.WrappingAdd(dotChunk(x[:n], y[:n], signed[T]()))
		x, y = x[n:], y[n:]
	}
	return total, nil
}

// MulWide sets dst[i] to the whole product a[i]·b[i].
func MulWide(dst []wide.Uint128, a, b []uint64) error { return mulWide(dst, a, b) }

// MulWideInt sets dst[i] to the whole product a[i]·b[i].
func MulWideInt(dst []wide.Int128, a, b []int64) error {
	return mulWide(unsafe.Slice((*wide.Uint128)(unsafe.Pointer(unsafe.SliceData(dst))), len(dst)), a, b)
}

func mulWide[T Word](dst []wide.Uint128, a, b []T) error {
	switch {
	case len(a) != len(dst):
		return lengthError(len(dst), len(a))
	case len(b) != len(dst):
		return lengthError(len(dst), len(b))
	case overlaps(dst, as[uint64](a)) || overlaps(dst, as[uint64](b)):
		return ErrOverlap
	case len(a) < fewTerms:
		mulWideGeneric[T](dst, as[uint64](a), as[uint64](b))
		return nil
	}
	for x, y := as[uint64](a), as[uint64](b); len(x) > 0; {
		n := min(len(x), chunk)
		mulWideChunk(dst[:n], x[:n], y[:n], signed[T]())
		dst, x, y = dst[n:], x[n:], y[n:]
	}
	return nil
}

func overlaps(dst []wide.Uint128, in []uint64) bool {
	gap, size := uintptr(unsafe.Pointer(unsafe.SliceData(in)))-uintptr(unsafe.Pointer(unsafe.SliceData(dst))), uintptr(len(in))*8
	return gap < 2*size || -gap < size
}

// The chunk functions are kept out of line as preemption points, like tryVector.

//go:noinline
func sumChunk(a []uint64, flip uint64) wide.Uint128 {
	raceRead(a)
	done, total, high := sumAsm(a, flip)
	// The low halves sum to less than 2⁶⁴, so the wrapped total reveals them.
	sum := wide.Uint128{Lo: high << 32, Hi: high >> 32}.WrappingAdd(wide.Uint128From64(total - high<<32))
	return sumGeneric(sum, a[done:], flip)
}

//go:noinline
func dotChunk(a, b []uint64, signed bool) wide.Int256 {
	raceRead(a)
	raceRead(b)
	done, lo, hi, top := dotAsm(a, b, signed)
	if signed {
		return dotGeneric[int64](lo, hi, top, a[done:], b[done:])
	}
	return dotGeneric[uint64](lo, hi, top, a[done:], b[done:])
}

//go:noinline
func mulWideChunk(dst []wide.Uint128, a, b []uint64, signed bool) {
	raceRead(a)
	raceRead(b)
	raceWrite(unsafe.Slice(&dst[0].Lo, 2*len(dst)))
	done := mulWideAsm(dst, a, b, signed)
	if signed {
		mulWideGeneric[int64](dst[done:], a[done:], b[done:])
	} else {
		mulWideGeneric[uint64](dst[done:], a[done:], b[done:])
	}
}

// prefix returns how many of n elements a routine takes, given its step and backend.
func prefix(n, step int, needs isa.Backend) int {
	if isa.Current() < needs {
		return 0
	}
	return n &^ (step - 1)
}

// fromWords extends the sign of three words.
func fromWords(lo, hi, top uint64) wide.Int256 {
	return wide.Int256{W0: lo, W1: hi, W2: top, W3: int64(top) >> 63}
}
