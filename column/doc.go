// Package column works out a whole formula over columns of decimals, at the speed of
// the slice kernels. Each row is the exact rational value, rounded once, or an error.
// No intermediate overflows, however wide.
//
//	value, err := column.Compile("qty * price * fx", "qty", "price", "fx")
//	totals := column.NewTotals(accounts, 2)
//	err = totals.Add(value, account, kernel.HalfEven, qty, price, rates.Take(currency))
//
// docs/column.md has the grammar.
//
// # Nulls
//
// An operation is null where an operand that it needs is null. A branch that is not taken
// is not needed. Nothing else about a null is judged: not the units under it, nor the
// divisors, indices or group of a row that it makes null.
//
// # Errors
//
// A call is refused before anything is written for, in this order: a wrong count of
// inputs, unequal lengths, a bad Slice or a short bitmap ([widemath.ErrLength]); a dst that
// shares memory with an input without being it ([widemath.ErrOverlap]); and an unknown mode, a
// scale above 38, a negative offset or a dst that cannot be written ([kernel.ErrDomain]).
// The message names the input.
//
// A row that fails gives a [*widemath.IndexError] around the first of these that applies:
// [kernel.ErrDomain] for an index or a group out of range or the root of a negative number,
// [kernel.ErrDivideByZero] for any zero divisor that is needed, [kernel.ErrOverflow] and
// [kernel.ErrInexact]. The rows before it are finished, and the rest are untouched.
package column
