// Package widearrow runs exact formulas on Arrow arrays and Parquet files.
//
// It is a thin layer over package column, which defines the formulas and keeps the one
// rule: a row's value is exact until it is rounded once. [Column] views an array as a
// column. A [Formula] runs on a record batch by field name. [Totals] adds the rounded
// rows by key, and gives the same bits however the rows are split, ordered and merged.
// A [ParquetReader] feeds it one row group at a time.
//
// # Types
//
// Int64, decimal64 and decimal128 arrays are read in place. Other integers and decimal32
// are widened. A float, a decimal256, or a decimal whose scale is outside 0 to 38 is
// converted if its value has at most 38 decimals and then fits 128 bits, and is otherwise
// refused with kernel.ErrDomain. A float stands for its binary value, so the float64 0.25
// is taken, and 0.1, which has 55 decimals, is refused.
//
// A field that is missing is [ErrNoField], and one of a type that cannot serve is
// arrow.ErrType. A row that fails is a [*RowError].
package widearrow
