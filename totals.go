package widemath

import (
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/wide"
)

// These operations cannot fail on an element, so they need no driver. A backend's routine
// does a prefix of each chunk, and the generic twin does the rest. The functions that take a
// chunk are kept out of line, because their stack checks are the points between calls into
// assembly where the runtime can preempt.

// Below fewTerms elements, a call into assembly costs more than it saves.
const fewTerms = 32

// signBit, when flipped, adds 2⁶³ to a signed word. Signed words are so summed as unsigned
// ones, and the excess comes off at the end.
const signBit = 1 << 63

// excess returns what flipping adds to the sum of n words.
func excess(n int) wide.Uint128 { return wide.Uint128{Lo: uint64(n) << 63, Hi: uint64(n) >> 1} }

// Sum returns the exact sum of a. It cannot overflow.
func Sum[T Word](a []T) wide.Int256 {
	var flip uint64
	if signed[T]() {
		flip = signBit
	}
	var sum wide.Uint128
	rest := as[uint64](a)
	for len(rest) >= fewTerms {
		n := min(len(rest), bounds.Chunk)
		sum = sum.WrappingAdd(sumChunk(rest[:n], flip))
		rest = rest[n:]
	}
	for _, x := range rest {
		sum = sum.WrappingAdd(wide.Uint128{Lo: x ^ flip})
	}
	if signed[T]() {
		sum = sum.WrappingSub(excess(len(a)))
	}
	return fromWords(sum.Lo, sum.Hi, signOf(sum.Hi))
}

// Sum128 returns the exact sum of a. It cannot overflow.
func Sum128[T Word128](a []T) wide.Int256 {
	var flip uint64
	if signed128[T]() {
		flip = signBit
	}
	var lo, hi, top uint64
	for rest := as[wide.Uint128](a); len(rest) > 0; {
		n := min(len(rest), bounds.Chunk)
		lo, hi, top = sum128Chunk(lo, hi, top, rest[:n], flip)
		rest = rest[n:]
	}
	upper := wide.Uint128{Lo: hi, Hi: top}
	if signed128[T]() {
		upper = upper.WrappingSub(excess(len(a)))
	}
	return fromWords(lo, upper.Lo, upper.Hi)
}

// wordSums are the sums of the words at even positions, and at odd ones, in the form that
// needs no carries (docs/methods.md §6.1).
type wordSums struct {
	wrapped [2]uint64 // the sum modulo 2⁶⁴
	upper   [2]uint64 // the sum of the words' upper halves
}

// exact returns one of the sums. The lower halves sum to less than 2⁶⁴, so the wrapped sum
// reveals them.
func (s *wordSums) exact(parity int) wide.Uint128 {
	upper := s.upper[parity]
	lower := s.wrapped[parity] - upper<<32
	return wide.Uint128{Lo: upper << 32, Hi: upper >> 32}.WrappingAdd(wide.Uint128{Lo: lower})
}

//go:noinline
func sumChunk(a []uint64, flip uint64) wide.Uint128 {
	var sums wordSums
	done := sumWords(&sums, input(a), len(a), flip, flip)
	tally.Add(tally.Vector, done)
	return sumGeneric(sums.exact(0).WrappingAdd(sums.exact(1)), a[done:], flip)
}

//go:noinline
func sum128Chunk(lo, hi, top uint64, a []wide.Uint128, flip uint64) (_, _, _ uint64) {
	var sums wordSums
	done := sumWords(&sums, input(a), 2*len(a), 0, flip) / 2
	tally.Add(tally.Vector, done)
	lows := sums.exact(0)
	lo, hi, top = accumulate[uint64](lo, hi, top, lows.Hi, lows.Lo)
	upper := sums.exact(1).WrappingAdd(wide.Uint128{Lo: hi, Hi: top})
	return sum128Generic(lo, upper.Lo, upper.Hi, a[done:], flip)
}

// Dot returns the exact sum of a[i]·b[i]. It fails only with [ErrLength].
func Dot[T Word](a, b []T) (total wide.Int256, err error) {
	if len(a) != len(b) {
		return total, lengthError(len(a), len(b))
	}
	x, y := as[uint64](a), as[uint64](b)
	if len(a) < fewTerms {
		return dotGeneric[T](0, 0, 0, x, y), nil
	}
	for len(x) > 0 {
		n := min(len(x), bounds.Chunk)
		total = total.WrappingAdd(dotChunk(x[:n], y[:n], signed[T]()))
		x, y = x[n:], y[n:]
	}
	return total, nil
}

//go:noinline
func dotChunk(a, b []uint64, signed bool) wide.Int256 {
	done, lo, hi, top := dotPrefix(input(a), input(b), len(a), signed)
	if signed {
		return dotGeneric[int64](lo, hi, top, a[done:], b[done:])
	}
	return dotGeneric[uint64](lo, hi, top, a[done:], b[done:])
}

// MulWide sets dst[i] to the whole product a[i]·b[i].
func MulWide(dst []wide.Uint128, a, b []uint64) error { return mulWide(dst, a, b) }

// MulWideInt sets dst[i] to the whole product a[i]·b[i].
func MulWideInt(dst []wide.Int128, a, b []int64) error { return mulWide(as[wide.Uint128](dst), a, b) }

func mulWide[T Word](dst []wide.Uint128, a, b []T) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return contractError(dst, a, b)
	}
	x, y := as[uint64](a), as[uint64](b)
	if len(a) < fewTerms {
		mulWideGeneric[T](dst, x, y)
		return nil
	}
	for len(x) > 0 {
		n := min(len(x), bounds.Chunk)
		mulWideChunk(dst[:n], x[:n], y[:n], signed[T]())
		dst, x, y = dst[n:], x[n:], y[n:]
	}
	return nil
}

//go:noinline
func mulWideChunk(dst []wide.Uint128, a, b []uint64, signed bool) {
	done := mulWidePrefix(output(dst), input(a), input(b), len(a), signed)
	if signed {
		mulWideGeneric[int64](dst[done:], a[done:], b[done:])
	} else {
		mulWideGeneric[uint64](dst[done:], a[done:], b[done:])
	}
}

// fromWords extends the sign of three words.
func fromWords(lo, hi, top uint64) wide.Int256 {
	return wide.Int256{W0: lo, W1: hi, W2: top, W3: int64(top) >> 63}
}
