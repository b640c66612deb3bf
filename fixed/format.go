package fixed

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// String returns x in plain notation with exactly Scale fraction digits. Zero has no
// sign.
func (x Decimal[T]) String() string {
	if size[T]() == 8 && x.scale < 20 {
		var buf shortNumeral
		return string(x.writeShort(&buf))
	}
	var buf [84]byte
	return string(x.appendLong(buf[:0]))
}

// AppendText appends what String returns, and allocates only if b is too small. It
// never fails.
func (x Decimal[T]) AppendText(b []byte) ([]byte, error) {
	if size[T]() == 8 && x.scale < 20 {
		var buf shortNumeral
		return append(b, x.writeShort(&buf)...), nil
	}
	return x.appendLong(b), nil
}

// A shortNumeral has room for 24 digits and a point.
type shortNumeral [25]byte

// writeShort needs units of one word, and a scale below 20.
func (x Decimal[T]) writeShort(buf *shortNumeral) []byte {
	abs, negative := as[uint64](x.units), false
	if v := int64(abs); signed[T]() {
		abs, negative = uint64(max(v, -v)), v < 0
	}
	if x.scale > 0 && abs < 1e18 { // a zero digit makes room for the point
		unit := digits.Pow10[x.scale]
		abs += abs / unit * 9 * unit
	} else if x.scale > 0 {
		return x.appendLong(buf[:0])
	}
	high := abs / 1e8
	digits.Put8(buf[1:], high/1e8)
	digits.Put8(buf[9:], high%1e8)
	digits.Put8(buf[17:], abs%1e8)
	length := bits.Len64(abs) * 1233 >> 12 // ⌊log₁₀ 2^len⌋, which is the count of digits or one less
	if abs >= digits.Pow10[length] {
		length++
	}
	i := len(buf) - max(length, 1)
	if x.scale > 0 {
		point := len(buf) - 1 - int(x.scale)
		buf[point], i = '.', min(i, point-1)
	}
	if buf[i-1] = '-'; negative {
		i--
	}
	return buf[i:]
}

func (x Decimal[T]) appendLong(b []byte) []byte {
	abs, negative := split(x.units)
	return appendDecimal(b, abs, negative, int(x.scale))
}

func appendDecimal(b []byte, abs wide.Uint256, negative bool, scale int) []byte {
	var buf [78]byte
	text, _ := abs.AppendText(buf[:0])
	if negative {
		b = append(b, '-')
	}
	whole := len(text) - scale
	switch {
	case scale == 0:
		return append(b, text...)
	case whole > 0:
		return append(append(append(b, text[:whole]...), '.'), text[whole:]...)
	}
	return append(append(b, "0.00000000000000000000000000000000000000"[:2-whole]...), text...)
}

// Float64 returns the float nearest to x.
func (x Decimal[T]) Float64() float64 {
	f, _ := strconv.ParseFloat(x.String(), 64) // every decimal is in range
	return f
}

// Format implements [fmt.Formatter] for %v, %s, %f and %q, with a width and the flags
// +, -, 0 and space. A precision pads the fraction or rounds it half-even.
func (x Decimal[T]) Format(s fmt.State, verb rune) {
	text := x.String()
	if !strings.ContainsRune("vsfFq", verb) {
		fmt.Fprintf(s, "%%!%c(fixed.Decimal=%s)", verb, text)
		return
	}
	if precision, ok := s.Precision(); ok {
		text = x.withPrecision(precision)
	}
	sign := ""
	switch {
	case text[0] == '-':
		sign, text = "-", text[1:]
	case s.Flag('+') && verb != 'v': // in %+v the plus asks for field names
		sign = "+"
	case s.Flag(' '):
		sign = " "
	}
	width, _ := s.Width()
	switch {
	case verb == 'q':
		text = strconv.Quote(sign + text)
	case s.Flag('0') && !s.Flag('-'):
		text = sign + strings.Repeat("0", max(width-len(sign)-len(text), 0)) + text
	default:
		text = sign + text
	}
	if s.Flag('-') {
		width = -width
	}
	fmt.Fprintf(s, "%*s", width, text)
}

func (x Decimal[T]) withPrecision(precision int) string {
	if precision < int(x.scale) {
		x, _ = x.Rescale(Scale(precision), kernel.HalfEven) // fewer digits always fit
	}
	text := x.String()
	if x.scale == 0 && precision > 0 {
		text += "."
	}
	return text + strings.Repeat("0", precision-int(x.scale))
}
