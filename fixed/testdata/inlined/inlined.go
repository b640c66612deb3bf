// Package inlined makes the calls that TestInlining expects the compiler to inline.
package inlined

import (
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Typed is compiled and never run.
func Typed(x, y fixed.Int64[fixed.E2]) (less bool, order int, err error) {
	do := kernel.Catch[fixed.Int64[fixed.E2]](&err)
	x = do(x.Add(y))
	x = do(x.Sub(y))
	x = do(x.Mul(y, kernel.Floor))
	return x.Less(y), x.Cmp(y), err
}

// Decimal is compiled and never run.
func Decimal(x, y fixed.Decimal[int64]) (units wide.Int128, less bool, err error) {
	do := kernel.Catch[fixed.Decimal[int64]](&err)
	x = do(x.Add(y))
	x = do(x.Sub(y))
	x = do(x.Mul(y, 2, kernel.Floor))
	x = do(fixed.MulTo[int64](x.Min(y), x.Max(y), y.Scale(), kernel.Floor))
	units, _ = wide.Convert[wide.Int128](x.Units())
	return units, x.Less(y) || x.Sign() < 0, err
}
