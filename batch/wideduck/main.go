// Wideduck is a loadable extension that gives DuckDB the exact formulas of package column.
// It is no program to run: cmd/build makes it, and docs/duckdb.md is its manual.
//
//	LOAD './widemath.duckdb_extension';
//	SELECT desk, sum(exact2('qty*price*fx', struct_pack(qty, price, fx))) FROM positions GROUP BY desk;
package main

import (
	"fmt"

	"github.com/widemath/widemath/batch/wideduck/internal/capi"
)

func main() {}

func init() { capi.Serve(functions(), handle) }

const textFunction = "exact_text"

func decimalFunction(scale uint8) string { return fmt.Sprint("exact", scale) }

// functions lists exact_text(formula, inputs, scale [, mode]) and exactN(formula, inputs [, mode]).
// The C API fixes a function's type, so each scale of a decimal needs its own.
func functions() []capi.Function {
	all := []capi.Function{{
		Name:       textFunction,
		Signatures: [][]capi.Type{{capi.Varchar, capi.Any, capi.BigInt}, {capi.Varchar, capi.Any, capi.BigInt, capi.Varchar}},
		Result:     capi.Varchar,
	}}
	for scale := range uint8(capi.MaxDigits + 1) {
		all = append(all, capi.Function{
			Name:       decimalFunction(scale),
			Signatures: [][]capi.Type{{capi.Varchar, capi.Any}, {capi.Varchar, capi.Any, capi.Varchar}},
			Result:     capi.Decimal,
			Scale:      scale,
		})
	}
	return all
}
