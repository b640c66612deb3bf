// Package digits holds the text handling that integers and decimals share.
package digits

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math/bits"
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

// triples holds the digits of each number below 1000, the first in the lowest byte. Its length
// lets a mask stand in for a bounds check.
var triples = func() (all [1024]uint32) {
	for n := range uint32(1000) {
		all[n] = ('0' + n/100) | ('0'+n/10%10)<<8 | ('0'+n%10)<<16
	}
	return all
}()

// Eight returns the digits of x < 10⁸, the first in the lowest byte. It looks them up in three
// groups, none of which waits for another.
func Eight(x uint64) uint64 {
	n := uint32(x)
	thousands, millions := n/1e3, n/1e6
	return uint64(triples[millions&1023])>>8 | uint64(triples[(thousands-millions*1e3)&1023])<<16 | uint64(triples[(n-thousands*1e3)&1023])<<40
}

// Count returns the number of digits in x, which is 0 for 0.
func Count(x uint64) int {
	k := AtLeast(bits.Len64(x))
	_, below := bits.Sub64(x, Pow10[k], 0)
	return k + 1 - int(below)
}

// AtLeast returns k = ⌊b·log₁₀2⌋, for b ≤ 256. A number of b bits has k digits or one more.
//
// b·1233/4096 has the same floor: it is short by under 0.0012, and the fraction of b·log₁₀2 is
// 0 or above 0.0018.
func AtLeast(b int) int { return b * 1233 >> 12 }

// ParseError wraps err with the text that caused it, cut short if it is long.
// It keeps no reference to the text, so a caller's buffer can stay on the stack.
func ParseError[S Text](text S, err error) error {
	e := &parseError{cause: err, length: len(text)}
	copy(e.start[:], text)
	return e
}

// A parseError has room for its text, and is worded only when it is read. So a refusal
// costs one allocation, which matters to a venue that is sent bad prices.
type parseError struct {
	cause  error
	length int
	start  [100]byte
}

func (e *parseError) Error() string {
	if e.length > len(e.start) {
		return fmt.Sprintf("parsing %q… (%d bytes): %v", e.start[:], e.length, e.cause)
	}
	return fmt.Sprintf("parsing %q: %v", e.start[:e.length], e.cause)
}

func (e *parseError) Unwrap() error { return e.cause }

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
