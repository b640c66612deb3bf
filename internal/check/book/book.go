// Package book makes up the positions that the revaluation benchmarks share, and works
// out their totals on math/big.
package book

import (
	"math/big"
	"math/rand/v2"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The scales of the columns and of a value, and the sizes of the tables.
const (
	QtyScale   = 8
	PriceScale = 8
	RateScale  = 10
	ValueScale = 2

	Accounts   = 1000
	Currencies = 40
)

// A Book is positions in columns, with a rate for each currency.
type Book struct {
	Qty, Price        []wide.Int128
	Currency, Account []uint32
	Rates             []wide.Int128
}

// New returns n positions in no order, with every digit random: quantities within ±1,000,
// prices up to 60,000 and rates from 0.5 to 1.5. In units, qty·price takes up to 79 bits,
// and qty·price·fx up to 113.
func New(n int) *Book {
	random := rand.New(rand.NewPCG(14, 1))
	between := func(low, high int64) wide.Int128 { return wide.Int128From64(low + random.Int64N(high-low)) }
	b := &Book{
		Qty: make([]wide.Int128, n), Price: make([]wide.Int128, n),
		Currency: make([]uint32, n), Account: make([]uint32, n),
	}
	for range Currencies {
		b.Rates = append(b.Rates, between(0.5e10, 1.5e10))
	}
	for i := range n {
		b.Qty[i], b.Price[i] = between(-1000e8, 1000e8), between(1e8, 60_000e8)
		b.Currency[i], b.Account[i] = random.Uint32N(Currencies), random.Uint32N(Accounts)
	}
	return b
}

// Value returns the units of a position's qty·price·fx, rounded once.
func (b *Book) Value(i int, r kernel.Rounding) *big.Int {
	return oracle.I256.MulDiv(oracle.Mul(b.Qty[i].Big(), b.Price[i].Big()), b.Rates[b.Currency[i]].Big(), divisor, r).Value
}

var divisor = oracle.Pow10(QtyScale + PriceScale + RateScale - ValueScale)

// Totals returns each account's sum of values.
func (b *Book) Totals(r kernel.Rounding) []wide.Int256 {
	sums := make([]big.Int, Accounts)
	for i, account := range b.Account {
		sums[account].Add(&sums[account], b.Value(i, r))
	}
	totals := make([]wide.Int256, Accounts)
	for i := range sums {
		totals[i], _ = wide.FromBig[wide.Int256](&sums[i]) // no book is worth 2²⁵⁵
	}
	return totals
}
