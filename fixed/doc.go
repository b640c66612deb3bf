// Package fixed has decimals: an integer of 64, 128 or 256 bits with a scale of 0
// to 38 fraction digits, which may be known only at run time.
//
// A result is the exact mathematical value, rounded once to the scale and in the
// mode that the caller names, or an error beside a zero value. It fails only if
// the result itself does not fit: an intermediate never overflows. Errors are
// those of package kernel, and [ErrScaleMismatch].
//
// No input panics, except to [MustParse]. Arithmetic other than Pow, Exp and Ln,
// and parsing that succeeds, do not allocate.
//
// # Encodings
//
// Text and SQL values are what [Decimal.String] gives, and JSON is that in a string.
// Binary is a byte of scale, then the units in big-endian two's complement at the
// type's full width. Each keeps value and scale, and will not change. A decoder
// takes the scale from its input, never rounds, and leaves its receiver as it was
// on an error.
package fixed
