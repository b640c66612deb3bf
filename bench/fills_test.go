package bench

import (
	"math/bits"
	"testing"

	"github.com/quagmt/udecimal"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	shopspring "github.com/shopspring/decimal"
)

// BenchmarkFill runs the fill that fill_test.go describes, written as each library's user
// would write it.
func BenchmarkFill(b *testing.B) {
	engine[int64, int64, int64, int64]{bareCodec, bareCodec, bareCodec, bareCodec, fillBare}.run(b, "int64")
	engine[price64, size64, cash64, rate64]{int64Codec[fixed.E2](), int64Codec[fixed.E8](), int64Codec[fixed.E6](), int64Codec[fixed.E5](), fillInt64}.run(b, ours)
	engine[price128, size128, cash128, rate128]{int128Codec[fixed.E2](), int128Codec[fixed.E8](), int128Codec[fixed.E6](), int128Codec[fixed.E5](), fillInt128}.run(b, ours+"-i128")
	configured := oneType(fixed.ParseExact[int64], fillDecimal)
	configured.run(b, ours+"-decimal")
	engine[decimal64, decimal64, decimal128, decimal64]{configured.price, configured.size, textCodec(cashScale, fixed.ParseExact[i128]), configured.rate, fillMixed}.run(b, ours+"-mixed")
	oneType(udecimal.Parse, fillUdecimal).run(b, "udecimal")
	oneType(shopspring.NewFromString, fillShopspring).run(b, "shopspring")
}

// oneType makes the engine of a library that keeps the scale in the value.
func oneType[D interface{ String() string }](parse func(string) (D, error), fill func(*venue[D, D, D], *trade[D, D]) error) engine[D, D, D, D] {
	return engine[D, D, D, D]{textCodec(priceScale, parse), textCodec(sizeScale, parse), textCodec(cashScale, parse), textCodec(rateScale, parse), fill}
}

type (
	price64 = fixed.Int64[fixed.E2]
	size64  = fixed.Int64[fixed.E8]
	cash64  = fixed.Int64[fixed.E6]
	rate64  = fixed.Int64[fixed.E5]
)

func fillInt64(v *venue[size64, cash64, rate64], t *trade[price64, size64]) (err error) {
	if t.takerBuys && t.limit.Less(t.price) || !t.takerBuys && t.price.Less(t.limit) {
		return errLimit
	}
	buyer, seller, buyerRate, sellerRate := parties(v, t)
	cash, units := kernel.Catch[cash64](&err), kernel.Catch[size64](&err)
	size := t.wanted.Min(t.resting)
	notional := cash(fixed.MulInt64[fixed.E6](t.price, size, kernel.HalfEven))
	buyerFee := cash(fixed.MulInt64[fixed.E6](notional, buyerRate, kernel.Ceil))
	sellerFee := cash(fixed.MulInt64[fixed.E6](notional, sellerRate, kernel.Ceil))
	buyerCash := cash(cash(buyer.cash.Sub(notional)).Sub(buyerFee))
	sellerCash := cash(cash(seller.cash.Add(notional)).Sub(sellerFee))
	bought, sold := units(buyer.position.Add(size)), units(seller.position.Sub(size))
	fees, volume := cash(cash(v.fees.Add(buyerFee)).Add(sellerFee)), units(v.volume.Add(size))
	if err != nil {
		return err
	}
	if buyerCash.Sign() < 0 {
		return errFunds
	}
	buyer.cash, buyer.position, seller.cash, seller.position, v.fees, v.volume = buyerCash, bought, sellerCash, sold, fees, volume
	return nil
}

type (
	price128 = fixed.Int128[fixed.E2]
	size128  = fixed.Int128[fixed.E8]
	cash128  = fixed.Int128[fixed.E6]
	rate128  = fixed.Int128[fixed.E5]
)

