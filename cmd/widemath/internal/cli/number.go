package cli

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The limits of a number. They keep a cell such as 1e-99999999 from taking all memory.
const (
	maxScale     = int(fixed.MaxScale)
	mostDecimals = 1100 // any float64, written out, has fewer
	mostBits     = 256
	mostDigits   = 78 // of a whole number of that many bits
)

var (
	errTooLarge = fmt.Errorf("%w: it or an operand needs more than %d bits", kernel.ErrOverflow, mostBits)
	errTooFine  = fmt.Errorf("a value has more than %d decimals: pass --scale to round the result", maxScale)
	errTooLong  = fmt.Errorf("a value has more than %d decimals: shorten it first with widemath round", mostDecimals)
)

// parseOperand reads plain text. It keeps every decimal, but for zeros past the 38th.
// Other digits there are taken only if the result will be rounded.
func parseOperand(plain string, rounded bool) (query.Number, error) {
	unsigned, negative := digits.Sign(plain)
	whole, fraction, exponent, _ := digits.Scientific(unsigned)
	text := strings.TrimLeft(whole+fraction, "0")
	scale := len(fraction) - exponent
	if text == "" {
		return query.Number{Units: new(big.Int), Scale: min(max(scale, 0), maxScale)}, nil
	}
	for ; scale > maxScale && strings.HasSuffix(text, "0"); scale-- {
		text = text[:len(text)-1]
	}
	switch {
	case len(text)-scale > mostDigits:
		return query.Number{}, errTooLarge
	case scale > maxScale && !rounded:
		return query.Number{}, errTooFine
	case scale > mostDecimals:
		return query.Number{}, errTooLong
	}
	units := parseDigits(text)
	if negative {
		units.Neg(units)
	}
	x := query.Number{Units: units, Scale: scale}.At(max(scale, 0))
	if x.Units.BitLen() > mostBits && x.At(0).Units.BitLen() > mostBits {
		return query.Number{}, errTooLarge
	}
	return x, nil
}

// parseDigits goes by package wide where it can, as that is several times quicker.
func parseDigits(text string) *big.Int {
	x, err := wide.ParseUint256(text)
	if err == nil {
		return x.Big()
	}
	z, _ := new(big.Int).SetString(text, 10) // they are all digits
	return z
}

// fits reports whether the units of x fit 256 bits, signed or not.
func fits(x query.Number) bool {
	if x.Units.Sign() >= 0 {
		return x.Units.BitLen() <= mostBits
	}
	return x.Units.BitLen() < mostBits || new(big.Int).Not(x.Units).BitLen() < mostBits
}
