package finance

import (
	"math"
	"testing"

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
