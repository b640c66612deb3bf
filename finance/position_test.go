package finance

import (
	"math"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var long, short = Position{1e9, -130_000_000}, Position{-6_147_540_983, 153_688_524_588}

func TestPnL(t *testing.T) {
	of(long.PnL(140_000_000, kernel.Exact)).is(t, "10000000")
	of(short.PnL(21_050_000_000, kernel.Trunc)).is(t, "24282786896")
	of(short.PnL(21_050_000_000, kernel.Floor)).is(t, "24282786895")
	of(short.PnL(21_050_000_000, kernel.Exact)).fails(t, kernel.ErrInexact)
	of(short.PnL(-1, kernel.Floor)).fails(t, kernel.ErrDomain)
	of(Position{3e9, math.MinInt64}.PnL(1<<62, kernel.Exact)).is(t, "4611686018427387904") // the value alone overflows
	of(Position{3e9, 0}.PnL(1<<62, kernel.Exact)).fails(t, kernel.ErrOverflow)
	stored(t, long, `{"Base":1000000000,"QuoteEntry":-130000000}`)
}

func TestMargin(t *testing.T) {
	of(short.Notional(21_050_000_000, kernel.Floor)).is(t, "129405737692")
	of(short.Margin(21_050_000_000, 500, kernel.Ceil)).is(t, "6470286885")
	of(Position{Base: math.MinInt64}.Notional(1, kernel.Ceil)).is(t, "9223372037")
	of(long.Margin(1, -1, kernel.Floor)).fails(t, kernel.ErrDomain)

	// At 120 the long has lost 10, and needs a margin of 6.
	of(long.Liquidatable(16_000_000, 120_000_000, 500, kernel.Floor)).is(t, "true")
	of(long.Liquidatable(16_000_001, 120_000_000, 500, kernel.Floor)).is(t, "false")
	of(long.Liquidatable(0, 120_000_000, 500, 8)).fails(t, kernel.ErrDomain)
}

func TestFunding(t *testing.T) {
	var u Funding
	u.Accrue(wide.Int128From64(1_000_000))
	other := Position{Base: -1e9}
	longFrom, shortFrom := u.Checkpoint(long), u.Checkpoint(other)
	u.Accrue(wide.Int128From64(5_000_000))
	of(u.Payment(long, longFrom, 140_000_000, kernel.Ceil)).is(t, "700000")
	of(u.Payment(other, shortFrom, 140_000_000, kernel.Ceil)).is(t, "-700000")
	u.Accrue(wide.Int128From64(-6_000_001))
	of(u.Payment(long, longFrom, 140_000_000, kernel.Ceil)).is(t, "-140000")
	of(u.Payment(other, shortFrom, 140_000_000, kernel.Ceil)).is(t, "140001")
	of(0, u.Accrue(wide.Int128{Hi: math.MinInt64, Lo: 1})).fails(t, kernel.ErrOverflow) // fits only the long side
	stored(t, u, `{"Long":"-1","Short":"1"}`)
}

func TestPaymentRoundedOnce(t *testing.T) {
	var u Funding
	u.Accrue(wide.Int128From64(5_000_000))
	receiver := Position{Base: -1_000_001_422} // is due 700,000.9954
	of(u.Payment(receiver, wide.Int128{}, 140_000_000, kernel.Ceil)).is(t, "-700001")
	of(u.PaymentPrecise(receiver, wide.Int128{}, 140_000_000, kernel.Ceil)).is(t, "-700000")
}

func TestOverflowComesBeforeInexact(t *testing.T) {
	p, u := Position{Base: 1<<62 + 1}, Funding{Long: wide.Int128From64(1e9)}
	of(p.Notional(3_000_000_001, kernel.Exact)).fails(t, kernel.ErrOverflow)
	of(p.PnL(3_000_000_001, kernel.Exact)).fails(t, kernel.ErrOverflow)
	of(p.Margin(3_000_000_001, 10_000, kernel.Exact)).fails(t, kernel.ErrOverflow)
	of(u.Payment(p, wide.Int128{}, 3_000_000_001, kernel.Exact)).fails(t, kernel.ErrOverflow)
}

func TestPositionFormulas(t *testing.T) {
	src, roomy := oracle.NewSource(13), oracle.Type{Bits: 512, Signed: true}
	for range 5000 {
		word := func() int64 { return src.Value(oracle.I64).Int64() }
		size := func() int64 { return src.Value(oracle.Type{Bits: 63}).Int64() - int64(src.N(4)/3) } // seldom negative
		p, price, rate, collateral, r := Position{Base: word(), QuoteEntry: word()}, size(), size(), word(), src.Mode()
		now, then := src.Value(oracle.I128), src.Value(oracle.I128)
		u, checkpoint := Funding{Long: from[wide.Int128](now)}, from[wide.Int128](then)
		if p.Base < 0 {
			u.Long, u.Short = u.Short, u.Long
		}

		// Under Exact a step is truncated, and the formula is inexact if its result fits.
		inexact := false
		step := func(a, b *big.Int, d int64) *big.Int {
			if r != kernel.Exact {
				return roomy.MulDiv(a, b, oracle.Int(d), r).Value
			}
			q, rem := roomy.QuoRem(oracle.Mul(a, b), oracle.Int(d))
			inexact = inexact || rem.Value.Sign() != 0
			return q.Value
		}
		check := func(name string, value *big.Int, outOfDomain bool, got outcome[int64]) {
			want := oracle.I64.Fit(value)
			if outOfDomain {
				want = oracle.Fail(kernel.ErrDomain)
			} else if want.Err == nil && inexact {
				want = oracle.Fail(kernel.ErrInexact)
			}
			if !want.Is(oracle.Int(got.value), got.err) {
				t.Fatalf("%s of %+v at %d, rate %d, %v since %v, %v: got %v, want %v", name, p, price, rate, now, then, r, got, want)
			}
			inexact = false
		}
		base, mark, change := oracle.Int(p.Base), oracle.Int(price), oracle.Sub(now, then)
		abs := new(big.Int).Abs(base)
		notional := func() *big.Int { return step(abs, mark, 1e9) }
		margin := func() *big.Int { return step(notional(), oracle.Int(rate), 1e4) }
		pnl := func() *big.Int { return oracle.Add(step(base, mark, 1e9), oracle.Int(p.QuoteEntry)) }
		check("Notional", notional(), price < 0, of(p.Notional(price, r)))
		check("PnL", pnl(), price < 0, of(p.PnL(price, r)))
		check("Margin", margin(), min(price, rate) < 0, of(p.Margin(price, rate, r)))
		check("MarginPrecise", step(oracle.Mul(abs, mark), oracle.Int(rate), 1e13), min(price, rate) < 0, of(p.MarginPrecise(price, rate, r)))
		check("Payment", step(notional(), change, 1e9), price < 0, of(u.Payment(p, checkpoint, price, r)))
		check("PaymentPrecise", step(oracle.Mul(abs, mark), change, 1e18), price < 0, of(u.PaymentPrecise(p, checkpoint, price, r)))

		asNumber := map[bool]int64{true: 1}
		want := oracle.Add(pnl(), oracle.Int(collateral)).Cmp(margin()) <= 0
		got, err := p.Liquidatable(collateral, price, rate, r)
		check("Liquidatable", oracle.Int(asNumber[want]), min(price, rate) < 0, of(asNumber[got], err))
	}
}

// A change of 2¹²⁸ − 1 is 1 in its two low words, but for its sign.
func TestPaymentOfTheWidestChange(t *testing.T) {
	least, most := wide.Int128{Hi: math.MinInt64}, wide.Int128{Lo: math.MaxUint64, Hi: math.MaxInt64}
	u := Funding{Long: least}
	of(u.Payment(Position{Base: nano}, most, nano, kernel.Floor)).fails(t, kernel.ErrOverflow)
}
