package bench

import (
	"fmt"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/book"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A variation is another job on a book, which takes another way through package column.
type variation struct {
	name, text string
	scale      int
	mode       kernel.Rounding
	change     func(p *book.Book, scales *[3]int) // or nil
	value      func(qty, price, fx *big.Rat) *big.Rat
}

func ratProduct(factors ...*big.Rat) *big.Rat {
	z := big.NewRat(1, 1)
	for _, x := range factors {
		z.Mul(z, x)
	}
	return z
}

func worth(qty, price, fx *big.Rat) *big.Rat { return ratProduct(qty, price, fx) }

var variations = []variation{
	{name: "cents", text: "qty * price * fx", scale: 2, mode: even, value: worth},
	{name: "long-results", text: "qty * price * fx", scale: 12, mode: even, value: worth},
	{name: "round-lots-floor", text: "qty * price * fx", scale: 2, mode: kernel.Floor, change: roundLots, value: worth},
	{name: "18-decimals", text: "qty * price * fx", scale: 2, mode: even, change: tokenScales, value: worth},
	{name: "18-decimals-throughout", text: "qty * price * fx", scale: 18, mode: even, change: tokenScales, value: worth},
	{name: "exact", text: "qty * price", scale: 16, mode: kernel.Exact, value: func(qty, price, _ *big.Rat) *big.Rat {
		return ratProduct(qty, price)
	}},
	{name: "quotient", text: "qty * price / fx", scale: 2, mode: even, value: func(qty, price, fx *big.Rat) *big.Rat {
		return ratProduct(qty, price, new(big.Rat).Inv(fx))
	}},
	{name: "margin", text: "max(abs(qty) * price * 0.05, 25)", scale: 2, mode: kernel.Ceil, value: func(qty, price, _ *big.Rat) *big.Rat {
		return slices.MaxFunc([]*big.Rat{ratProduct(new(big.Rat).Abs(qty), price, big.NewRat(5, 100)), big.NewRat(25, 1)}, (*big.Rat).Cmp)
	}},
	{name: "breaches", text: "abs(qty * price * fx) > 20e6", mode: kernel.Exact, value: func(qty, price, fx *big.Rat) *big.Rat {
		return big.NewRat(int64(max(new(big.Rat).Abs(worth(qty, price, fx)).Cmp(big.NewRat(20e6, 1)), 0)), 1)
	}},
}

// roundLots makes whole quantities, prices in cents, and every rate 1. Each value is then
// exactly on a boundary of Floor, which is the worst case for an estimate.
func roundLots(p *book.Book, _ *[3]int) {
	for i := range p.Qty {
		p.Qty[i] = wide.Int128From64(int64(p.Qty[i].Lo) / 1e8 * 1e8)
		p.Price[i] = wide.Int128From64(int64(p.Price[i].Lo) / 1e6 * 1e6)
	}
	for i := range p.Rates {
		p.Rates[i] = wide.Int128From64(1e10)
	}
}

// tokenScales draws more digits, up to 18 decimals. The three factors then have 200 bits.
func tokenScales(p *book.Book, scales *[3]int) {
	src := oracle.NewSource(18)
	for k, units := range [][]wide.Int128{p.Qty, p.Price, p.Rates} {
		finer := oracle.Pow10(18 - scales[k])
		for i, x := range units {
			digits := new(big.Int).Mod(src.Bits(64), finer)
			units[i] = must(wide.FromBig[wide.Int128](oracle.Add(oracle.Mul(x.Big(), finer), digits)))
		}
		scales[k] = 18
	}
}

// BenchmarkFormula totals each variation by account, on rows that fit the caches.
func BenchmarkFormula(b *testing.B) {
	const n = 16 << 10
	for _, v := range variations {
		p, scales := book.New(n), [3]int{book.QtyScale, book.PriceScale, book.RateScale}
		prepare := sync.OnceValue(func() []wide.Int256 {
			if v.change != nil {
				v.change(p, &scales)
			}
			return v.totals(p, scales)
		})
		f := must(column.Compile(v.text, "qty", "price", "fx"))
		eachBackend(b, fmt.Sprint("job=", v.name, "/n=", n), func(b *testing.B) {
			want, totals := prepare(), make([]wide.Int256, book.Accounts)
			qty, price := column.Of(p.Qty, fixed.Scale(scales[0])), column.Of(p.Price, fixed.Scale(scales[1]))
			fx := column.Of(p.Rates, fixed.Scale(scales[2])).Take(p.Currency)
			perRow(b, n, func() {
				clear(totals)
				must(0, f.SumBy(totals, p.Account, fixed.Scale(v.scale), v.mode, qty, price, fx))
			})
			agree(b, totals, want)
		})
	}
}

func (v variation) totals(p *book.Book, scales [3]int) []wide.Int256 {
	rat := func(x wide.Int128, k int) *big.Rat { return oracle.Decimal{Units: x.Big(), Scale: scales[k]}.Rat() }
	totals := make([]wide.Int256, book.Accounts)
	for i, account := range p.Account {
		value := v.value(rat(p.Qty[i], 0), rat(p.Price[i], 1), rat(p.Rates[p.Currency[i]], 2))
		units := must(wide.FromBig[wide.Int256](oracle.I256.Round(value, v.scale, v.mode).Value))
		totals[account] = must(totals[account].Add(units))
	}
	return totals
}
