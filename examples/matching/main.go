// Matching runs the fill path of an order book on generated orders: tick
// rounding, pro-rata fills, notionals, maker and taker fees, and the average price.
// It prints its latency, and checks that money is conserved. That book has its scales
// in its types. It then settles trades in instruments whose scales come from a JSON file.
package main

import (
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

func main() {
	if err := run(os.Stdout, 1_000_000); err != nil {
		log.Fatal(err)
	}
	fmt.Println("\nconfigured instruments, and the cash that each trade moves:")
	if err := runConfigured(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

const traders = 1000

// The generator counts in ticks and lots. Its numbers are far too small to overflow.
func ticks(n int64) Price { return fixed.Int64FromUnits[fixed.E4](n * tick.Units()) }
func lots(n int64) Size   { return fixed.Int64FromUnits[fixed.E3](n) }

// quote rests new orders on both sides of a price in ticks.
func (b *book) quote(random *rand.Rand, mid int64) {
	for i := range int64(depth) {
		b.bids[i].price, b.asks[i].price = ticks(mid-i-1), ticks(mid+i+1)
		for _, l := range [...]*level{&b.bids[i], &b.asks[i]} {
			for k := range queue {
				l.owners[k], l.sizes[k] = random.IntN(traders), lots(random.Int64N(500))
			}
		}
	}
}

// totals returns the units of all cash, the venue's included, and of all positions. Both
// start at zero.
func (b *book) totals() (cash, position wide.Int256) {
	balances, positions := []Cash{b.fees}, []Size{}
	for _, a := range b.accounts {
		balances, positions = append(balances, a.cash), append(positions, a.position)
	}
	return widemath.Sum(fixed.Int64Units(balances)), widemath.Sum(fixed.Int64Units(positions))
}

func run(out io.Writer, orders int) error {
	b, random := &book{accounts: make([]account, traders)}, rand.New(rand.NewPCG(1, 2))
	latencies, mid := make([]time.Duration, 0, orders), int64(6_421_055)
	var busy time.Duration
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for i := range orders {
		if i%8 == 0 {
			mid += random.Int64N(7) - 3
			b.quote(random, mid)
		}
		s := side(1 - 2*random.IntN(2))
		taker, limit, size := random.IntN(traders), ticks(mid+int64(s)*(3+random.Int64N(6))), lots(1+random.Int64N(2000))
		start := time.Now()
		r, err := b.take(taker, s, limit, size)
		took := time.Since(start)
		if err != nil {
			return fmt.Errorf("order %d: %w", i, err)
		}
		if !r.size.IsZero() {
			latencies, busy = append(latencies, took), busy+took
		}
	}
	runtime.ReadMemStats(&after)

	slices.Sort(latencies)
	at := func(perMille int) time.Duration { return latencies[len(latencies)*perMille/1000] }
	fmt.Fprintf(out, "%d orders, %d fills, %d allocations\n", orders, b.fills, after.Mallocs-before.Mallocs)
	fmt.Fprintf(out, "latency of an order that trades, clock included: p50 %v, p90 %v, p99 %v, p99.9 %v\n", at(500), at(900), at(990), at(999))
	fmt.Fprintf(out, "mean per fill: %v\n", busy/time.Duration(b.fills))
	cash, position := b.totals()
	if !cash.IsZero() || !position.IsZero() {
		return fmt.Errorf("money is not conserved: cash is off by %v and positions by %v", cash, position)
	}
	_, err := fmt.Fprintf(out, "money is conserved: the traders paid the %v that the venue holds in fees\n", b.fees)
	return err
}

// runConfigured admits or refuses a few orders, and settles each at its own price.
func runConfigured(out io.Writer) error {
	instruments, err := readInstruments(configuration)
	if err != nil {
		return err
	}
	verbs := map[side]string{buy: "buy", sell: "sell"}
	for _, order := range []struct {
		symbol      string
		side        side
		price, size string
	}{
		{"BTC-USD", buy, "64210.55", "0.01534"},
		{"SHIB-USD", sell, "0.00002219", "1233000"},
		{"ETH-DAI", buy, "3125.05000000", "12.5"},
		{"ETH-DAI", buy, "3125.07", "1"},
		{"SHIB-USD", buy, "0.00002219", "1500"},
		{"BTC-USD", sell, "64210.555", "1"},
	} {
		in := instruments[order.symbol]
		price, size, err := in.admit([]byte(order.price), []byte(order.size))
		if err != nil {
			fmt.Fprintf(out, "%-9s refused: %v\n", in.Symbol, err)
			continue
		}
		taker, maker, venue := in.newHolding(), in.newHolding(), in.newHolding()
		if err := in.fill(&taker, &maker, &venue, order.side, price, size); err != nil {
			return err
		}
		fmt.Fprintf(out, "%-9s %-4s %v at %v: taker %v, maker %v, venue %v\n", in.Symbol, verbs[order.side], size, price, taker.cash, maker.cash, venue.cash)
	}
	return nil
}
