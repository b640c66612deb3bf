package query

import (
	"math/big"
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/wide"
)

// A Number is a decimal of any size: Units × 10^−Scale. It is null if Units is nil.
type Number struct {
	Units *big.Int
	Scale int
}

// NumberOf returns x as a Number.
func NumberOf(x fixed.Decimal[wide.Int256]) Number {
	return Number{Units: x.Units().Big(), Scale: int(x.Scale())}
}

// At returns x at another scale, dropping any digits past it.
func (x Number) At(scale int) Number {
	switch {
	case scale > x.Scale:
		return Number{Units: new(big.Int).Mul(x.Units, pow10(scale-x.Scale)), Scale: scale}
	case scale < x.Scale:
		return Number{Units: new(big.Int).Quo(x.Units, pow10(x.Scale-scale)), Scale: scale}
	}
	return x
}

func pow10(n int) *big.Int {
	if n < len(digits.Pow10) {
		return new(big.Int).SetUint64(digits.Pow10[n])
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// Add adds y to x, at the finer of their scales. A null counts as zero. x must own its units.
func (x *Number) Add(y Number) {
	if x.Units == nil {
		x.Units = new(big.Int)
	}
	if y.Units == nil {
		return
	}
	*x = x.At(max(x.Scale, y.Scale))
	x.Units.Add(x.Units, y.At(x.Scale).Units)
}

// trimmed drops the zeros at the end of x, down to the scale least.
func (x Number) trimmed(least int) Number {
	text := x.digits()
	zeros := len(text) - len(strings.TrimRight(text, "0"))
	if x.Units.Sign() == 0 {
		zeros = x.Scale
	}
	return x.At(max(x.Scale-zeros, least))
}

// digits returns the magnitude of the units. Package wide writes it several times quicker.
func (x Number) digits() string {
	small, err := wide.FromBig[wide.Int256](x.Units)
	if err == nil {
		return small.Magnitude().String()
	}
	return strings.TrimPrefix(x.Units.String(), "-")
}

// String writes x with all of its decimals, and a null as nothing.
func (x Number) String() string {
	if x.Units == nil {
		return ""
	}
	text := x.digits()
	text = strings.Repeat("0", max(x.Scale+1-len(text), 0)) + text
	if x.Scale > 0 {
		point := len(text) - x.Scale
		text = text[:point] + "." + text[point:]
	}
	if x.Units.Sign() < 0 {
		return "-" + text
	}
	return text
}
