package widemath

import "github.com/widemath/widemath/kernel"

// MulRatio sets dst[i] to a[i]·m/d, rounded by r. With m = 1 it is a plain
// division.
func MulRatio[T Word](dst, a []T, m, d T, r kernel.Rounding) error {
	j := job{op: opMulRatio, signed: signed[T](), r: r, dst: words(dst), a: words(a), m: uint64(m), div: uint64(d)}
	return j.run(j.a, j.a)
}

// MulDiv sets dst[i] to a[i]·b[i]/d, rounded by r.
func MulDiv[T Word](dst, a, b []T, d T, r kernel.Rounding) error {
	j := job{op: opMulDiv, signed: signed[T](), r: r, dst: words(dst), a: words(a), b: words(b), div: uint64(d)}
	return j.run(j.b, j.b)
}

// DivEach sets dst[i] to a[i]·m/d[i], rounded by r.
func DivEach[T Word](dst, a []T, m T, d []T, r kernel.Rounding) error {
	j := job{op: opDivEach, signed: signed[T](), r: r, dst: words(dst), a: words(a), m: uint64(m), d: words(d)}
	return j.run(j.d, j.d)
}

// MulDivEach sets dst[i] to a[i]·b[i]/d[i], rounded by r.
func MulDivEach[T Word](dst, a, b, d []T, r kernel.Rounding) error {
	j := job{op: opMulDivEach, signed: signed[T](), r: r, dst: words(dst), a: words(a), b: words(b), d: words(d)}
	return j.run(j.b, j.d)
}

// Sqrt sets dst[i] to √a[i], rounded by r. A negative element fails with
// [kernel.ErrDomain].
func Sqrt[T Word](dst, a []T, r kernel.Rounding) error {
	j := job{op: opSqrt, signed: signed[T](), r: r, dst: words(dst), a: words(a)}
	return j.run(j.a, j.a)
}

// Add sets dst[i] to a[i] + b[i].
func Add[T Word](dst, a, b []T) error {
	j := job{op: opAdd, signed: signed[T](), dst: words(dst), a: words(a), b: words(b)}
	return j.run(j.b, j.b)
}

// Sub sets dst[i] to a[i] − b[i].
func Sub[T Word](dst, a, b []T) error {
	j := job{op: opSub, signed: signed[T](), dst: words(dst), a: words(a), b: words(b)}
	return j.run(j.b, j.b)
}
