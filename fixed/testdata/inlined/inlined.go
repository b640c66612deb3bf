// Package inlined makes the calls that TestInlining expects the compiler to inline.
package inlined

import (
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

// Calls is compiled and never run.
func Calls(x, y fixed.Int64[fixed.E2]) (less bool, order int, err error) {
	do := kernel.Catch[fixed.Int64[fixed.E2]](&err)
	x = do(x.Add(y))
	x = do(x.Sub(y))
	x = do(x.Mul(y, kernel.Floor))
	return x.Less(y), x.Cmp(y), err
}
