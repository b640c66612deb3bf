// Package digits holds the text handling that integers and decimals share.
package digits

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"strconv"
)

// Text is a string or its bytes.
type Text interface{ string | []byte }

// Pow10 holds every power of ten that fits a word.
var Pow10 = [20]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// Put8 writes x < 10⁸ as eight digits.
func Put8(dst []byte, x uint64) { binary.LittleEndian.PutUint64(dst, Eight(x)) }

// Eight returns the digits of x < 10⁸, the first in the lowest byte. It splits all fields of a word at once:
// ⌊n·10486/2²⁰⌋ = ⌊n/100⌋ for n < 10⁴, as the excess is below n·2.3·10⁻⁷ < 1/100,
// and ⌊n·103/2¹⁰⌋ = ⌊n/10⌋ for n < 100, as it is below n·5.9·10⁻⁴ < 1/10.
func Eight(x uint64) uint64 {
	q := x / 1e4
	x = q | (x-q*1e4)<<32
	q = x * 10486 >> 20 & 0x7f_0000007f
	x = q | (x-q*100)<<16
	q = x * 103 >> 10 & 0xf_000f_000f_000f
	return q | (x-q*10)<<8 | 0x3030303030303030
}

// ParseError wraps err with the text that caused it, cut short if it is long.
// It keeps no reference to the text, so a caller's buffer can stay on the stack.
func ParseError[S Text](text S, err error) error {
	const most = 100
	quoted := strconv.Quote(string(text[:min(len(text), most)]))
	if len(text) > most {
		quoted += fmt.Sprintf("… (%d bytes)", len(text))
	}
	return fmt.Errorf("parsing %s: %w", quoted, err)
}

// Unquote returns the text of a JSON string, or any other JSON value as it is.
func Unquote(data []byte) []byte {
	last := len(data) - 1
	if last < 1 || data[0] != '"' {
		return data
	}
	if data[last] == '"' && bytes.IndexByte(data, '\\') < 0 {
		return data[1:last] // anything here that JSON forbids is no digit either
	}
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return data
	}
	return []byte(text)
}
