// Package query is what widemath, widemath-parquet and widemath-beam share. It knows no
// file format: a reader supplies columns and keys, and everything else is decided here.
//
// # A call
//
// [Parse] reads a command line, and [Call.Query] says what it asks for. [Call.GuardOut]
// keeps totals from replacing an input. [Exit] turns an error into an exit status: 2 for one
// made by [Wrongf], and 1 for any other.
//
// # The exact scale
//
// With neither --scale nor --round, a row's result has the decimals that its operands imply
// ([Formula.ImpliedScale]), or else the fewest more that hold it exactly. If 38 do not, the
// row fails. [Calculator.Exact] is the only code that applies this rule. Work on columns
// runs at the finest scale so far, and asks it about each row that is inexact there.
//
// # Keys
//
// [Keys] numbers the keys as they come, and those numbers are the groups. A key is known by
// its text alone, so columns of any type or layout, and totals from other workers, meet in
// the same groups. A reader fills a slice of groups by the quickest way that its data allows:
//
//	one key                      Keys.Text, Keys.Bytes, Keys.Null
//	strings, end to end          GroupTexts
//	integers, dates and the like GroupNumbers, with a Notation for their type
//	codes into a dictionary      GroupCodes, which looks up each entry once
//
// Each key that is looked up gets a line in the output, even if none of its rows has a value.
//
// # Totals
//
// For each span of rows, a reader calls [Totals.Imply] with the scales of its types, finds
// the groups in [Totals.Keys], and calls [Totals.Add]. It passes each column's nulls as they
// are: only the formula can tell whether a row is null. Totals are exact, so however the rows
// are shared among workers, [Totals.Merge] and [Totals.WriteCSV] give the same bytes.
//
// Only a [Formula] is safe for concurrent use.
package query
