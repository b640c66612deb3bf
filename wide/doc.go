// Package wide has signed and unsigned integers of 128 and 256 bits.
//
// A result is the exact mathematical value, rounded once in the named
// [kernel.Rounding], or one of package kernel's errors beside a zero value. An
// intermediate never overflows, nothing wraps or saturates unless its name says
// so, and no input panics. Arithmetic does not allocate.
//
// The four types have the same methods, and are passed and compared by value. On
// a little-endian CPU, [Int128] and [Int256] have the memory layout of Apache
// Arrow's decimal128 and decimal256.
//
// # Encodings
//
// Text and SQL values are base 10, JSON is that in a string, and binary is
// big-endian two's complement of the type's full width. These will not change.
// Every decoder checks the range, and leaves its receiver as it was on an error.
package wide

//go:generate go run ../tools/widegen
