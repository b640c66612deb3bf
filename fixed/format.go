package fixed

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"unsafe"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// String returns x in plain notation with exactly Scale fraction digits. Zero has no
// sign.
func (x Decimal[T]) String() string {
	if abs, negative, ok := x.short(); ok {
		high, low := shortDigits(abs, x.scale) // first, so that the allocation hides their latency
		text := writeShort(new([15]byte), high, low, negative, x.scale)
		return unsafe.String(&text[0], len(text))
	}
	var buf [84]byte
	return string(x.appendLong(buf[:0]))
}

// AppendText appends what String returns, and allocates only if b is too small. It
// never fails.
func (x Decimal[T]) AppendText(b []byte) ([]byte, error) {
	if abs, negative, ok := x.short(); ok {
		high, low := shortDigits(abs, x.scale)
		return append(b, writeShort(new([15]byte), high, low, negative, x.scale)...), nil
	}
	return x.appendLong(b), nil
}

// short reports whether x is one word, and takes at most 15 bytes to write. The
// allocator has its quickest path for less than 16.
func (x Decimal[T]) short() (abs uint64, negative, ok bool) {
	abs = *(*uint64)(unsafe.Pointer(&x))
	if negative = int64(abs) < 0 && is[int64, T](); negative {
		abs = -abs
	}
	return abs, negative, unsafe.Sizeof(x.units) == 8 && abs < 1e13 && x.scale < 13
}

// reciprocals holds ⌈2⁶⁴·8^s/10^s⌉. For x < 2⁴⁷ and s < 14 it overstates x/10^s by
// under 2⁻¹⁷·8⁻ˢ < 10⁻ˢ, which is too little to change the floor.
var reciprocals = func() (all [16]uint64) {
	for s := 1; s < len(all); s++ {
		all[s], _ = bits.Div64(1<<(3*s), digits.Pow10[s]-1, digits.Pow10[s])
	}
	return all
}()

// shortDigits returns sixteen digits, with a zero where the point goes.
func shortDigits(abs uint64, scale Scale) (high, low uint64) {
	if scale > 0 {
		whole, _ := bits.Mul64(abs, reciprocals[scale&15])
		abs += whole >> (3 * scale & 63) * 9 * digits.Pow10[scale&15]
	}
	return digits.Eight(abs / 1e8), digits.Eight(abs % 1e8)
}

func writeShort(buf *[15]byte, high, low uint64, negative bool, scale Scale) []byte {
	binary.LittleEndian.PutUint64(buf[:], high>>8)
	binary.LittleEndian.PutUint64(buf[7:], low)
	const zeros = 0x3030303030303030
	i := bits.TrailingZeros64(high^zeros)/8 - 1
	if i == 7 {
		i += bits.TrailingZeros64(low^zeros|1<<56) / 8
	}
	if scale > 0 {
		point := 14 - int(scale)
		buf[point], i = '.', min(i, point-1)
	}
	if negative {
		i--
		buf[i] = '-'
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
