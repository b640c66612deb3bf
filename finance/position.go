package finance

import (
	"errors"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A Position is a holding in a perpetual future. Base has scale 9. Prices and every
// other amount have the quote's scale, whichever that is. A negative price or margin rate
// is a [kernel.ErrDomain].
type Position struct {
	Base       int64 // negative for a short
	QuoteEntry int64 // negative for a long, which has paid it
}

var errPrice = domain("a negative price or margin rate")

// steps works out a formula in 256 bits, where no step can overflow but one that makes the
// result overflow. Under Exact a step is truncated, and that is reported last, because an
// overflow of the result comes first.
type steps struct {
	formula[wide.Int256]
	r       kernel.Rounding
	inexact bool
}

// mulDiv returns a·b/d, rounded.
func (f *steps) mulDiv(a, b wide.Int256, d int64) wide.Int256 {
	if isWord(a) && isWord(b) { // nearly always, and quicker
		if q, err := kernel.MulDivInt(int64(a.W0), int64(b.W0), d, f.r); err == nil {
			return wide.Int256From64(q)
		}
	}
	q, err := a.MulDiv(b, wide.Int256From64(d), f.r)
	if f.r == kernel.Exact && errors.Is(err, kernel.ErrInexact) {
		f.inexact = true
		q, err = a.MulDiv(b, wide.Int256From64(d), kernel.Trunc)
	}
	return f.do(q, err)
}

// isWord reports whether an int64 holds x.
func isWord(x wide.Int256) bool {
	sign := uint64(int64(x.W0) >> 63)
	return x.W1 == sign && x.W2 == sign && uint64(x.W3) == sign
}

func (f *steps) positive(x int64) wide.Int256 {
	if x < 0 {
		f.fail(errPrice)
	}
	return wide.Int256From64(x)
}

// size returns |base|.
func (p Position) size() wide.Int256 {
	return wide.Int256{W0: uint64(max(p.Base, -p.Base))} // the least int64 reads as 2⁶³
}

// fineNotional returns |base|·price, the notional with nine more decimals.
func (f *steps) fineNotional(p Position, price int64) wide.Int256 {
	return p.size().WrappingMul(f.positive(price)) // below 2¹²⁶
}

func (f *steps) notional(p Position, price int64) wide.Int256 {
	return f.mulDiv(p.size(), f.positive(price), nano)
}

func (f *steps) pnl(p Position, mark int64) wide.Int256 {
	value := f.mulDiv(wide.Int256From64(p.Base), f.positive(mark), nano)
	return value.WrappingAdd(wide.Int256From64(p.QuoteEntry)) // below 2⁹⁸
}

func (f *steps) margin(p Position, price, rateBPS int64) wide.Int256 {
	return f.mulDiv(f.notional(p, price), f.positive(rateBPS), bps)
}

// finish returns the first of the formula's errors.
func (f *steps) finish() error {
	if f.inexact {
		f.fail(kernel.ErrInexact)
	}
	return f.err
}

// narrow returns the formula's result.
func (f *steps) narrow(x wide.Int256) (int64, error) {
	result, err := wide.Convert[int64](x)
	f.fail(err)
	if err := f.finish(); err != nil {
		return 0, err
	}
	return result, nil
}

// PnL returns base·mark/10⁹, rounded by r, plus the entry.
func (p Position) PnL(mark int64, r kernel.Rounding) (int64, error) {
	f := steps{r: r}
	return f.narrow(f.pnl(p, mark))
}

// Notional returns |base|·price/10⁹, rounded by r.
func (p Position) Notional(price int64, r kernel.Rounding) (int64, error) {
	f := steps{r: r}
	return f.narrow(f.notional(p, price))
}

// Margin returns the [Position.Notional] times a rate in basis points. As on chain it rounds
// twice, by r: the notional, and then the product. [Position.MarginPrecise] rounds once.
func (p Position) Margin(price, rateBPS int64, r kernel.Rounding) (int64, error) {
	f := steps{r: r}
	return f.narrow(f.margin(p, price, rateBPS))
}

// MarginPrecise returns |base|·price·rateBPS/10¹³, rounded once by r.
func (p Position) MarginPrecise(price, rateBPS int64, r kernel.Rounding) (int64, error) {
	f := steps{r: r}
	return f.narrow(f.mulDiv(f.fineNotional(p, price), f.positive(rateBPS), nano*bps))
}

// Liquidatable reports whether collateral + PnL − maintenance margin ≤ 0. The last two are
// rounded first, as [Position.PnL] and [Position.Margin] round them.
func (p Position) Liquidatable(collateral, mark, maintenanceBPS int64, r kernel.Rounding) (bool, error) {
	f := steps{r: r}
	margin := f.margin(p, mark, maintenanceBPS)
	equity := f.pnl(p, mark).WrappingAdd(wide.Int256From64(collateral))
	if err := f.finish(); err != nil {
		return false, err
	}
	return equity.Cmp(margin) <= 0, nil
}

// Funding is the sum of the rates that each side of a market has had to pay, at scale 9.
type Funding struct{ Long, Short wide.Int128 }

// Accrue adds one period. At a positive rate longs pay and shorts receive. A market
// whose sides get unequal rates adds to the two fields itself.
func (u *Funding) Accrue(rate wide.Int128) error {
	var f formula[wide.Int128]
	next := Funding{Long: f.do(u.Long.Add(rate)), Short: f.do(u.Short.Sub(rate))}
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

// since returns the change in the sum of p's side, which may need 129 bits.
func (u *Funding) since(p Position, checkpoint wide.Int128) wide.Int256 {
	now, _ := wide.Convert[wide.Int256](u.Checkpoint(p))
	then, _ := wide.Convert[wide.Int256](checkpoint)
	return now.WrappingSub(then)
}

// Payment returns what p must pay for the time since its checkpoint: its
// [Position.Notional] times the change in its side's sum. A negative payment is received.
//
// As on chain it rounds twice, by r: the notional, and then the product. So [kernel.Ceil]
// can pay a receiver more than it is due. [Funding.PaymentPrecise] rounds once.
func (u *Funding) Payment(p Position, checkpoint wide.Int128, price int64, r kernel.Rounding) (int64, error) {
	f := steps{r: r}
	return f.narrow(f.mulDiv(f.notional(p, price), u.since(p, checkpoint), nano))
}

// PaymentPrecise is [Funding.Payment] rounded once: |base|·price·change/10¹⁸. Under
// [kernel.Ceil] no payer pays less than its exact amount, and no receiver gets more.
func (u *Funding) PaymentPrecise(p Position, checkpoint wide.Int128, price int64, r kernel.Rounding) (int64, error) {
	f := steps{r: r}
	return f.narrow(f.mulDiv(f.fineNotional(p, price), u.since(p, checkpoint), nano*nano))
}
