// Package wide has signed and unsigned integers of 128 and 256 bits: [Int128],
// [Uint128], [Int256] and [Uint256]. They are passed and compared by value, and the
// zero value is 0. For numbers with a decimal point, see package fixed.
//
// A result is the exact mathematical value, rounded once in the named
// [kernel.Rounding], or one of package kernel's errors beside a zero value. An
// intermediate never overflows. Nothing wraps or saturates but the methods named
// Wrapping…, Saturating… and As…, and no input panics except to the MustParse
// functions. Arithmetic does not allocate.
//
// The four types share nearly all their methods. The signed ones have Magnitude and
// AsUnsigned, and the unsigned ones AddMod, MulMod and AsSigned. MulWide returns one
// value at 128 bits, but two halves at 256. [Uint256.Words] leads to other libraries.
//
// [Convert] changes an integer's type, to and from int64 and uint64 too. On a
// little-endian CPU, Int128 and Int256 have the memory layout of Apache Arrow's
// decimal128 and decimal256.
//
// # Encodings
//
// Text and SQL values are base 10, JSON is that in a string, and binary is
// big-endian two's complement of the type's full width. These will not change.
// [FromBytes] and [PutBytes] take any other width. Every decoder checks the range,
// and leaves its receiver as it was on an error.
//
// BSON gets a Decimal128 or text. RLP gets a list of the words, which is not
// Ethereum's form of an integer. docs/encodings.md has what each encoder needs.
package wide

//go:generate go run ../tools/widegen
