// Package kernel is exact 64-bit arithmetic, one value at a time. It also holds
// the rounding modes and the errors of the whole module, and imports only the
// standard library.
//
// A result is the exact mathematical value, rounded once in the named
// [Rounding], or an error beside a zero value. An intermediate never overflows,
// and no input panics. Arithmetic does not allocate and is safe for concurrent
// use. [Catch] lets several steps share one check.
//
// A function works on uint64, or on int64 if its name ends in Int.
package kernel
