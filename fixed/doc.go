// Package fixed has exact decimals: an integer of units, and a scale of 0 to 38
// fraction digits.
//
// # Which type
//
// If you know the scale when you write the program, put it in the type:
//
//	type Price = fixed.Int64[fixed.E2]    // 18 digits: most prices, sizes and balances
//	type Total = fixed.Int128[fixed.E18]  // 38 digits, as in SQL's DECIMAL(38, 18)
//	type Token = fixed.Uint256[fixed.E18] // amounts on a chain
//
// [Int64], [Int128] and [Uint256] are no larger than their integers. The zero value is
// 0, == compares values, and adding a Price to a Total does not compile. But two names for
// one width and scale are one type, so a price and a size that are both at E8 can be added.
//
// Without the equals sign, Price is a type of its own. It keeps String and its encodings,
// but reads JSON only from a string, and must be converted for arithmetic.
//
// If the scale comes with the data, as when each instrument has its own, use [Decimal].
// It also has powers and logarithms. Its Add and Sub are strict: unequal scales are an
// [ErrScaleMismatch], and [Decimal.AddAligned] is the sum that takes them. [MulTo] and
// [DivTo] change the width as well, as from a 64-bit price to 128-bit cash.
//
// # Results and errors
//
// A result is the exact mathematical value, rounded once to the scale and in the mode
// that the caller names, or an error beside a zero value. An operation fails on bad
// text, on an argument outside its domain, on scales that must agree and do not, on a
// zero divisor, on a result that does not fit, and where [kernel.Exact] would have to
// round. An intermediate never overflows. Those errors are package kernel's, and
// ErrScaleMismatch. [kernel.Catch] lets several steps share one check.
//
// No input panics, except to the MustParse functions. Arithmetic does not allocate, but
// for powers, logarithms and roots other than Sqrt. Nor does parsing that succeeds, and
// text that is refused costs one allocation.
//
// # Encodings
//
// Text and SQL values are what String gives, and JSON is that in a string; [JSONNumber]
// leaves the quotes off. Binary is a byte of scale, then the units in big-endian two's
// complement at the type's full width. Each keeps value and scale, and will not change.
//
// A Decimal takes its scale from the input, unless it is read through [Decimal.AtScale].
// The other types take any spelling of a value that they hold, such as 1.5 or 1.500000.
// No decoder rounds unless it is given a mode, and each leaves its receiver as it was on
// an error.
//
// BSON gets a Decimal128 or text, and RLP an error. DynamoDB's attributevalue drops the amount
// unless UseEncodingMarshalers is set. docs/encodings.md has what each encoder needs.
package fixed
