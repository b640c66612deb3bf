package finance

import (
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

var errRate = domain("a rate below 0 or above 100%")

// Proportion returns amount·part/total, rounded by r. A part below zero or above the
// total is a [kernel.ErrDomain], so the result is never larger than the amount.
func Proportion[T fixed.Integer](amount, part, total T, r kernel.Rounding) (T, error) {
	num, den := whole(part), whole(total)
	if num.Sign() < 0 || num.Cmp(den) > 0 && !den.IsZero() {
		return *new(T), errRate
	}
	x, err := whole(amount).MulDiv(num, den, r)
	return x.Units(), err
}

// SplitFee takes the [Proportion] rate/base of an amount as a fee, so that fee + net is
// the amount. [kernel.Ceil] favours whoever collects the fee.
func SplitFee[T fixed.Integer](amount, rate, base T, r kernel.Rounding) (fee, net T, err error) {
	if fee, err = Proportion(amount, rate, base, r); err != nil {
		return fee, net, err
	}
	rest, err := whole(amount).Sub(whole(fee))
	return fee, rest.Units(), err
}
