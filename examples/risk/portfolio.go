package main

import "math/rand/v2"

// Bases have 9 decimals, and prices and cash 6, as in finance.Position.
const (
	baseUnit = 1_000_000_000
	bps      = 10_000
)

// A shard is a run of accounts with one position each in one market, in columns.
type shard struct {
	price, maintenanceBPS   int64
	base, entry, collateral []int64
}

func (s shard) slice(from, to int) shard {
	s.base, s.entry, s.collateral = s.base[from:to], s.entry[from:to], s.collateral[from:to]
	return s
}

// split cuts shards into pieces of at most size accounts. It copies no column.
func split(shards []shard, size int) (pieces []shard) {
	for _, s := range shards {
		for from := 0; from < len(s.base); from += size {
			pieces = append(pieces, s.slice(from, min(from+size, len(s.base))))
		}
	}
	return pieces
}

// generate returns a shard for each market. Positions are worth up to 100,000, were
// opened within 5% of the price, and are leveraged 2 to 15 times.
func generate(positions int) (markets []shard) {
	prices := []int64{64_210_550_000, 3_125_070_000, 142_375_000, 17_930_000, 6_412_000}
	random := rand.New(rand.NewPCG(1, 2))
	for m, price := range prices {
		n := (positions + m) / len(prices)
		s := shard{price, 300 + 50*int64(m), make([]int64, n), make([]int64, n), make([]int64, n)}
		for i := range n {
			size := 1 + random.Int64N(1e14/price*1e6)
			cost := size / 1e6 * price / 1e3 / 1000 * (950 + random.Int64N(101))
			sign := 1 - 2*random.Int64N(2)
			s.base[i], s.entry[i], s.collateral[i] = sign*size, -sign*cost, 1+cost/(2+random.Int64N(14))
		}
		markets = append(markets, s)
	}
	return markets
}
