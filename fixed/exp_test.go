package fixed

import (
	"errors"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func checkLogs[T Integer](t *testing.T, x oracle.Decimal, to int, r kernel.Rounding) {
	t.Helper()
	if typ := typeOf[T](); typ.Holds(x.Units) {
		expect[T](t, typ.Log(x, 2, to, r), to, "Log2", x, r)(from[T](x).Log2(Scale(to), r))
		expect[T](t, typ.Log(x, 10, to, r), to, "Log10", x, r)(from[T](x).Log10(Scale(to), r))
	}
}

// Every power of 2 and of 10 that a decimal can spell is exact, and its neighbours are not.
func TestWholeLogarithms(t *testing.T) {
	type decimal = Decimal[wide.Int256]
	logs := map[int64]func(decimal, Scale, kernel.Rounding) (decimal, error){2: decimal.Log2, 10: decimal.Log10}
	for base, log := range logs {
		for scale := 0; scale <= 38; scale += 1 + scale%7 {
			for k := -scale; ; k++ {
				units := oracle.Mul(oracle.Pow10(scale), oracle.Pow(oracle.Int(base), max(k, 0)))
				units.Quo(units, oracle.Pow(oracle.Int(base), max(-k, 0)))
				if !oracle.I256.Holds(units) {
					break
				}
				to := (k + 38) % 39
				x := oracle.Decimal{Units: units, Scale: scale}
				want := oracle.I256.Fit(oracle.Mul(oracle.Int(int64(k)), oracle.Pow10(to)))
				expect[wide.Int256](t, want, to, "log", x)(log(from[wide.Int256](x), Scale(to), kernel.Exact))

				// Just below, the logarithm is between k − 1 and k.
				if units.BitLen() > 2 && !testing.Short() {
					x.Units = oracle.Sub(units, oracle.Int(1))
					expect[wide.Int256](t, oracle.I256.Fit(oracle.Int(int64(k-1))), 0, "log", x)(log(from[wide.Int256](x), 0, kernel.Floor))
				}
			}
		}
	}
}

// within fails unless got, in units of 2⁻ʷ, is nearer to want than the margin.
func within(t *testing.T, name string, got *big.Int, w int, want *big.Rat, margin *big.Int) {
	t.Helper()
	gap := oracle.Sub(oracle.Mul(got, want.Denom()), oracle.Mul(want.Num(), oracle.Pow2(w)))
	if gap.Abs(gap).Cmp(oracle.Mul(margin, want.Denom())) >= 0 {
		t.Fatalf("%s is off by %v units of 2^-%d, want under %v", name, gap.Quo(gap, want.Denom()), w, margin)
	}
}

// Each entry of each table is met, with the least and the greatest rest.
func TestEstimatesKeepTheirBounds(t *testing.T) {
	unit := oracle.Pow2(fractionBits)
	units := func(f fraction) *big.Int { return wide.Uint128{Lo: f.lo, Hi: f.hi}.Big() }
	stride := uint64(1)
	if testing.Short() {
		stride = 9
	}
	for step := uint64(0); step < 1<<stageBits; step += stride {
		steps := step<<58 | step<<52 | step<<46
		for _, f := range []fraction{{hi: steps, lo: 1}, {hi: steps | 1<<46 - 1, lo: 1<<64 - 1}, {hi: step << 52}, {hi: step << 46}} {
			x := new(big.Rat).SetFrac(oracle.Add(unit, units(f)), unit)
			within(t, "lnOnePlus", units(lnOnePlus(f)), fractionBits, oracle.LnOf(x), oracle.Int(21))
			if f.hi < ln2.W1 {
				want := oracle.ExpOf(new(big.Rat).SetFrac(units(f), unit))
				within(t, "expMinusOne", oracle.Add(unit, units(expMinusOne(f))), fractionBits, want, oracle.Int(18))
			}
		}
	}
}

func TestLogarithmsKeepTheirBounds(t *testing.T) {
	src := oracle.NewSource(8)
	for i := range slowRounds(15) {
		x := oracle.Decimal{Units: src.Bits(256 >> src.N(8)), Scale: src.Scale()}
		abs, want := from[wide.Uint256](x).units, oracle.LnOf(x.Rat())
		w := uint(firstPrecision << (i % 3))
		within(t, "lnFixed", lnFixed(abs, Scale(x.Scale), w), int(w), want, oracle.Pow2(int(slack(w))))

		estimate, negative := estimateLn(abs, Scale(x.Scale))
		if negative {
			want.Neg(want)
		}
		within(t, "estimateLn", estimate.Big(), fractionBits, want, oracle.Pow2(lnErrorBits))
	}
}

// No known argument gets this far, so the approximation here never narrows.
func TestRefiningEnds(t *testing.T) {
	var most uint
	v := refine(func(w uint) (value, margin *big.Int) {
		most = w
		return oracle.Pow2(int(w)), oracle.Int(1)
	})
	if !errors.Is(v.err, errUndecided) || most != lastPrecision {
		t.Errorf("ended at %d bits with %+v", most, v)
	}
}
