package cli

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/internal/formula"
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

// A decimal is a number of any size: units × 10^−scale.
type decimal struct {
	units *big.Int
	scale int
}

// parseDecimal reads plain text. It keeps every decimal, but for zeros past the 38th.
// Other digits there are taken only if the result will be rounded.
func parseDecimal(plain string, rounded bool) (decimal, error) {
	unsigned, negative := digits.Sign(plain)
	whole, fraction, exponent, _ := digits.Scientific(unsigned)
	text := strings.TrimLeft(whole+fraction, "0")
	scale := len(fraction) - exponent
	if text == "" {
		return decimal{units: new(big.Int), scale: min(max(scale, 0), maxScale)}, nil
	}
	for ; scale > maxScale && strings.HasSuffix(text, "0"); scale-- {
		text = text[:len(text)-1]
	}
	switch {
	case len(text)-scale > mostDigits:
		return decimal{}, errTooLarge
	case scale > maxScale && !rounded:
		return decimal{}, errTooFine
	case scale > mostDecimals:
		return decimal{}, errTooLong
	}
	units := parseDigits(text)
	if negative {
		units.Neg(units)
	}
	x := decimal{units: units, scale: scale}.at(max(scale, 0))
	if x.units.BitLen() > mostBits && x.at(0).units.BitLen() > mostBits {
		return decimal{}, errTooLarge
	}
	return x, nil
}

// parseDigits and formatDigits go by package wide where they can, as it is several times quicker.
func parseDigits(text string) *big.Int {
	x, err := wide.ParseUint256(text)
	if err == nil {
		return x.Big()
	}
	z, _ := new(big.Int).SetString(text, 10) // they are all digits
	return z
}

func formatDigits(x *big.Int) string {
	small, err := wide.FromBig[wide.Int256](x)
	if err == nil {
		return small.Magnitude().String()
	}
	return strings.TrimPrefix(x.String(), "-")
}

func pow10(n int) *big.Int {
	if n < len(digits.Pow10) {
		return new(big.Int).SetUint64(digits.Pow10[n])
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// at returns x at another scale, dropping any digits past it.
func (x decimal) at(scale int) decimal {
	switch {
	case scale > x.scale:
		return decimal{units: new(big.Int).Mul(x.units, pow10(scale-x.scale)), scale: scale}
	case scale < x.scale:
		return decimal{units: new(big.Int).Quo(x.units, pow10(x.scale-scale)), scale: scale}
	}
	return x
}

// trimmed drops the zeros at the end of x, down to this scale.
func (x decimal) trimmed(least int) decimal {
	text := formatDigits(x.units)
	zeros := len(text) - len(strings.TrimRight(text, "0"))
	if x.units.Sign() == 0 {
		zeros = x.scale
	}
	return x.at(max(x.scale-zeros, least))
}

// add adds y to x, which must own its units or have none.
func (x *decimal) add(y decimal) {
	if x.units == nil {
		x.units = new(big.Int)
	}
	*x = x.at(max(x.scale, y.scale))
	x.units.Add(x.units, y.at(x.scale).units)
}

func (x decimal) round(scale int, r kernel.Rounding) (decimal, error) {
	units, err := formula.Round(new(big.Rat).SetFrac(x.units, pow10(x.scale)), scale, r)
	return decimal{units: units, scale: scale}, err
}

// sqrt returns the root of x, rounded once.
func (x decimal) sqrt(scale int, r kernel.Rounding) (decimal, error) {
	if x.units.Sign() < 0 {
		return decimal{}, fmt.Errorf("%w: the root of a negative number", kernel.ErrDomain)
	}
	// The root to at least one digit more than is kept, and then a 1 if any others follow,
	// rounds as the true root does.
	finer := max(scale+1, (x.scale+1)/2)
	square := x.at(2 * finer).units
	root := new(big.Int).Sqrt(square)
	follows := square.Cmp(new(big.Int).Mul(root, root))
	z := decimal{units: root, scale: finer}.at(finer + 1)
	z.units.Add(z.units, big.NewInt(int64(follows)))
	return z.round(scale, r)
}

// fits reports whether the units of x fit 256 bits, signed or not.
func (x decimal) fits() bool {
	if x.units.Sign() >= 0 {
		return x.units.BitLen() <= mostBits
	}
	return x.units.BitLen() < mostBits || new(big.Int).Not(x.units).BitLen() < mostBits
}

// setInt128 is x.Big with no allocation.
func setInt128(z *big.Int, x wide.Int128) *big.Int {
	var bytes [16]byte
	magnitude := x.Magnitude()
	binary.BigEndian.PutUint64(bytes[:], magnitude.Hi)
	binary.BigEndian.PutUint64(bytes[8:], magnitude.Lo)
	z.SetBytes(bytes[:])
	if x.Sign() < 0 {
		z.Neg(z)
	}
	return z
}

func (x decimal) appendText(b []byte) []byte {
	if x.units.Sign() < 0 {
		b = append(b, '-')
	}
	text := formatDigits(x.units)
	text = strings.Repeat("0", max(x.scale+1-len(text), 0)) + text
	point := len(text) - x.scale
	b = append(b, text[:point]...)
	if x.scale > 0 {
		b = append(append(b, '.'), text[point:]...)
	}
	return b
}

// String writes x with all of its decimals.
func (x decimal) String() string { return string(x.appendText(nil)) }
