package column_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
)

// Each formula has most of its error in one list of factors. A power repeats its base's error,
// which brings some rows near to the worst case.
func TestEstimatesCountTheirSteps(t *testing.T) {
	const rows, precision = 48, 200
	src := oracle.NewSource(1)
	for _, length := range []int{60, 110, 130} {
		var samples []sample
		for _, bits := range []int{8, length, 8, 8} {
			units := make([]*big.Int, rows)
			for i := range units {
				units[i] = src.Bits(bits)
			}
			samples = append(samples, sampleOf(units, 0))
		}
		n := min(900/length, 8)
		unit := literal(oracle.Pow2(length))
		for _, formula := range []*tree{
			join(raised(b, n), "/", join(raised(unit, n), "*", c)), join(a, "/", raised(b, n)),
			join(join(a, "/", c), "*", root(join(d, "/", raised(b, n)))),
		} {
			tr := newTrial(formula, samples, 0, even)
			float := func(x *big.Rat) *big.Float { return new(big.Float).SetPrec(precision).SetRat(x) }
			var exact []*big.Float
			for _, row := range tr.rows {
				x := float(row.root())
				exact = append(exact, x.Mul(x.Sqrt(x), float(row.value)))
			}
			for backend := range isa.Each {
				for mode := range floatmode.Each {
					estimates, steps := tr.Estimates(rows, tr.in...)
					if steps < 2*n { // a conversion and an operation for each factor, though no row need be so far off
						t.Fatalf("%s on %v counts %d steps", tr.text, backend, steps)
					}
					for i, x := range exact {
						ratio := new(big.Float).Quo(big.NewFloat(estimates[i]), x)
						if off, _ := ratio.Sub(ratio, big.NewFloat(1)).Float64(); max(off, -off)*0x1p52 > float64(steps)+0.5 {
							t.Fatalf("%s on %v, floats rounded %v: row %d is %g steps off, of %d", tr.text, backend, mode, i, off*0x1p52, steps)
						}
					}
				}
			}
		}
	}
}

// The radicand underflows, and the root still rounds away from zero.
func TestEstimateOfATinyRoot(t *testing.T) {
	s := sampleOf(slices.Repeat([]*big.Int{oracle.Pow2(200)}, 9), 0)
	formula := root(join(a, "/", raised(b, 8)))
	if err := newTrial(formula, []sample{s, s, s, s}, 0, kernel.Away).check(oracle.NewSource(1)); err != nil {
		t.Error(err)
	}
}

// A few quotients miss a boundary by a power of two, so that one word of the gap is zero.
func TestEstimatesBesideABoundary(t *testing.T) {
	src := oracle.NewSource(1)
	for _, gapBits := range []int{0, 62, 63, 64, 70} {
		ns, ds := make([]*big.Int, 32), make([]*big.Int, 32)
		for i := range ns {
			ns[i], ds[i] = src.Bits(150), src.Bits(125)
			if i%8 == 1 {
				ns[i] = oracle.Add(oracle.Mul(ds[i], src.Bits(25)), oracle.Mul(oracle.Pow2(gapBits), oracle.Int(int64(i/8%2*2-1))))
			}
		}
		n, d := sampleOf(ns, 0), sampleOf(ds, 0)
		for _, r := range []kernel.Rounding{kernel.Floor, kernel.Ceil} {
			if err := newTrial(join(a, "/", b), []sample{n, d, d, d}, 0, r).check(src); err != nil {
				t.Errorf("a gap of 2^%d: %v", gapBits, err)
			}
		}
	}
}

// Each root is a whole number or a half, or just beside one. The longest have squares that
// need more than 256 bits.
func TestRootsBesideABoundary(t *testing.T) {
	src := oracle.NewSource(1)
	for _, length := range []int{5, 40, 63, 64, 65, 66, 126, 127, 128} {
		ns, ds := make([]*big.Int, 12), make([]*big.Int, 12)
		for i := range ns {
			halves := src.Bits(length)
			ns[i], ds[i] = oracle.U256.Clamp(oracle.Add(oracle.Mul(halves, halves), oracle.Int(int64(i%3-1)))), oracle.Int(int64(i/3%2*4-2))
		}
		n, d := sample{Column: columnOf(oracle.U256, ns, 0)}, sampleOf(ds, 0)
		for _, x := range ns {
			n.rows = append(n.rows, outcome{value: new(big.Rat).SetInt(x)})
		}
		for _, r := range oracle.Modes {
			if testing.Short() && src.N(4) != 0 {
				continue
			}
			for _, formula := range []*tree{join(root(a), "/", b), join(root(a), "*", b), root(join(a, "/", literal(oracle.Int(16))))} {
				if err := newTrial(formula, []sample{n, d, d, d}, 0, r).checkBounds(src); err != nil {
					t.Fatalf("%d bits: %v", length, err)
				}
			}
		}
	}
}
