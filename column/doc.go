// Package column works out a whole formula over columns of decimals, at the speed of
// the slice kernels. Each row is the exact rational value, rounded once, or an error.
// No intermediate overflows, however wide.
//
//	value, err := column.Compile("qty * price * fx", "qty", "price", "fx")
//	err = value.SumBy(totals, account, 2, kernel.HalfEven, qty, price, rates.Take(currency))
//
// # Nulls
//
// A row is null if an input that the formula uses is null there. Nothing else about a
// null row is judged: not the units under the null, nor its divisors, indices or group.
//
// # Errors
//
// A call is refused before anything is written for, in this order: a wrong count of
// inputs, unequal lengths or a short bitmap ([widemath.ErrLength]); a dst that shares
// memory with an input without being it ([widemath.ErrOverlap]); and an unknown mode, a
// scale above 38, a negative offset or a dst that cannot be written ([kernel.ErrDomain]).
// The message names the input.
//
// A row that fails gives a [*widemath.IndexError] around the first of these that applies:
// [kernel.ErrDomain] for an index or a group out of range, [kernel.ErrDivideByZero] for
// any zero divisor in the formula, [kernel.ErrOverflow] and [kernel.ErrInexact]. The rows
// before it are finished, and the rest are untouched.
package column
