package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

func listed(t *testing.T, symbol string) *instrument {
	all, err := readInstruments(configuration)
	if err != nil {
		t.Fatal(err)
	}
	return all[symbol]
}

// The notionals are 984.989837, 27.36027 and 39,063.125. The fees on the first are
// 0.4924949185 and 0.1969979674, and on the second 0.02736027 and −0.0041040405. Each rounds up.
func TestConfiguredFills(t *testing.T) {
	const want = `BTC-USD   buy  0.01534 at 64210.55: taker -985.482332, maker 984.792839, venue 0.689493
SHIB-USD  sell 1233000 at 0.00002219: taker 27.332909, maker -27.356166, venue 0.023257
ETH-DAI   buy  12.5000 at 3125.05: taker -39080.703406250000000000, maker 39063.125000000000000000, venue 17.578406250000000000
ETH-DAI   refused: the price is not a positive multiple of the tick
SHIB-USD  refused: the size is not a positive multiple of the lot
BTC-USD   refused: parsing "64210.555": result is not exact
`
	var out strings.Builder
	if err := runConfigured(&out); err != nil || out.String() != want {
		t.Errorf("got %v and\n%s", err, &out)
	}
}

func TestAnotherInstrumentsSizeIsRefused(t *testing.T) {
	in := listed(t, "BTC-USD")
	empty := in.newHolding()
	taker, maker, venue := empty, empty, empty
	err := in.fill(&taker, &maker, &venue, buy, in.Tick, listed(t, "ETH-DAI").Lot)
	if !errors.Is(err, fixed.ErrScaleMismatch) || taker != empty || maker != empty || venue != empty {
		t.Errorf("%v left %v, %v and %v", err, taker, maker, venue)
	}
}

func TestAdmitRefuses(t *testing.T) {
	in := listed(t, "ETH-DAI")
	for text, want := range map[string]error{"0": errTick, "-0.05": errTick, "1,5": kernel.ErrSyntax, "1e30": kernel.ErrOverflow} {
		if _, _, err := in.admit([]byte(text), []byte("1")); !errors.Is(err, want) {
			t.Errorf("a price of %s: got %v, want %v", text, err, want)
		}
	}
	if _, err := readInstruments([]byte(`[{"symbol": "X", "lot": "1"}]`)); err == nil {
		t.Error("an instrument with no tick is listed")
	}
}

func TestConfiguredFillsDoNotAllocate(t *testing.T) {
	in := listed(t, "ETH-DAI")
	taker, maker, venue := in.newHolding(), in.newHolding(), in.newHolding()
	priceText, sizeText := []byte("3125.05"), []byte("12.5")
	if n := testing.AllocsPerRun(20, func() {
		price, size, _ := in.admit(priceText, sizeText)
		in.fill(&taker, &maker, &venue, sell, price, size)
	}); n != 0 || venue.cash.IsZero() {
		t.Errorf("%v allocations, and fees of %v", n, venue.cash)
	}
}
