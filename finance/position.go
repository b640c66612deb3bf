package finance

import (
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A Position is a holding in a perpetual future. Base has scale 9. Prices and every
// other amount have the quote's scale, whichever that is.
type Position struct {
	Base       int64 // negative for a short
	QuoteEntry int64 // negative for a long, which has paid it
}

var (
	nano128  = wide.Int128From64(nano)
	errPrice = domain("a negative price or margin rate")
)

// Steps are in 128 bits, so that only a result can overflow.
type steps struct{ formula[wide.Int128] }

func (f *steps) pnl(p Position, mark int64, r kernel.Rounding) wide.Int128 {
	value := f.do(wide.Int128From64(p.Base).MulDiv(f.positive(mark), nano128, r))
	return value.WrappingAdd(wide.Int128From64(p.QuoteEntry)) // below 2⁹⁸
}

func (f *steps) notional(p Position, price int64, r kernel.Rounding) wide.Int128 {
	return f.do(f.do(wide.Int128From64(p.Base).Abs()).MulDiv(f.positive(price), nano128, r))
}

func (f *steps) margin(p Position, price, rateBPS int64, r kernel.Rounding) wide.Int128 {
	rate := f.positive(rateBPS)
	return f.do(f.notional(p, price, r).MulDiv(rate, wide.Int128From64(bps), r))
}

func (f *steps) positive(x int64) wide.Int128 {
	if x < 0 {
		f.do(wide.Int128{}, errPrice)
	}
	return wide.Int128From64(x)
}

func (f *steps) narrow(x wide.Int128) (int64, error) {
	if f.err != nil {
		return 0, f.err
	}
	return wide.Convert[int64](x)
}

// PnL returns base·mark/10⁹, rounded by r, plus the entry. Here and below, a negative
// price or rate is a [kernel.ErrDomain].
func (p Position) PnL(mark int64, r kernel.Rounding) (int64, error) {
	var f steps
	return f.narrow(f.pnl(p, mark, r))
}

// Notional returns |base|·price/10⁹, rounded by r.
func (p Position) Notional(price int64, r kernel.Rounding) (int64, error) {
	var f steps
	return f.narrow(f.notional(p, price, r))
}

// Margin returns the [Position.Notional] times a rate in basis points, rounded by r.
func (p Position) Margin(price, rateBPS int64, r kernel.Rounding) (int64, error) {
	var f steps
	return f.narrow(f.margin(p, price, rateBPS, r))
}

// Liquidatable reports whether collateral + PnL − maintenance margin ≤ 0.
func (p Position) Liquidatable(collateral, mark, maintenanceBPS int64, r kernel.Rounding) (bool, error) {
	var f steps
	margin := f.margin(p, mark, maintenanceBPS, r)
	equity := f.pnl(p, mark, r).WrappingAdd(wide.Int128From64(collateral))
	return f.err == nil && equity.Cmp(margin) <= 0, f.err
}

// Funding is the sum of the rates that each side of a market has had to pay, at scale 9.
type Funding struct{ Long, Short wide.Int128 }

// Accrue adds one period. At a positive rate longs pay and shorts receive. A market
// whose sides get unequal rates adds to the two fields itself.
func (u *Funding) Accrue(rate wide.Int128) error {
	var f steps
	next := Funding{f.do(u.Long.Add(rate)), f.do(u.Short.Sub(rate))}
	if f.err == nil {
		*u = next
	}
	return f.err
}

// Checkpoint returns the sum of p's side, to be kept when p opens or settles.
func (u *Funding) Checkpoint(p Position) wide.Int128 {
	if p.Base < 0 {
		return u.Short
	}
	return u.Long
}

// Payment returns what p must pay for the time since its checkpoint: its
// [Position.Notional] times the change in its side's sum, rounded by r. A negative
// payment is received.
func (u *Funding) Payment(p Position, checkpoint wide.Int128, price int64, r kernel.Rounding) (int64, error) {
	var f steps
	notional := f.notional(p, price, r)
	return f.narrow(f.do(notional.MulDiv(f.do(u.Checkpoint(p).Sub(checkpoint)), nano128, r)))
}
