package fixed

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/internal/inline"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// String returns x in plain notation with exactly Scale fraction digits. Zero has no
// sign.
func (x Decimal[T]) String() string {
	if abs, negative, ok := x.short(); ok {
		buf, n := new([longestShort]byte), textLen(abs, negative, x.scale)
		writeShort(buf[:n], abs, negative, x.scale)
		return unsafe.String(&buf[0], n)
	}
	abs, negative := split(x.units)
	return string(writeLong(new(longText), abs, negative, x.scale))
}

// AppendText appends what String returns, and allocates only if b is too small. It
// never fails.
func (x Decimal[T]) AppendText(b []byte) ([]byte, error) {
	if abs, negative, ok := x.short(); ok {
		start, n := len(b), textLen(abs, negative, x.scale)
		b = slices.Grow(b, n)[:start+n]
		writeShort(b[start:], abs, negative, x.scale)
		return b, nil
	}
	abs, negative := split(x.units)
	return append(b, writeLong(new(longText), abs, negative, x.scale)...), nil
}

// A short decimal has a sign, 13 digits and a point at most. The allocator has its quickest
// path for less than 16 bytes.
const longestShort = 15

// short returns the magnitude and the sign of x, if it is short.
func (x Decimal[T]) short() (abs uint64, negative, ok bool) {
	return inline.Scanned(func() (uint64, bool, bool) {
		low := *at[uint64](&x.units)
		sign := uint64(int64(low) >> 63)
		oneWord := size[T]() == 8 || size[T]() == 16 && at[wide.Uint128](&x.units).Hi == sign
		abs := low ^ sign - sign
		return abs, sign != 0, oneWord && abs < 1e13 && x.scale < 13 && (sign == 0 || signed[T]())
	})
}

// reciprocals holds ⌈2⁶⁴·8^s/10^s⌉. For x < 2⁴⁷ and s < 14 it overstates x/10^s by
// under 2⁻¹⁷·8⁻ˢ < 10⁻ˢ, which is too little to change the floor.
var reciprocals = func() (all [16]uint64) {
	for s := 1; s < len(all); s++ {
		all[s], _ = bits.Div64(1<<(3*s), digits.Pow10[s]-1, digits.Pow10[s])
	}
	return all
}()

// textLen returns the length of a decimal's text.
func textLen(abs uint64, negative bool, scale Scale) int {
	n := max(digits.Count(abs), int(scale)+1)
	if scale > 0 {
		n++
	}
	if negative {
		n++
	}
	return n
}

// writeShort fills text, which has the right length, with a short decimal. It writes digits
// alone, with zeros in the places of the point and the sign, and then puts those in.
func writeShort(text []byte, abs uint64, negative bool, scale Scale) {
	if scale > 0 { // move the whole part up by a digit
		whole, _ := bits.Mul64(abs, reciprocals[scale&15])
		abs += whole >> (3 * scale & 63) * (9 * digits.Pow10[scale&15])
	}
	// The second store of each pair mends what the first wrote past its own digits.
	switch n := uint(len(text)); {
	case n > 8:
		binary.LittleEndian.PutUint64(text, digits.Eight(abs/1e8)>>(8*(16-n)%64))
		digits.Put8(text[n-8:], abs%1e8)
	case n >= 4:
		low := digits.Eight(abs)
		binary.LittleEndian.PutUint32(text, uint32(low>>(8*(8-n)%64)))
		binary.LittleEndian.PutUint32(text[n-4:], uint32(low>>32))
	default:
		low := digits.Eight(abs)
		for i := range n {
			text[i] = byte(low >> (8 * (8 - n + i) % 64))
		}
	}
	if scale > 0 {
		text[len(text)-1-int(scale)] = '.'
	}
	if negative {
		text[0] = '-'
	}
}

// A longText has room for a sign, a point and the 78 digits of 2²⁵⁶.
type longText [80]byte

// writeLong writes any decimal into buf, and returns the part that it has used.
func writeLong(buf *longText, abs wide.Uint256, negative bool, scale Scale) []byte {
	if int(scale) >= len(digits.Pow10) || abs.W3|abs.W2 != 0 || abs.W1 >= digits.Pow10[scale] {
		return appendDecimal(buf[:0], abs, negative, int(scale))
	}

	// Each side of the point fits a word. Digits go in from the right, eight at a time, and each
	// step overwrites the spare zeros of the one before.
	whole, fraction := bits.Div64(abs.W1, abs.W0, digits.Pow10[scale])
	end := len(buf) - int(scale)
	for i := len(buf); i > end; i -= 8 {
		digits.Put8(buf[i-8:], fraction%1e8)
		fraction /= 1e8
	}
	if scale > 0 {
		end--
		buf[end] = '.'
	}
	start := end - 8
	for ; whole >= 1e8; start -= 8 {
		digits.Put8(buf[start:], whole%1e8)
		whole /= 1e8
	}
	digits.Put8(buf[start:], whole)
	start += 8 - digits.Count(whole|1)
	if negative {
		start--
		buf[start] = '-'
	}
	return buf[start:]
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
