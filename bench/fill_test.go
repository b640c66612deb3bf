package bench

import (
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// A fill is all the arithmetic of one trade on a spot exchange:
//
//  1. Check the resting price against the taker's limit, and take the lesser of two sizes.
//  2. Multiply price by size, and round half-even to the scale of cash.
//  3. Work out each party's fee at its own rate, rounded up.
//  4. Move cash and position for both, and add to the venue's fees and volume.
//  5. Store all that only if nothing overflowed and the buyer's cash is not below zero.
//
// That is three rounded products, nine sums and three comparisons. fills_test.go has it
// for each library. This file has the data, the expected answer and the timing.

// Prices are like 64210.55, sizes like 0.01534210, and fee rates like 0.00045.
const priceScale, sizeScale, cashScale, rateScale = 2, 8, 6, 5

const (
	tapeLength = 1 << 14
	traders    = 1024
)

// A trade is a taker's order meeting one resting order. P is a price and S a size.
type trade[P, S any] struct {
	price, limit    P
	resting, wanted S
	taker, maker    uint16
	takerBuys       bool
}

// A trader holds a size S and cash C, and pays fees at rates R.
type trader[S, C, R any] struct {
	cash                 C
	position             S
	takerRate, makerRate R
}

type venue[S, C, R any] struct {
	traders [traders]trader[S, C, R]
	fees    C
	volume  S
}

var (
	errLimit = errors.New("the price is beyond the limit")
	errFunds = errors.New("the buyer lacks funds")
)

// parties returns who buys and who sells, and the rate that each pays.
func parties[P, S, C, R any](v *venue[S, C, R], t *trade[P, S]) (buyer, seller *trader[S, C, R], buyerRate, sellerRate R) {
	taker, maker := &v.traders[t.taker%traders], &v.traders[t.maker%traders]
	if t.takerBuys {
		return taker, maker, taker.takerRate, maker.makerRate
	}
	return maker, taker, maker.makerRate, taker.takerRate
}

type (
	exactTrade = trade[*big.Int, *big.Int]
	exactVenue = venue[*big.Int, *big.Int, *big.Int]
)

// drawTape draws orders that each meet one to eight resting orders. The price wanders, and
// sizes run from 0.00001 to 10, evenly in their number of digits. The second half undoes
// the first, so that the tape can be played any number of times.
func drawTape() []exactTrade {
	src := oracle.NewSource(15)
	size := func() *big.Int { return src.Bits(11 + src.N(20)) }
	var tape []exactTrade
	price := int64(64_210_55)
	for len(tape) < tapeLength/2 {
		taker, buys := src.N(traders), src.N(2) == 0
		for range 1 + src.N(8) {
			price += int64(src.N(21) - 10)
			maker := (taker + 1 + src.N(traders-1)) % traders
			tape = append(tape, exactTrade{price: oracle.Int(price), resting: size(), wanted: size(), taker: uint16(taker), maker: uint16(maker), takerBuys: buys})
		}
	}
	tape = slices.Repeat(tape[:tapeLength/2], 2)
	for i := range tape {
		t := &tape[i]
		t.takerBuys = t.takerBuys != (i >= tapeLength/2)
		slack := oracle.Int(int64(src.N(50)))
		if !t.takerBuys {
			slack.Neg(slack)
		}
		t.limit = oracle.Add(t.price, slack)
	}
	return tape
}

// openVenue gives each trader a billion in cash, and one of five tiers of fees.
func openVenue() *exactVenue {
	v := &exactVenue{fees: oracle.Int(0), volume: oracle.Int(0)}
	for i := range v.traders {
		t, tier := &v.traders[i], int64(i%5)
		t.cash, t.position = oracle.Pow10(9+cashScale), oracle.Pow10(4+sizeScale)
		t.takerRate, t.makerRate = oracle.Int(50-5*tier), oracle.Int(20-4*tier)
	}
	return v
}

// exactFill is the oracle. No trade on the tape is refused.
func exactFill(v *exactVenue, t *exactTrade) {
	buyer, seller, buyerRate, sellerRate := parties(v, t)
	size := slices.MinFunc([]*big.Int{t.resting, t.wanted}, (*big.Int).Cmp)
	notional := oracle.I64.MulDiv(t.price, size, oracle.Pow10(priceScale+sizeScale-cashScale), even).Value
	buyerFee := oracle.I64.MulDiv(notional, buyerRate, oracle.Pow10(rateScale), kernel.Ceil).Value
	sellerFee := oracle.I64.MulDiv(notional, sellerRate, oracle.Pow10(rateScale), kernel.Ceil).Value
	buyer.cash, buyer.position = oracle.Sub(buyer.cash, oracle.Add(notional, buyerFee)), oracle.Add(buyer.position, size)
	seller.cash, seller.position = oracle.Add(seller.cash, oracle.Sub(notional, sellerFee)), oracle.Sub(seller.position, size)
	v.fees, v.volume = oracle.Add(v.fees, oracle.Add(buyerFee, sellerFee)), oracle.Add(v.volume, size)
}

// An engine is one library's types and its fill.
type engine[P, S, C, R any] struct {
	price codec[P]
	size  codec[S]
	cash  codec[C]
	rate  codec[R]
	fill  func(*venue[S, C, R], *trade[P, S]) error
}

// start converts the tape and the venue, plays the tape once, and checks every balance.
func (e engine[P, S, C, R]) start(b *testing.B) (*venue[S, C, R], *[tapeLength]trade[P, S]) {
	want := openVenue()
	v := &venue[S, C, R]{fees: e.cash.from(want.fees), volume: e.size.from(want.volume)}
	for i, t := range want.traders {
		v.traders[i] = trader[S, C, R]{cash: e.cash.from(t.cash), position: e.size.from(t.position), takerRate: e.rate.from(t.takerRate), makerRate: e.rate.from(t.makerRate)}
	}
	tape := new([tapeLength]trade[P, S])
	for i, t := range drawTape() {
		tape[i] = trade[P, S]{
			price: e.price.from(t.price), limit: e.price.from(t.limit), resting: e.size.from(t.resting), wanted: e.size.from(t.wanted),
			taker: t.taker, maker: t.maker, takerBuys: t.takerBuys,
		}
		exactFill(want, &t)
		if err := e.fill(v, &tape[i]); err != nil {
			b.Fatal(err)
		}
	}
	for i, t := range want.traders {
		if e.cash.to(v.traders[i].cash).Cmp(t.cash) != 0 || e.size.to(v.traders[i].position).Cmp(t.position) != 0 {
			b.Fatalf("trader %d has %v, want %v", i, v.traders[i], t)
		}
	}
	if e.cash.to(v.fees).Cmp(want.fees) != 0 || e.size.to(v.volume).Cmp(want.volume) != 0 {
		b.Fatalf("fees and volume are %v and %v, want %v and %v", v.fees, v.volume, want.fees, want.volume)
	}
	return v, tape
}

// run benchmarks the engine twice. One op is one fill.
//
// measure=throughput plays fills back to back, and its ns/op is their mean cost.
// measure=latency reads the clock after each one, and reports the median and the 99.9th
// percentile. Those include a reading of the clock, whose own median it reports too,
// so take ratios between libraries from the mean.
func (e engine[P, S, C, R]) run(b *testing.B, impl string) {
	var v *venue[S, C, R]
	var tape *[tapeLength]trade[P, S]
	prepare := func(b *testing.B) {
		if v == nil {
			v, tape = e.start(b)
			runtime.GC()
		}
		b.ReportAllocs()
		b.ResetTimer()
	}
	b.Run(fmt.Sprint("measure=throughput/impl=", impl), func(b *testing.B) {
		prepare(b)
		v, tape, fill := v, tape, e.fill
		for i := range uint(b.N) {
			if err := fill(v, &tape[i%tapeLength]); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run(fmt.Sprint("measure=latency/impl=", impl), func(b *testing.B) {
		fills, clock := new(latencies), new(latencies)
		clock.record(tapeLength, func(uint) {})
		prepare(b)
		fills.record(b.N, func(i uint) {
			if err := e.fill(v, &tape[i%tapeLength]); err != nil {
				b.Fatal(err)
			}
		})
		b.StopTimer()
		b.ReportMetric(fills.quantile(0.5), "p50-ns")
		b.ReportMetric(fills.quantile(0.999), "p99.9-ns")
		b.ReportMetric(clock.quantile(0.5), "clock-ns")
	})
}

// latencies counts steps by their length: to the nanosecond up to 32 µs, and then to the
// microsecond. A list of samples would grow the heap, which would make collections rarer
// for a library that allocates.
type latencies [2 * fineCounts]uint32

const fineCounts = 32_000

// record times each of n steps.
func (l *latencies) record(n int, step func(i uint)) {
	start := time.Now()
	var last time.Duration
	for i := range uint(n) {
		step(i)
		now := time.Since(start)
		index := int(now - last)
		if index >= fineCounts {
			index = min(fineCounts+index/1000, len(l)-1)
		}
		l[index]++
		last = now
	}
}

// quantile returns the least time that this share of the steps did not exceed.
func (l *latencies) quantile(share float64) float64 {
	var total, seen float64
	for _, count := range l {
		total += float64(count)
	}
	index := -1
	for seen < share*total {
		index++
		seen += float64(l[index])
	}
	if index >= fineCounts {
		return float64(index-fineCounts) * 1000
	}
	return float64(index)
}
