package main

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// book.go trades one instrument, whose scales are in its types. This file has the same fill
// for a venue that lists many, and reads their scales from its configuration.

//go:embed instruments.json
var configuration []byte

type (
	amount = fixed.Decimal[int64]       // a price, a size or a rate
	money  = fixed.Decimal[wide.Int128] // at 18 decimals, 64 bits would hold less than 10
)

// An instrument's prices have the scale of its tick, and its sizes that of its lot.
type instrument struct {
	Symbol               string
	Tick, Lot            amount
	CashScale            fixed.Scale
	TakerRate, MakerRate amount // a negative rate is a rebate
}

// readInstruments returns the instruments of a configuration by their symbols.
func readInstruments(data []byte) (map[string]*instrument, error) {
	var list []*instrument
	if err := json.Unmarshal(data, &list); err != nil {
		return nil, err
	}
	bySymbol := map[string]*instrument{}
	for _, in := range list {
		if in.Tick.Sign() <= 0 || in.Lot.Sign() <= 0 || in.CashScale > fixed.MaxScale {
			return nil, fmt.Errorf("%s needs a tick and a lot above 0, and a cash scale of at most %d", in.Symbol, fixed.MaxScale)
		}
		bySymbol[in.Symbol] = in
	}
	return bySymbol, nil
}

var (
	errTick = errors.New("the price is not a positive multiple of the tick")
	errLot  = errors.New("the size is not a positive multiple of the lot")
)

// admit reads an order's price and size as they come off the wire. It rounds neither.
func (in *instrument) admit(priceText, sizeText []byte) (price, size amount, err error) {
	if price, err = readMultiple(priceText, in.Tick, errTick); err == nil {
		size, err = readMultiple(sizeText, in.Lot, errLot)
	}
	return price, size, err
}

// readMultiple reads text at the scale of a step, and returns refusal if it is off the steps.
func readMultiple(text []byte, step amount, refusal error) (amount, error) {
	x, err := fixed.ParseBytes[int64](text, step.Scale(), kernel.Exact)
	if err != nil {
		return amount{}, err
	}
	if left, err := x.Rem(step); err != nil || !left.IsZero() || x.Sign() <= 0 {
		return amount{}, refusal
	}
	return x, nil
}

// A holding is what one party has of an instrument and of its currency.
type holding struct {
	cash     money
	position amount
}

// newHolding returns an empty holding. Its zeros have the instrument's scales, so that Add
// and Sub refuse an amount at any other.
func (in *instrument) newHolding() holding {
	cash, _ := fixed.New(wide.Int128{}, in.CashScale) // readInstruments has checked the scale
	position, _ := fixed.New(int64(0), in.Lot.Scale())
	return holding{cash: cash, position: position}
}

// fill settles one trade among three distinct holdings, wholly or not at all. MulTo takes
// 64-bit operands to 128-bit cash with one rounding. It allocates nothing.
func (in *instrument) fill(taker, maker, venue *holding, s side, price, size amount) (err error) {
	cash, units := kernel.Catch[money](&err), kernel.Catch[amount](&err)
	bought := units(size.MulInt(int64(s))) // by the taker: negative for a sale
	paid := cash(fixed.MulTo[wide.Int128](price, bought, in.CashScale, kernel.HalfEven))
	notional := cash(paid.Abs())
	takerFee := cash(fixed.MulTo[wide.Int128](notional, in.TakerRate, in.CashScale, kernel.Ceil))
	makerFee := cash(fixed.MulTo[wide.Int128](notional, in.MakerRate, in.CashScale, kernel.Ceil))

	t := holding{cash: cash(cash(taker.cash.Sub(paid)).Sub(takerFee)), position: units(taker.position.Add(bought))}
	m := holding{cash: cash(cash(maker.cash.Add(paid)).Sub(makerFee)), position: units(maker.position.Sub(bought))}
	fees := cash(cash(venue.cash.Add(takerFee)).Add(makerFee))
	if err != nil {
		return err
	}
	*taker, *maker, venue.cash = t, m, fees
	return nil
}
