package finance

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Digits are often 0 or the greatest, so that carries and borrows run all the way.
func TestFineArithmetic(t *testing.T) {
	src, base, unit := oracle.NewSource(8), oracle.Pow10(76), oracle.Pow10(152)
	digit := func() *big.Int {
		x := []*big.Int{src.Near(base), src.Bits(300)}[src.N(2)]
		return x.Mod(x, base)
	}
	draw := func() *big.Int {
		return oracle.Add(oracle.Mul(src.Value(oracle.U256), unit), oracle.Add(oracle.Mul(digit(), base), digit()))
	}
	toFine := func(x *big.Int) (z fine) {
		whole, fraction := new(big.Int).QuoRem(x, unit, new(big.Int))
		high, low := new(big.Int).QuoRem(fraction, base, new(big.Int))
		return fine{from[wide.Uint256](whole), from[wide.Uint256](high), from[wide.Uint256](low)}
	}
	check := func(name string, want *big.Int, step func(*fineSteps) fine) {
		var f fineSteps
		got := step(&f)
		fits := want.Sign() >= 0 && oracle.U256.Holds(new(big.Int).Quo(want, unit))
		if fits != (f.err == nil) || fits && got != toFine(want) {
			t.Fatalf("%s gives %v, %v, want %v", name, got, f.err, want)
		}
	}
	for range 2000 {
		x, y, n, m := draw(), draw(), src.Value(oracle.U256), src.Value(oracle.U256)
		if src.N(2) == 0 {
			x.Mod(x, unit)
			y.Mod(y, unit)
		}
		check("add", oracle.Add(x, y), func(f *fineSteps) fine { return f.add(toFine(x), toFine(y)) })
		check("mul", oracle.Mul(x, n), func(f *fineSteps) fine { return f.mul(toFine(x), from[wide.Uint256](n)) })
		check("sub", oracle.Sub(x, y), func(f *fineSteps) fine {
			z, ok := f.sub(toFine(x), toFine(y))
			if !ok {
				f.fail(kernel.ErrOverflow)
			}
			return z
		})
		if m.Sign() > 0 {
			want := new(big.Int).Quo(oracle.Mul(n, unit), m)
			check("quotient", want, func(f *fineSteps) fine { return f.quotient(from[wide.Uint256](n), from[wide.Uint256](m)) })
		}
	}
}
