package main

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
)

func rat(units *big.Int, scale int) *big.Rat { return oracle.Decimal{Units: units, Scale: scale}.Rat() }

func product(factors ...*big.Rat) *big.Rat {
	z := big.NewRat(1, 1)
	for _, x := range factors {
		z.Mul(z, x)
	}
	return z
}

// wantRow compares a row with some units, or with null if they are nil.
func wantRow(t *testing.T, what string, c column.Column, i int, units *big.Int) {
	t.Helper()
	got, err := c.At(i)
	if units == nil && err != column.ErrNull || units != nil && (err != nil || got.Units().Big().Cmp(units) != 0) {
		t.Fatalf("%s, row %d: got %v, %v, want %v units", what, i, got, err, units)
	}
}

// An account is what the oracle expects of a row of the report.
type account struct {
	unpriced, afterHaircuts, valueAtRisk big.Int
	largest                              *big.Int
	cost, qty                            big.Rat
}

func (a *account) add(p *portfolio, i int) {
	if p.priced[i/8]&(1<<(i%8)) == 0 {
		a.unpriced.Add(&a.unpriced, oracle.Int(1))
		return
	}
	qty, price := rat(p.qty[i].Big(), qtyScale), rat(p.price[i].Big(), priceScale)
	value := product(qty, price, rat(p.rates[p.currency[i]].Big(), rateScale))
	percent := int64(100)
	if qty.Sign() >= 0 {
		percent = 98
		a.cost.Add(&a.cost, product(qty, price))
		a.qty.Add(&a.qty, qty)
	}
	if value.Cmp(big.NewRat(20e6, 1)) > 0 {
		percent = 90
	} else if value.Cmp(big.NewRat(5e6, 1)) > 0 {
		percent = 95
	}
	a.afterHaircuts.Add(&a.afterHaircuts, oracle.I256.Round(product(value, big.NewRat(percent, 100)), cents, kernel.Floor).Value)

	size := oracle.I256.Round(value.Abs(value), cents, kernel.Ceil).Value
	if a.largest == nil || size.Cmp(a.largest) > 0 {
		a.largest = size
	}
	daily := product(big.NewRat(233, 100), value, rat(oracle.Int(p.vol[i]), volScale))
	a.valueAtRisk.Add(&a.valueAtRisk, oracle.I256.RoundRoot(daily, big.NewRat(p.days[p.currency[i]], 1), cents, kernel.Ceil).Value)
}

func TestReportAgainstOracle(t *testing.T) {
	const positions = 3001 // which leaves some accounts empty
	p := generatePortfolio(positions)
	want := make([]account, accounts)
	for i, k := range p.account {
		want[k].add(p, i)
	}
	for range isa.Each {
		for workers, size := range map[int]int{1: positions, 2: 577, 3: 37} {
			got, err := newReport(p, size, workers)
			if err != nil {
				t.Fatal(err)
			}
			for i := range want {
				a := &want[i]
				var average *big.Int
				if a.qty.Sign() != 0 {
					average = oracle.I256.Round(new(big.Rat).Quo(&a.cost, &a.qty), priceScale, kernel.HalfEven).Value
				}
				wantRow(t, "unpriced", got.unpriced, i, &a.unpriced)
				wantRow(t, "after haircuts", got.afterHaircuts, i, &a.afterHaircuts)
				wantRow(t, "the average price", got.averagePrice, i, average)
				wantRow(t, "the largest exposure", got.largestExposure, i, a.largest)
				wantRow(t, "the value at risk", got.valueAtRisk, i, &a.valueAtRisk)
			}
		}
	}
}

func TestHealthAgainstOracle(t *testing.T) {
	m := generateMarket(500)
	worth := func(balance tokens, asset uint32) *big.Rat {
		return product(rat(balance.Units().Big(), 18), rat(m.index[asset].Units().Big(), 27), rat(m.price[asset].Units().Big(), 8))
	}
	for range isa.Each {
		got, liquidatable, err := m.health()
		below := int64(0)
		for i, debt := range m.debt {
			var want *big.Int
			if !debt.IsZero() {
				cover := product(worth(m.held[i], m.heldAsset[i]), rat(oracle.Int(m.threshold[m.heldAsset[i]].Units()), 4))
				want = oracle.U256.Round(cover.Quo(cover, worth(debt, m.debtAsset[i])), 18, kernel.Floor).Value
				below += int64(max(oracle.Pow10(18).Cmp(want), 0))
			}
			wantRow(t, "the health factor", got, i, want)
		}
		if err != nil || below == 0 || liquidatable.Units().Big().Int64() != below {
			t.Errorf("%v loans can be liquidated, %v, want %d", liquidatable, err, below)
		}
	}
}

func TestBadCurrencyIsReported(t *testing.T) {
	p := generatePortfolio(100)
	p.currency[57] = currencies
	_, err := newReport(p, 50, 2)
	if !errors.Is(err, kernel.ErrDomain) || !strings.Contains(err.Error(), `position 50: element 7: input "fx"`) {
		t.Error(err)
	}
}

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(&out, 20_000); err != nil || !strings.Contains(out.String(), "2001 loans") || !strings.Contains(out.String(), "value at risk") {
		t.Errorf("%v\n%s", err, &out)
	}
}
