package finance

import (
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A Rate is a ratio in a lending market. Results have the scale [fixed.RAY], and round
// half-up. An argument may have any scale at which it is exact in 27 decimals.
type Rate = fixed.Decimal[wide.Uint256]

type rates struct{ formula[Rate] }

func (f *rates) ray(x Rate) Rate { return f.do(x.Rescale(fixed.RAY, kernel.Exact)) }

func count(n uint64) Rate { return whole(wide.Uint256From64(n)) }

// Utilization returns borrowed/supplied, or 0 if nothing is supplied.
func Utilization(borrowed, supplied wide.Uint256) (Rate, error) {
	if supplied.IsZero() {
		return fixed.New(supplied, fixed.RAY)
	}
	return whole(borrowed).Div(whole(supplied), fixed.RAY, kernel.HalfUp)
}

// A Kink is a point of a [RateCurve].
type Kink struct{ Utilization, Rate Rate }

// A RateCurve is a borrow rate that is linear between kinks, and flat before the first
// and after the last.
type RateCurve []Kink

var errCurve = domain("a rate curve needs kinks, in order of rising utilization")

// At returns the rate at a utilization, rounded once. A curve that is empty or out of
// order is a [kernel.ErrDomain].
func (c RateCurve) At(utilization Rate) (Rate, error) {
	if len(c) == 0 {
		return Rate{}, errCurve
	}
	for i := 1; i < len(c); i++ {
		if c[i-1].Utilization.Cmp(c[i].Utilization) >= 0 {
			return Rate{}, errCurve
		}
	}
	var f rates
	u, rate := f.ray(utilization), f.ray(c[0].Rate)
	for i := 1; i < len(c); i++ {
		left, right := f.ray(c[i-1].Utilization), f.ray(c[i].Utilization)
		if u.Cmp(left) <= 0 {
			continue
		}
		// Rising from the lower end keeps every term positive, and ties going up.
		at, low, high := u.Min(right), f.ray(c[i-1].Rate), f.ray(c[i].Rate)
		run := f.do(at.Sub(left))
		if low.Cmp(high) > 0 {
			run, low, high = f.do(right.Sub(at)), high, low
		}
		rate = f.do(low.Add(f.do(f.do(high.Sub(low)).MulDiv(run, f.do(right.Sub(left)), kernel.HalfUp))))
	}
	return f.result(rate)
}

// CompoundFactor returns the growth over elapsed periods at a rate per period, as it is
// computed on chain: the series of eˣ up to x⁵/5!, for x = rate·elapsed, with each power
// and each term rounded. It falls short as x grows; [fixed.Decimal.Exp] does not.
func CompoundFactor(rate Rate, elapsed uint64) (Rate, error) {
	var f rates
	x := f.do(rate.Mul(count(elapsed), fixed.RAY, kernel.Trunc))
	factor, power := f.do(f.ray(count(1)).Add(x)), x
	for _, factorial := range [...]uint64{2, 6, 24} {
		power = f.do(power.Mul(x, fixed.RAY, kernel.HalfUp))
		factor = f.do(factor.Add(f.do(power.Div(count(factorial), fixed.RAY, kernel.HalfUp))))
	}
	factor = f.do(factor.Add(f.do(fifthTerm(power, x))))
	if rate.Scale() > fixed.RAY { // checked last, because an overflow comes first
		f.ray(rate)
	}
	return f.result(factor)
}

var ray, _ = wide.Pow10[wide.Uint256](int(fixed.RAY))

// fifthTerm returns half-up(p₅/5!) for p₅ = half-up(p₄·x), without forming p₅. That is the
// one power that can overflow while the factor fits: a lower one overflows only for an x
// above 120, and the next term is then larger than it.
//
// In units, let p₄·x = q·120·RAY + rem. Then p₅ = 120q + half-up(rem/RAY).
func fifthTerm(fourthPower, x Rate) (Rate, error) {
	factorial := wide.Uint256From64(120)
	q, rem, err := fourthPower.Units().MulDivRem(x.Units(), factorial.WrappingMul(ray))
	f := formula[wide.Uint256]{err: err}
	rest := f.do(rem.Div(ray, kernel.HalfUp))
	term := f.do(q.Add(f.do(rest.Div(factorial, kernel.HalfUp))))
	if f.err != nil {
		return Rate{}, f.err
	}
	return fixed.New(term, fixed.RAY)
}