func fillInt128(v *venue[size128, cash128, rate128], t *trade[price128, size128]) (err error) {
	if t.takerBuys && t.limit.Less(t.price) || !t.takerBuys && t.price.Less(t.limit) {
		return errLimit
	}
	buyer, seller, buyerRate, sellerRate := parties(v, t)
	cash, units := kernel.Catch[cash128](&err), kernel.Catch[size128](&err)
	size := t.wanted.Min(t.resting)
	notional := cash(fixed.MulInt128[fixed.E6](t.price, size, kernel.HalfEven))
	buyerFee := cash(fixed.MulInt128[fixed.E6](notional, buyerRate, kernel.Ceil))
	sellerFee := cash(fixed.MulInt128[fixed.E6](notional, sellerRate, kernel.Ceil))
	buyerCash := cash(cash(buyer.cash.Sub(notional)).Sub(buyerFee))
	sellerCash := cash(cash(seller.cash.Add(notional)).Sub(sellerFee))
	bought, sold := units(buyer.position.Add(size)), units(seller.position.Sub(size))
	fees, volume := cash(cash(v.fees.Add(buyerFee)).Add(sellerFee)), units(v.volume.Add(size))
	if err != nil {
		return err
	}
	if buyerCash.Sign() < 0 {
		return errFunds
	}
	buyer.cash, buyer.position, seller.cash, seller.position, v.fees, v.volume = buyerCash, bought, sellerCash, sold, fees, volume
	return nil
}

type decimal64 = fixed.Decimal[int64]

// fillDecimal knows no scale until it runs, as when instruments come from configuration.
func fillDecimal(v *venue[decimal64, decimal64, decimal64], t *trade[decimal64, decimal64]) (err error) {
	if t.takerBuys && t.limit.Less(t.price) || !t.takerBuys && t.price.Less(t.limit) {
		return errLimit
	}
	buyer, seller, buyerRate, sellerRate := parties(v, t)
	do, cashScale := kernel.Catch[decimal64](&err), v.fees.Scale()
	size := t.wanted.Min(t.resting)
	notional := do(t.price.Mul(size, cashScale, kernel.HalfEven))
	buyerFee := do(notional.Mul(buyerRate, cashScale, kernel.Ceil))
	sellerFee := do(notional.Mul(sellerRate, cashScale, kernel.Ceil))
	buyerCash := do(do(buyer.cash.Sub(notional)).Sub(buyerFee))
	sellerCash := do(do(seller.cash.Add(notional)).Sub(sellerFee))
	bought, sold := do(buyer.position.Add(size)), do(seller.position.Sub(size))
	fees, volume := do(do(v.fees.Add(buyerFee)).Add(sellerFee)), do(v.volume.Add(size))
	if err != nil {
		return err
	}
	if buyerCash.Sign() < 0 {
		return errFunds
	}
	buyer.cash, buyer.position, seller.cash, seller.position, v.fees, v.volume = buyerCash, bought, sellerCash, sold, fees, volume
	return nil
}

// fillMixed is fillDecimal with cash in 128 bits.
func fillMixed(v *venue[decimal64, decimal128, decimal64], t *trade[decimal64, decimal64]) (err error) {
	if t.takerBuys && t.limit.Less(t.price) || !t.takerBuys && t.price.Less(t.limit) {
		return errLimit
	}
	buyer, seller, buyerRate, sellerRate := parties(v, t)
	cash, units, cashScale := kernel.Catch[decimal128](&err), kernel.Catch[decimal64](&err), v.fees.Scale()
	size := t.wanted.Min(t.resting)
	notional := cash(fixed.MulTo[i128](t.price, size, cashScale, kernel.HalfEven))
	buyerFee := cash(fixed.MulTo[i128](notional, buyerRate, cashScale, kernel.Ceil))
	sellerFee := cash(fixed.MulTo[i128](notional, sellerRate, cashScale, kernel.Ceil))
	buyerCash := cash(cash(buyer.cash.Sub(notional)).Sub(buyerFee))
	sellerCash := cash(cash(seller.cash.Add(notional)).Sub(sellerFee))
	bought, sold := units(buyer.position.Add(size)), units(seller.position.Sub(size))
	fees, volume := cash(cash(v.fees.Add(buyerFee)).Add(sellerFee)), units(v.volume.Add(size))
	if err != nil {
		return err
	}
	if buyerCash.Sign() < 0 {
		return errFunds
	}
	buyer.cash, buyer.position, seller.cash, seller.position, v.fees, v.volume = buyerCash, bought, sellerCash, sold, fees, volume
	return nil
}

