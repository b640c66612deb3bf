package cli

import (
	"bytes"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/wide"
)

// An operand makes a column, which has one scale, of numbers that each have their own.
type operand struct {
	scale   fixed.Scale
	mixed   bool          // some numbers have fewer decimals
	unfit   []int         // the rows that the column does not hold
	aligned []wide.Int256 // its units, unless the block's will do
	valid   bitmap
}

func (x *operand) load(n *table.Numbers) column.Column {
	x.unfit = x.unfit[:0]
	x.mixed = len(n.Long) > 0 || len(n.Scales) == 0 || bytes.Count(n.Scales, n.Scales[:1]) < len(n.Scales)
	if !x.mixed { // as is usual
		x.scale = fixed.Scale(n.Scales[0])
		return column.Of(n.Units, x.scale)
	}
	x.aligned = resized(x.aligned, len(n.Units))
	for i, units := range n.Units {
		sign := units.Hi >> 63
		x.aligned[i] = wide.Int256{W0: units.Lo, W1: uint64(units.Hi), W2: uint64(sign), W3: sign}
	}
	for i, plain := range n.Long {
		long, err := fixed.ParseExact[wide.Int256](plain)
		if err != nil {
			x.unfit = append(x.unfit, i)
			continue
		}
		x.aligned[i], n.Scales[i] = long.Units(), uint8(long.Scale())
	}
	x.scale = 0
	for _, scale := range n.Scales {
		x.scale = max(x.scale, fixed.Scale(scale))
	}
	for i, scale := range n.Scales {
		if fixed.Scale(scale) != x.scale && !shiftLeft(&x.aligned[i], int(x.scale)-int(scale)) {
			x.unfit = append(x.unfit, i)
		}
	}
	return column.OfWide(x.aligned, x.scale)
}

// validity returns the rows that are not null.
func (x *operand) validity(null []bool) bitmap {
	x.valid = resized(x.valid, (len(null)+7)/8)
	for i := range x.valid {
		x.valid[i] = 0xff
	}
	for i := range null {
		if null[i] {
			x.valid.remove(i)
		}
	}
	return x.valid
}

// shiftLeft multiplies x by 10^places, and reports whether that fits.
func shiftLeft(x *wide.Int256, places int) bool {
	const safeDigits = 9 // 10⁹ < 2³⁰, so an int32 times that fits an int64
	if small, ok := asInt64(*x); ok && small == int64(int32(small)) && places <= safeDigits {
		*x = wide.Int256From64(small * int64(digits.Pow10[places]))
		return true
	}
	power, _ := wide.Pow10[wide.Int256](places) // at most 10³⁸
	product, err := x.Mul(power)
	*x = product
	return err == nil
}
