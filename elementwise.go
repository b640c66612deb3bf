package widemath

import "github.com/widemath/widemath/kernel"

// MulRatio sets dst[i] to a[i]·m/d, rounded by r. With m = 1 it is a plain
// division.
func MulRatio[T Word](dst, a []T, m, d T, r kernel.Rounding) error {
	if !conforms(dst, a) {
		return refusal(dst, a)
	}
	var j job
	j.dst, j.a = first(dst), first(a)
	j.m, j.div = uint64(m), uint64(d)
	return j.run(opMulRatio, signed[T](), r, len(dst))
}

// MulDiv sets dst[i] to a[i]·b[i]/d, rounded by r.
func MulDiv[T Word](dst, a, b []T, d T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return refusal(dst, a, b)
	}
	var j job
	j.dst, j.a = first(dst), first(a)
	j.b, j.div = first(b), uint64(d)
	return j.run(opMulDiv, signed[T](), r, len(dst))
}

// DivEach sets dst[i] to a[i]·m/d[i], rounded by r.
func DivEach[T Word](dst, a []T, m T, d []T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, d) {
		return refusal(dst, a, d)
	}
	var j job
	j.dst, j.a = first(dst), first(a)
	j.m, j.d = uint64(m), first(d)
	return j.run(opDivEach, signed[T](), r, len(dst))
}

// MulDivEach sets dst[i] to a[i]·b[i]/d[i], rounded by r.
func MulDivEach[T Word](dst, a, b, d []T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, b) || !conforms(dst, d) {
		return refusal(dst, a, b, d)
	}
	var j job
	j.dst, j.a = first(dst), first(a)
	j.b, j.d = first(b), first(d)
	return j.run(opMulDivEach, signed[T](), r, len(dst))
}

// Sqrt sets dst[i] to √a[i], rounded by r. A negative element fails with
// [kernel.ErrDomain].
func Sqrt[T Word](dst, a []T, r kernel.Rounding) error {
	if !conforms(dst, a) {
		return refusal(dst, a)
	}
	var j job
	j.dst, j.a = first(dst), first(a)
	return j.run(opSqrt, signed[T](), r, len(dst))
}

// Add sets dst[i] to a[i] + b[i].
func Add[T Word](dst, a, b []T) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return refusal(dst, a, b)
	}
	if len(dst) < fewSums {
		return overflowAt(addGeneric(dst, a, b), len(dst))
	}
	var j job
	j.dst, j.a = first(dst), first(a)
	j.b = first(b)
	return j.run(opAdd, signed[T](), kernel.Exact, len(dst))
}

// Sub sets dst[i] to a[i] − b[i].
func Sub[T Word](dst, a, b []T) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return refusal(dst, a, b)
	}
	if len(dst) < fewSums {
		return overflowAt(subGeneric(dst, a, b), len(dst))
	}
	var j job
	j.dst, j.a = first(dst), first(a)
	j.b = first(b)
	return j.run(opSub, signed[T](), kernel.Exact, len(dst))
}

// overflowAt reports a sum or difference that stopped at i of n elements.
func overflowAt(i, n int) error {
	if i < n {
		return &IndexError{Index: i, Err: kernel.ErrOverflow}
	}
	return nil
}
