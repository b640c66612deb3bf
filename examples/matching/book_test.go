package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

var price = fixed.MustParseInt64[fixed.E4]

// smallBook has the same three levels on each side.
func smallBook() *book {
	b := &book{accounts: make([]account, 4)}
	b.asks[0] = level{price: price("100.00"), owners: [queue]int{1}, sizes: [queue]Size{lots(1)}}
	b.asks[1] = level{price: price("100.01"), owners: [queue]int{2, 3}, sizes: [queue]Size{lots(10), lots(20)}}
	b.asks[2] = level{price: price("100.02"), owners: [queue]int{1}, sizes: [queue]Size{lots(99)}}
	b.bids[0], b.bids[1], b.bids[2] = b.asks[2], b.asks[1], b.asks[0]
	return b
}

// state spells out a report, the accounts and the venue's fees.
func state(r report, b *book) string {
	text := fmt.Sprintln(r.size, r.notional, r.fees, r.averagePrice)
	for _, a := range b.accounts {
		text += fmt.Sprintln(a.cash, a.position)
	}
	return text + b.fees.String()
}

// 11 lots: one at 100.00, then ten at 100.01, split 3 and 7. Notionals are 0.1, 0.30003
// and 0.70007; taker fees 50, 151 and 351 millionths; maker fees 20, 61 and 141.
func TestBuy(t *testing.T) {
	b := smallBook()
	r, err := b.take(0, buy, price("100.0199"), lots(11))
	const want = "0.011 1.100100 0.000552 100.0091\n-1.100652 0.011\n0.099980 -0.001\n0.299969 -0.003\n0.699929 -0.007\n0.000774"
	if state(r, b) != want || err != nil {
		t.Errorf("got %v and\n%s", err, state(r, b))
	}
	r, _ = b.take(0, buy, price("100.0199"), lots(1000))
	if r.size != lots(20) {
		t.Errorf("an order went past its limit, to %v", r.size)
	}
}

// The limit rises to 100.02, where the seller meets its own 99 lots. The notional is
// 9.90198, and it pays both fees: 4,951 and 1,981 millionths.
func TestSellToOneself(t *testing.T) {
	b := smallBook()
	r, err := b.take(1, sell, price("100.0101"), lots(500))
	const want = "0.099 9.901980 0.004951 100.0200\n0.000000 0.000\n-0.006932 0.000\n0.000000 0.000\n0.000000 0.000\n0.006932"
	if state(r, b) != want || err != nil {
		t.Errorf("got %v and\n%s", err, state(r, b))
	}
}

func TestFailedFillChangesNothing(t *testing.T) {
	b := smallBook()
	b.accounts[1].cash = fixed.Int64FromUnits[fixed.E6](math.MaxInt64)
	before, asks := state(report{}, b), b.asks
	r, err := b.take(0, buy, price("200"), lots(5))
	if !errors.Is(err, kernel.ErrOverflow) || state(r, b) != before || b.asks != asks {
		t.Errorf("%v left\n%s", err, state(r, b))
	}
}

func TestFillsDoNotAllocate(t *testing.T) {
	b, random := &book{accounts: make([]account, traders)}, rand.New(rand.NewPCG(3, 4))
	if n := testing.AllocsPerRun(20, func() {
		b.quote(random, 1e5)
		b.take(1, sell, Price{}, lots(3000))
	}); n != 0 || b.fills == 0 {
		t.Errorf("%v allocations in %d fills", n, b.fills)
	}
}

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(&out, 5000); err != nil || !strings.Contains(out.String(), "p99") || !strings.Contains(out.String(), "is conserved") {
		t.Errorf("%v\n%s", err, &out)
	}
}