// fillBare is the fastest checked code that we can write by hand for these scales. All of it
// is inlined, and its divisors are constants, which compile to multiplications. It is less
// general than the others: it refuses a negative factor, and a product beyond 63 bits even
// where the rounded result would fit.
func fillBare(v *venue[int64, int64, int64], t *trade[int64, int64]) error {
	if t.takerBuys && t.limit < t.price || !t.takerBuys && t.price < t.limit {
		return errLimit
	}
	buyer, seller, buyerRate, sellerRate := parties(v, t)
	var overflow int64 // negative once anything has overflowed
	add := func(a, b int64) int64 {
		overflow |= (a + b ^ a) & (a + b ^ b)
		return a + b
	}
	sub := func(a, b int64) int64 {
		overflow |= (a ^ b) & (a - b ^ a)
		return a - b
	}
	mul := func(a, b int64) uint64 {
		hi, lo := bits.Mul64(uint64(a), uint64(b))
		overflow |= a | b | int64(lo) | -int64(hi)
		return lo
	}
	size := min(t.wanted, t.resting)
	product := mul(t.price, size)
	notional := int64((product + 4999 + product/1e4&1) / 1e4)
	buyerFee := int64((mul(notional, buyerRate) + 1e5 - 1) / 1e5)
	sellerFee := int64((mul(notional, sellerRate) + 1e5 - 1) / 1e5)
	buyerCash := sub(sub(buyer.cash, notional), buyerFee)
	sellerCash := sub(add(seller.cash, notional), sellerFee)
	bought, sold := add(buyer.position, size), sub(seller.position, size)
	fees, volume := add(add(v.fees, buyerFee), sellerFee), add(v.volume, size)
	if overflow < 0 {
		return kernel.ErrOverflow
	}
	if buyerCash < 0 {
		return errFunds
	}
	buyer.cash, buyer.position, seller.cash, seller.position, v.fees, v.volume = buyerCash, bought, sellerCash, sold, fees, volume
	return nil
}

// Fees are positive, so rounding away from zero is rounding up.
func fillUdecimal(v *venue[udecimal.Decimal, udecimal.Decimal, udecimal.Decimal], t *trade[udecimal.Decimal, udecimal.Decimal]) error {
	if t.takerBuys && t.limit.LessThan(t.price) || !t.takerBuys && t.price.LessThan(t.limit) {
		return errLimit
	}
	buyer, seller, buyerRate, sellerRate := parties(v, t)
	size := t.wanted
	if t.resting.LessThan(size) {
		size = t.resting
	}
	notional := t.price.Mul(size).RoundBank(cashScale)
	buyerFee := notional.Mul(buyerRate).RoundAwayFromZero(cashScale)
	sellerFee := notional.Mul(sellerRate).RoundAwayFromZero(cashScale)
	buyerCash := buyer.cash.Sub(notional).Sub(buyerFee)
	if buyerCash.IsNeg() {
		return errFunds
	}
	buyer.cash, buyer.position = buyerCash, buyer.position.Add(size)
	seller.cash, seller.position = seller.cash.Add(notional).Sub(sellerFee), seller.position.Sub(size)
	v.fees, v.volume = v.fees.Add(buyerFee).Add(sellerFee), v.volume.Add(size)
	return nil
}

// RoundCeil returns an exact product at its own, longer scale. That would spread to the
// balances and make every later sum rescale, so Truncate takes the zeros off.
func fillShopspring(v *venue[shopspring.Decimal, shopspring.Decimal, shopspring.Decimal], t *trade[shopspring.Decimal, shopspring.Decimal]) error {
	if t.takerBuys && t.limit.LessThan(t.price) || !t.takerBuys && t.price.LessThan(t.limit) {
		return errLimit
	}
	buyer, seller, buyerRate, sellerRate := parties(v, t)
	size := shopspring.Min(t.wanted, t.resting)
	notional := t.price.Mul(size).RoundBank(cashScale)
	buyerFee := notional.Mul(buyerRate).RoundCeil(cashScale).Truncate(cashScale)
	sellerFee := notional.Mul(sellerRate).RoundCeil(cashScale).Truncate(cashScale)
	buyerCash := buyer.cash.Sub(notional).Sub(buyerFee)
	if buyerCash.IsNegative() {
		return errFunds
	}
	buyer.cash, buyer.position = buyerCash, buyer.position.Add(size)
	seller.cash, seller.position = seller.cash.Add(notional).Sub(sellerFee), seller.position.Sub(size)
	v.fees, v.volume = v.fees.Add(buyerFee).Add(sellerFee), v.volume.Add(size)
	return nil
}
