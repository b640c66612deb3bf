package main

import (
	"github.com/widemath/widemath/finance"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

// Each kind of amount has a scale of its own, so adding one to another does not compile.
type (
	Price = fixed.Int64[fixed.E4]
	Size  = fixed.Int64[fixed.E3] // its last digit is one lot
	Cash  = fixed.Int64[fixed.E6]
	Rate  = fixed.Int64[fixed.E5]
)

var (
	tick      = fixed.MustParseInt64[fixed.E4]("0.01")
	makerRate = fixed.MustParseInt64[fixed.E5]("0.0002")
	takerRate = fixed.MustParseInt64[fixed.E5]("0.0005")
)

const depth, queue = 8, 6 // levels on a side, and orders at a level

// A side is the sign of what its orders do to their owner's position.
type side int64

const buy, sell side = 1, -1

type account struct {
	cash     Cash
	position Size
}

// A level is the orders that rest at one price. They share each trade pro rata.
type level struct {
	price  Price
	owners [queue]int
	sizes  [queue]Size
}

type book struct {
	accounts   []account
	bids, asks [depth]level // best first
	fees       Cash
	fills      int
}

// A report is what an order achieved.
type report struct {
	size           Size
	notional, fees Cash
	averagePrice   Price
}

// take matches an order against the other side, up to its limit. It allocates nothing.
func (b *book) take(taker int, s side, limit Price, wanted Size) (r report, err error) {
	price, size := kernel.Catch[Price](&err), kernel.Catch[Size](&err)
	levels, toward := &b.asks, kernel.Floor
	if s == sell {
		levels, toward = &b.bids, kernel.Ceil
	}
	limit = price(limit.RoundToMultiple(tick, toward)) // the tick that is no worse for the taker

	for i := 0; i < depth && r.size.Less(wanted) && levels[i].price.Cmp(limit) != int(s); i++ {
		l := &levels[i]
		var resting Size
		for _, each := range l.sizes {
			resting = size(resting.Add(each))
		}
		traded := size(wanted.Sub(r.size)).Min(resting)
		var parts [queue]Size
		if err == nil && !traded.IsZero() {
			err = finance.Allocate(fixed.Int64Units(parts[:]), traded.Units(), fixed.Int64Units(l.sizes[:]))
		}
		for k, part := range parts {
			if err == nil && !part.IsZero() {
				err = b.fill(&r, taker, s, l, k, part)
			}
		}
	}
	if !r.size.IsZero() {
		r.averagePrice = price(fixed.DivInt64[fixed.E4](r.notional, r.size, kernel.HalfEven))
	}
	return r, err
}

// fill settles one trade with order k of a level, wholly or not at all. Both parties use
// the one notional, and each fee rounds up, so no rounding makes or loses money.
func (b *book) fill(r *report, taker int, s side, l *level, k int, part Size) (err error) {
	cash, size := kernel.Catch[Cash](&err), kernel.Catch[Size](&err)
	bought := size(part.MulInt(int64(s))) // by the taker: negative for a sale
	paid := cash(fixed.MulInt64[fixed.E6](l.price, bought, kernel.HalfEven))
	notional := cash(paid.Abs())
	takerFee := cash(fixed.MulInt64[fixed.E6](notional, takerRate, kernel.Ceil))
	makerFee := cash(fixed.MulInt64[fixed.E6](notional, makerRate, kernel.Ceil))

	maker := l.owners[k]
	t, m := b.accounts[taker], b.accounts[maker]
	t = account{cash: cash(cash(t.cash.Sub(paid)).Sub(takerFee)), position: size(t.position.Add(bought))}
	if maker == taker {
		m = t
	}
	m = account{cash: cash(cash(m.cash.Add(paid)).Sub(makerFee)), position: size(m.position.Sub(bought))}
	fees, left := cash(cash(b.fees.Add(takerFee)).Add(makerFee)), size(l.sizes[k].Sub(part))
	sum := report{size: size(r.size.Add(part)), notional: cash(r.notional.Add(notional)), fees: cash(r.fees.Add(takerFee))}
	if err != nil {
		return err
	}
	b.accounts[taker] = t
	b.accounts[maker], b.fees, l.sizes[k], *r = m, fees, left, sum
	b.fills++
	return nil
}
