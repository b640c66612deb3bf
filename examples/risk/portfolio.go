package main

import (
	"math/rand/v2"

	"github.com/widemath/widemath/wide"
)

// The decimals of each column, and of a value.
const (
	qtyScale     = 8
	priceScale   = 8
	rateScale    = 10
	haircutScale = 4
	valueScale   = 2
)

const (
	accounts   = 1000
	currencies = 40
)

// A portfolio is positions in columns, laid out as Arrow or a database hands them over.
type portfolio struct {
	qty, price        []wide.Int128
	haircut           []int64
	currency, account []uint32
	priced            []byte        // a bit for each position, clear where its price is null
	rates             []wide.Int128 // by currency
}

// A shard is a range of positions.
type shard struct{ from, to int }

func (p *portfolio) split(size int) (shards []shard) {
	for from := 0; from < len(p.qty); from += size {
		shards = append(shards, shard{from: from, to: min(from+size, len(p.qty))})
	}
	return shards
}

// generate makes up positions. One in fifty has no price, and garbage in its place.
func generate(positions int) *portfolio {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high int64) wide.Int128 { return wide.Int128From64(low + random.Int64N(high-low)) }
	p := &portfolio{
		qty:      make([]wide.Int128, positions),
		price:    make([]wide.Int128, positions),
		haircut:  make([]int64, positions),
		currency: make([]uint32, positions),
		account:  make([]uint32, positions),
		priced:   make([]byte, (positions+7)/8),
	}
	for range currencies {
		p.rates = append(p.rates, between(0.5e10, 1.5e10))
	}
	for i := range positions {
		p.qty[i], p.price[i], p.haircut[i] = between(-1000e8, 1000e8), between(1e8, 60_000e8), random.Int64N(0.3e4)
		p.currency[i], p.account[i] = random.Uint32N(currencies), random.Uint32N(accounts)
		if random.IntN(50) == 0 {
			p.price[i].Hi = random.Int64()
		} else {
			p.priced[i/8] |= 1 << (i % 8)
		}
	}
	return p
}
