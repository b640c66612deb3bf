package main

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/widemath/widemath/kernel"
)

func smallBook() *book {
	b := &book{accounts: make([]account, 4)}
	b.asks[0] = level{100_000_000, [queue]int{1}, [queue]int64{1}}
	b.asks[1] = level{100_010_000, [queue]int{2, 3}, [queue]int64{10, 20}}
	b.asks[2] = level{100_020_000, [queue]int{1}, [queue]int64{99}}
	return b
}

// 11 lots: one at 100.00, then ten at 100.01, split 3 and 7. Notionals are 0.1, 0.30003
// and 0.70007; taker fees 50, 151 and 351 millionths; maker fees 20, 61 and 141.
func TestTake(t *testing.T) {
	b := smallBook()
	r, err := b.take(0, buy, 100_019_999, 1_199_999)
	if want := (report{1_100_000, 1_100_100, 552, 100_009_091}); r != want || err != nil {
		t.Errorf("got %+v, %v, want %+v", r, err, want)
	}
	want := [4]account{{-1_100_652, 1_100_000}, {99_980, -100_000}, {299_969, -300_000}, {699_929, -700_000}}
	if [4]account(b.accounts) != want || b.fees != 774 {
		t.Errorf("accounts are %v, and fees %d", b.accounts, b.fees)
	}
	if r, _ := b.take(0, buy, 100_019_999, sizeUnit); r.size != 20*lot {
		t.Errorf("an order went past its limit: %+v", r)
	}
}

func TestFailedFillChangesNothing(t *testing.T) {
	b := smallBook()
	b.accounts[1].cash = math.MaxInt64
	if _, err := b.take(0, buy, 200_000_000, lot); !errors.Is(err, kernel.ErrOverflow) || b.accounts[0] != (account{}) || b.fees != 0 || b.asks[0].lots[0] != 1 {
		t.Errorf("%v left %+v", err, b)
	}
}

func TestFillsDoNotAllocate(t *testing.T) {
	b, random := &book{accounts: make([]account, traders)}, rand.New(rand.NewPCG(3, 4))
	if n := testing.AllocsPerRun(20, func() {
		b.quote(random, 1e9)
		b.take(1, sell, 0, 3*sizeUnit)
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
