package finance

import (
	"math"
	"testing"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

func TestBaseUnits(t *testing.T) {
	of(BaseUnits("10000", 2)).is(t, "1000000")
	of(BaseUnits("100", 2)).is(t, "10000")
	of(BaseUnits("0.02", fixed.Nano)).is(t, "20000000")
	of(BaseUnits("0.29", 2)).is(t, "29")
	of(BaseUnits("0.299", 2)).is(t, "29")
	of(BaseUnits("18446744073709551615", 0)).is(t, "18446744073709551615")
	of(BaseUnits("18446744073709551615.5", 0)).fails(t, kernel.ErrOverflow)
	of(BaseUnits("184467440737095517", 2)).fails(t, kernel.ErrOverflow)
	of(BaseUnits("-0.001", 2)).fails(t, kernel.ErrOverflow)
}

func TestInitialExchange(t *testing.T) {
	of(InitialExchange(1_000_000, 2500)).is(t, "997500")
	of(InitialExchange(1_000_000, -2500)).is(t, "1002500")
	of(InitialExchange(1, math.MinInt64)).is(t, "9223372036854775809")
	of(InitialExchange(5, 6)).fails(t, kernel.ErrOverflow)
	of(InitialExchange(math.MaxUint64, -1)).fails(t, kernel.ErrOverflow)
}
