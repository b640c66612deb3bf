package main

import (
	"cmp"

	"github.com/widemath/widemath/finance"
	"github.com/widemath/widemath/kernel"
)

// Prices and cash have 6 decimals, and sizes 8.
const (
	sizeUnit = 100_000_000
	tick     = 10_000  // 0.01
	lot      = 100_000 // 0.001

	makerBPS, takerBPS = 2, 5
	depth, queue       = 8, 6 // levels on a side, and orders at a level
)

// A side is the sign of what its orders do to their owner's position.
type side int64

const buy, sell side = 1, -1

type account struct{ cash, position int64 }

// A level is the orders that rest at one price. They share each trade pro rata.
type level struct {
	price  int64
	owners [queue]int
	lots   [queue]int64
}

type book struct {
	accounts   []account
	bids, asks [depth]level // best first
	fees       int64
	fills      int
}

// A report is what an order achieved.
type report struct{ size, notional, fees, averagePrice int64 }

// take matches an order against the other side, up to its limit. It allocates nothing.
func (b *book) take(taker int, s side, limit, size int64) (r report, err error) {
	// A limit moves to the tick that is no worse for its owner, and a size down to a lot.
	levels, toward := &b.asks, kernel.Floor
	if s == sell {
		levels, toward = &b.bids, kernel.Ceil
	}
	limit, errPrice := kernel.RoundToMultipleInt(limit, tick, toward)
	wanted, errSize := kernel.MulDivInt(size, 1, lot, kernel.Trunc)
	if err = cmp.Or(errPrice, errSize); err != nil {
		return r, err
	}

	for i := 0; i < depth && wanted > 0 && cmp.Compare(levels[i].price, limit) != int(s); i++ {
		l := &levels[i]
		var resting int64
		for _, lots := range l.lots {
			if resting, err = kernel.AddInt(resting, lots); err != nil {
				return r, err
			}
		}
		if resting == 0 {
			continue
		}
		var parts [queue]int64
		if err = finance.Allocate(parts[:], min(wanted, resting), l.lots[:]); err != nil {
			return r, err
		}
		for k, lots := range parts {
			if lots > 0 {
				if err = b.fill(&r, taker, l.owners[k], s, l.price, lots); err != nil {
					return r, err
				}
				l.lots[k], wanted = l.lots[k]-lots, wanted-lots
			}
		}
	}
	if r.size > 0 {
		r.averagePrice, err = kernel.MulDivInt(r.notional, sizeUnit, r.size, kernel.HalfEven)
	}
	return r, err
}

// fill settles one trade, wholly or not at all. Both parties use the one notional, and
// each fee rounds up, so no rounding makes or loses money.
func (b *book) fill(r *report, taker, maker int, s side, price, lots int64) error {
	var failure error
	do := func(x int64, err error) int64 {
		failure = cmp.Or(failure, err)
		return x
	}
	size := do(kernel.MulInt(lots, lot))
	notional := do(kernel.MulDivInt(price, size, sizeUnit, kernel.HalfEven))
	takerFee := do(kernel.MulDivInt(notional, takerBPS, 10_000, kernel.Ceil))
	makerFee := do(kernel.MulDivInt(notional, makerBPS, 10_000, kernel.Ceil))
	after := func(a account, s side, fee int64) account {
		cash := do(kernel.SubInt(a.cash, int64(s)*notional))
		return account{do(kernel.SubInt(cash, fee)), do(kernel.AddInt(a.position, int64(s)*size))}
	}
	t := after(b.accounts[taker], s, takerFee)
	m := b.accounts[maker]
	if maker == taker {
		m = t
	}
	m = after(m, -s, makerFee)
	fees := do(kernel.AddInt(b.fees, takerFee+makerFee))
	sum := report{size: do(kernel.AddInt(r.size, size)), notional: do(kernel.AddInt(r.notional, notional)), fees: r.fees + takerFee}
	if failure == nil {
		b.accounts[taker] = t
		b.accounts[maker], b.fees, *r = m, fees, sum
		b.fills++
	}
	return failure
}
