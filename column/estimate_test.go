package column

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// drawFactor returns a constant, a narrow or a wide vector, and its value in each row.
// The values are just above a power of two, where a rounding costs the most.
func drawFactor(src oracle.Source, rows int) (*vector, []*big.Int) {
	const constant, narrow, kinds = 0, 1, 3
	kind, length := src.N(kinds), 127
	if kind == narrow {
		length = 63
	}
	v, values := new(vector), make([]*big.Int, rows)
	for i := range values {
		values[i] = oracle.Add(oracle.Pow2(length-1), src.Bits(length-6))
		if src.N(4) == 0 {
			values[i] = oracle.Neg(values[i])
		}
		x, _ := wide.FromBig[wide.Int128](values[i]) // it fits
		switch {
		case kind == narrow:
			v.narrow = append(v.narrow, int64(x.Lo))
		case kind != constant:
			v.wide = append(v.wide, x)
		case i == 0:
			v.same = x
		default:
			values[i] = values[0]
		}
	}
	return v, values
}

// The tolerance has so much room that few results would show a factor whose steps were
// not counted. So this looks at the estimates themselves, for the bound of §7.1.
func TestEstimatesAreWithinTheirSteps(t *testing.T) {
	const rows = 11 // a vector, and a tail
	for seed := range uint64(60) {
		src := oracle.NewSource(seed)
		m := &machine{n: rows, floats: make([]float64, block.Rows)}
		exact := make([]*big.Rat, rows)
		for i := range exact {
			exact[i] = big.NewRat(1, 1)
		}
		factors := 2 + src.N(mostFactors-1)
		above := 1 + src.N(factors-1)
		for k := range factors {
			side, apply := &m.over, (*big.Rat).Mul
			if k >= above {
				side, apply = &m.under, (*big.Rat).Quo
			}
			v, values := drawFactor(src, rows)
			*side = append(*side, v)
			for i, x := range values {
				apply(exact[i], exact[i], new(big.Rat).SetInt(x))
			}
		}

		for backend := range isa.Each {
			for mode := range floatmode.Each {
				estimates, steps := m.approximate()
				most := big.NewRat(int64(2*steps+1), 1<<53)
				for i, estimate := range estimates {
					off := new(big.Rat).Quo(exact[i], new(big.Rat).SetFloat64(estimate))
					off.Sub(off, big.NewRat(1, 1))
					if off.Abs(off).Cmp(most) > 0 {
						t.Fatalf("seed %d on %v, floats rounded %v: row %d errs by more than %d steps", seed, backend, mode, i, steps)
					}
				}
			}
		}
	}
}
