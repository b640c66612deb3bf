// Package widemath is exact arithmetic on whole slices of 64- and 128-bit
// integers, in AVX-512, AVX2 or arm64 assembly chosen at run time, or in
// portable Go.
//
// Each element is the exact mathematical value, rounded once in the named mode,
// or an error. It is the same bits on every CPU and backend, and the same as
// packages kernel and wide give for one value.
//
// Two calls in a row round twice. For a formula of several steps that is rounded
// once, use package column, and for single decimals package fixed.
//
// # The slice contract
//
// Unequal lengths ([ErrLength]), a partial overlap of dst with an input
// ([ErrOverlap]), an unknown mode ([kernel.ErrDomain]) and a zero divisor that
// is not a slice ([kernel.ErrDivideByZero]) are refused, in that order, before
// anything is written. dst may be exactly one of the inputs, if their elements
// are of one size.
//
// At the first element that fails, a call returns an [*IndexError]: dst[:Index]
// is finished and dst[Index:] is untouched, so a caller that works in place
// loses nothing and can resume.
//
// A call that succeeds does not allocate. No call starts a goroutine or holds
// up the garbage collector, and all are safe for concurrent use.
package widemath
