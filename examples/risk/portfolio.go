package main

import (
	"math/rand/v2"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/wide"
)

// The decimals of each column, and of money.
const (
	qtyScale   = 8
	priceScale = 8
	rateScale  = 10
	volScale   = 6
	cents      = 2
)

const (
	accounts   = 1000
	currencies = 40
)

// A portfolio is positions in columns, laid out as Arrow or a database hands them over.
type portfolio struct {
	qty, price        []wide.Int128
	priced            []byte // a bit for each position, clear where its price is null
	currency, account []uint32
	vol               []int64 // daily

	// By currency:
	rates []wide.Int128
	days  []int64 // that it takes to close a position
}

// inputs names the columns of a portfolio, in the order in which columns gives them.
var inputs = []string{"qty", "price", "fx", "vol", "days"}

// columns returns views of some positions. They copy nothing.
func (p *portfolio) columns(from, to int) []column.Column {
	return []column.Column{
		column.Of(p.qty, qtyScale).Slice(from, to),
		column.Of(p.price, priceScale).WithValid(p.priced, 0).Slice(from, to),
		column.Of(p.rates, rateScale).Take(p.currency).Slice(from, to),
		column.Of(p.vol, volScale).Slice(from, to),
		column.Of(p.days, 0).Take(p.currency).Slice(from, to),
	}
}

// generatePortfolio makes up positions. One in fifty has no price, and garbage in its place.
func generatePortfolio(positions int) *portfolio {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high int64) wide.Int128 { return wide.Int128From64(low + random.Int64N(high-low)) }
	p := &portfolio{
		qty:      make([]wide.Int128, positions),
		price:    make([]wide.Int128, positions),
		priced:   make([]byte, (positions+7)/8),
		currency: make([]uint32, positions),
		account:  make([]uint32, positions),
		vol:      make([]int64, positions),
	}
	for range currencies {
		p.rates = append(p.rates, between(0.5e10, 1.5e10))
		p.days = append(p.days, 1+random.Int64N(20))
	}
	for i := range positions {
		p.qty[i], p.price[i], p.vol[i] = between(-1000e8, 1000e8), between(1e8, 60_000e8), random.Int64N(0.05e6)
		p.currency[i], p.account[i] = random.Uint32N(currencies), random.Uint32N(accounts)
		if random.IntN(50) == 0 {
			p.price[i].Hi = random.Int64()
		} else {
			p.priced[i/8] |= 1 << (i % 8)
		}
	}
	return p
}
