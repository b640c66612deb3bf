package main

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestReportAgainstOracle(t *testing.T) {
	const positions = 3001
	p := generate(positions)
	rat := func(x wide.Int128, scale int) *big.Rat { return oracle.Decimal{Units: x.Big(), Scale: scale}.Rat() }
	var values [accounts]big.Int
	var breaches, nulls int64
	for i, account := range p.account {
		if p.priced[i/8]&(1<<(i%8)) == 0 {
			nulls++
			continue
		}
		exposure := rat(p.qty[i], qtyScale)
		exposure.Mul(exposure, rat(p.price[i], priceScale)).Mul(exposure, rat(p.rates[p.currency[i]], rateScale))
		value := new(big.Rat).Mul(exposure, big.NewRat(10_000-p.haircut[i], 10_000))
		values[account].Add(&values[account], oracle.I256.Round(value, valueScale, kernel.HalfEven).Value)
		if exposure.Abs(exposure).Cmp(big.NewRat(limit, 1)) > 0 {
			breaches++
		}
	}
	if breaches == 0 || nulls == 0 {
		t.Fatalf("%d breaches and %d nulls test too little", breaches, nulls)
	}

	formulas, err := byFormulas()
	if err != nil {
		t.Fatal(err)
	}
	for backend := range isa.Each {
		for k, m := range []method{formulas, byLoop} {
			for workers, size := range map[int]int{1: positions, 2: 577, 3: 37} {
				got, err := revalue(p, p.split(size), workers, m)
				if err != nil || got.breaches != wide.Int256From64(breaches) {
					t.Fatalf("%v, method %d, shards of %d: %v breaches, %v", backend, k, size, got.breaches, err)
				}
				for account, value := range got.values {
					if value.Big().Cmp(&values[account]) != 0 {
						t.Fatalf("%v, method %d, shards of %d: account %d has %v, want %v", backend, k, size, account, value, &values[account])
					}
				}
			}
		}
	}
}

func TestBadCurrencyIsReported(t *testing.T) {
	p := generate(100)
	p.currency[57] = currencies
	formulas, _ := byFormulas()
	_, err := revalue(p, p.split(50), 2, formulas)
	if !errors.Is(err, kernel.ErrDomain) || !strings.Contains(err.Error(), `position 50: element 7: input "fx"`) {
		t.Error(err)
	}
}

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(&out, 20_000); err != nil || strings.Count(out.String(), "identical") != len(widemath.Backends())+2 {
		t.Errorf("%v\n%s", err, &out)
	}
}
