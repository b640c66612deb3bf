package finance

import (
	"errors"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestBalancedPoolIsOnItsTorus(t *testing.T) {
	const reserve = 16_583_592_135 // R·(1 − 1/√5), rounded
	torus, _ := NewTorus(5, wide.Uint128From64(3e10), wide.Uint128{}, wide.Uint128{})
	m, _ := NewMoments([]uint64{reserve, reserve, reserve, reserve, reserve}, 1)
	of(torus.Residual(m)).is(t, "-1620")
	of(0, torus.Check(m)).fails(t, ErrInvariant)
	torus.Tolerance = 1
	succeed(t, torus.CheckPrecise(m))

	of(0, torus.CheckPrecise(Moments{})).fails(t, kernel.ErrDomain)
	of(0, torus.CheckPrecise(Moments{N: 2, Sum: m.Sum})).fails(t, kernel.ErrDomain)
	m.Sum, _ = m.Sum.Neg()
	of(0, torus.CheckPrecise(m)).fails(t, errBelowBounds)
}

// The least tolerance that passes must be the ceiling of the residual's magnitude, which is
// worked out from the definition with 2,000-bit floats.
func TestPreciseCheckAtTheEdge(t *testing.T) {
	number := func(x *big.Int) *big.Float { return new(big.Float).SetPrec(2000).SetInt(x) }
	sub := func(x, y *big.Float) *big.Float { return new(big.Float).Sub(x, y) }
	mul := func(x, y *big.Float) *big.Float { return new(big.Float).Mul(x, y) }
	quo := func(x, y *big.Float) *big.Float { return new(big.Float).Quo(x, y) }
	sqrt := func(x *big.Float) *big.Float { return new(big.Float).Sqrt(x) }
	noise := quo(number(oracle.Int(1)), number(oracle.Pow2(1500))) // anything less is an exact 0

	src, outcomes := oracle.NewSource(12), map[string]int{}
	for i := range 1200 {
		// Small multiples of 10⁹ give whole residuals wherever the roots are rational.
		bits, unit := 1+src.N(44), oracle.Int(1)
		if i%2 == 0 {
			bits, unit = 1+src.N(2), oracle.Int(1e9)
		}
		draw := func(bits int) *big.Int { return oracle.Mul(src.Bits(bits), unit) }
		reserves := make([]uint64, []int{1, 2, 3, 4, 4, 5, 9}[src.N(7)])
		for i := range reserves {
			reserves[i] = draw(bits).Uint64()
		}
		r, k, s := draw(bits+src.N(3)), draw(bits+1-src.N(4)), draw(bits-src.N(6))
		m, _ := NewMoments(reserves, 1)
		torus, _ := NewTorus(m.N, from[wide.Uint128](r), from[wide.Uint128](k), from[wide.Uint128](s))
		expect := func(tolerance uint64, want error) {
			torus.Tolerance = tolerance
			if err := torus.CheckPrecise(m); !errors.Is(err, want) {
				t.Fatalf("%+v at %v: got %v, want %v", torus, reserves, err, want)
			}
		}

		n, sum := number(oracle.Int(int64(m.N))), number(m.Sum.Big())
		along := sub(quo(sum, sqrt(n)), number(k))
		a := sub(along, mul(number(r), sqrt(n)))
		w := sub(sqrt(sub(number(m.SumSquares.Big()), quo(mul(sum, sum), n))), number(s))
		residual := quo(sub(sub(mul(number(r), number(r)), mul(a, a)), mul(w, w)), number(oracle.Int(1e9)))
		size := new(big.Float).Abs(residual)
		floor, _ := new(big.Float).Add(size, noise).Uint64()
		least, outcome := floor+1, "irrational"
		if sub(size, number(oracle.Word(floor))).Cmp(noise) < 0 {
			least, outcome = floor, "whole"
		}
		switch {
		case along.Sign() < 0:
			outcome = "below"
			expect(least, errBelowBounds)
		case w.Sign() < 0:
			outcome = "inside"
			expect(least, errInsideRing)
		default:
			expect(least, nil)
			if least > 0 {
				expect(least-1, errResidual)
			}
			outcome += []string{" and negative", "", " and positive"}[residual.Sign()+1]
		}
		outcomes[outcome]++
	}
	for _, outcome := range []string{"below", "inside", "whole and negative", "whole and positive", "irrational and negative", "irrational and positive"} {
		if outcomes[outcome] < 10 {
			t.Errorf("too few are %s: %v", outcome, outcomes)
		}
	}
}
