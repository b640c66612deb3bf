package main

import (
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
)

func TestTotalsAgainstOracle(t *testing.T) {
	markets := generate(3001)
	var pnls, margins [len(shocks)]big.Int
	var liquidated [len(shocks)]int
	md := func(a *big.Int, b, d int64, r kernel.Rounding) *big.Int {
		return oracle.I64.MulDiv(a, oracle.Int(b), oracle.Int(d), r).Value
	}
	for k, shock := range shocks {
		for _, s := range markets {
			mark := md(oracle.Int(s.price), bps+shock, bps, kernel.HalfEven).Int64()
			for i, base := range s.base {
				value := md(oracle.Int(base), mark, baseUnit, kernel.Trunc)
				pnl, margin := oracle.Add(value, oracle.Int(s.entry[i])), md(value.Abs(value), s.maintenanceBPS, bps, kernel.Trunc)
				pnls[k].Add(&pnls[k], pnl)
				margins[k].Add(&margins[k], margin)
				if oracle.Add(pnl, oracle.Int(s.collateral[i])).Cmp(margin) <= 0 {
					liquidated[k]++
				}
			}
		}
	}
	if liquidated[0] == 0 || liquidated[0] == 3001 {
		t.Fatalf("%d accounts are liquidated, which tests nothing", liquidated[0])
	}
	for backend := range isa.Each {
		for i, size := range []int{3001, 577, 37, 3001} {
			got, err := revalue(split(markets, size), 1+i, []method{withKernels, withLoop}[i/3])
			for k, sum := range got {
				if err != nil || sum.pnl.Big().Cmp(&pnls[k]) != 0 || sum.margin.Big().Cmp(&margins[k]) != 0 || sum.liquidated != liquidated[k] {
					t.Fatalf("%v, trial %d, shock %d: %v, %v", backend, i, shocks[k], sum, err)
				}
			}
		}
	}
}

func TestOverflowIsReported(t *testing.T) {
	markets := generate(100)
	markets[0].base[7] = math.MaxInt64
	for _, m := range []method{withKernels, withLoop} {
		if _, err := revalue(markets, 2, m); !errors.Is(err, kernel.ErrOverflow) {
			t.Error(err)
		}
	}
}

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(&out, 20_000); err != nil || strings.Count(out.String(), "identical") != len(widemath.Backends())+2 {
		t.Errorf("%v\n%s", err, &out)
	}
}
