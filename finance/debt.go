package finance

import (
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

// BaseUnits truncates a written amount to an integer at this many decimals. For a rate
// that is [fixed.Nano]. An amount below zero or past 2⁶⁴−1, before scaling or after,
// is a [kernel.ErrOverflow].
func BaseUnits(amount string, decimals fixed.Scale) (uint64, error) {
	x, err := fixed.Parse[uint64](amount, decimals, kernel.Trunc)
	if err == nil && decimals == 0 { // only here can truncation bring an amount into range
		_, err = fixed.Parse[uint64](amount, 0, kernel.Ceil)
	}
	if err != nil {
		return 0, err
	}
	return x.Units(), nil
}

// InitialExchange returns notional − discount, the amount paid at issue. A negative
// discount is a premium. A result below zero or past 2⁶⁴−1 is a [kernel.ErrOverflow].
func InitialExchange(notional uint64, discount int64) (uint64, error) {
	if discount < 0 {
		return kernel.Add(notional, -uint64(discount))
	}
	return kernel.Sub(notional, uint64(discount))
}
