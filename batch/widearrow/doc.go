// Package widearrow runs exact formulas on Arrow arrays and Parquet files.
//
// It is a thin layer over package column, which defines the formulas and keeps the one
// rule: a row's value is exact until it is rounded once. [Column] views an array as a
// column. A [Formula] runs on a record batch by field name. [Totals] adds the rounded
// rows by key, and gives the same bits however the rows are split, ordered and merged.
// A [ParquetReader] feeds it one row group at a time.
//
// # Numbers
//
// Int64, uint64, decimal64, decimal128 and decimal256 arrays are read in place. Other
// integers and decimal32 are widened, and a boolean is 1 or 0.
//
// Text, floats, and decimals whose scale is outside 0 to 38 are converted exactly, or else
// refused with kernel.ErrDomain. A value may have 38 decimals, and units of 256 bits. A float
// stands for its binary value, within 128 bits, so the float64 0.25 is taken, and 0.1, which
// has 55 decimals, is refused. [Formula.WithDecimalFloats] and [Totals.UseDecimalFloats] read
// it as the decimal 0.1.
//
// # Keys
//
// A key is text, bytes, an integer, a decimal (1.5 for 1.50), a boolean (true), a date
// (2026-03-01), a timestamp (2026-03-01T09:30:00.25Z, in UTC, or with no Z if it has no time
// zone), a UUID, or a dictionary of those.
//
// # Errors
//
// A name may be in another letter case if just one field then has it. A field that is missing
// is [ErrNoField], and one of a type that cannot serve is arrow.ErrType. A row that fails is
// a [*RowError].
package widearrow
