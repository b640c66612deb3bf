package digits

import (
	"math/bits"

	"github.com/widemath/widemath/internal/inline"
)

// This file reads digits eight at a time. A word holds eight bytes of text, the first in its
// lowest byte, with the bits of '0' flipped in each. So a digit's byte is its value.

const (
	eachByte  = 0x0101010101010101
	zeroChars = '0' * eachByte
	point     = '.' ^ '0'
)

// load returns the first eight bytes of text as such a word. It compiles to one load.
func load[S Text](text S) uint64 {
	_ = text[7]
	return zeroChars ^ (uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
		uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56)
}

// loadHalf is load for four bytes, which fill the low half of the word.
func loadHalf[S Text](text S) uint64 {
	_ = text[3]
	return zeroChars>>32 ^ uint64(uint32(text[0])|uint32(text[1])<<8|uint32(text[2])<<16|uint32(text[3])<<24)
}

// nonDigits sets the top bit of each byte of w that is above 9. A byte above 0x89 carries into
// the next, and may mark that too. So the first mark is true, and so is a lack of marks.
func nonDigits(w uint64) uint64 { return (w + (0x80-10)*eachByte | w) & (0x80 * eachByte) }

// valueOf returns the number that a word of eight digits spells. Each step joins neighbours:
// digits to pairs, pairs to fours, and fours to the whole. No sum outgrows its field.
func valueOf(w uint64) uint64 {
	w = w * (10<<8 + 1) >> 8 & 0x00ff_00ff_00ff_00ff
	w = w * (100<<16 + 1) >> 16 & 0x0000_ffff_0000_ffff
	return w * (10_000<<32 + 1) >> 32
}

// dropPoint takes out the first marked byte of w, and moves the bytes before it up. It also
// returns how many bytes come after it. stray is 0 if that byte is a point, and has the only mark.
func dropPoint(w, marks uint64) (rest uint64, after int, stray uint64) {
	first := marks >> 7 // the lowest bit of that byte, and of any other
	w ^= point * first
	before := w & (first - 1)
	return w ^ before | before<<8, 7 - bits.TrailingZeros64(marks)>>3, w&(0xff*first) | marks&(marks-1)
}

// Short reads up to 16 bytes of digits with an optional point. It returns all the digits as
// one integer, and how many follow the point.
func Short[S Text](text S) (value uint64, written int, ok bool) {
	return inline.Scanned(func() (uint64, int, bool) {
		// high and low are the text, with zeros before it to make 16 bytes. Where two loads
		// overlap, they agree.
		var high, low uint64
		switch n := uint(len(text)); {
		case n > 16:
			return 0, 0, false
		case n > 8:
			high, low = load(text)<<(8*(16-n)%64), load(text[n-8:])
		case n >= 4:
			low = loadHalf(text)<<(8*(8-n)%64) | loadHalf(text[n-4:])<<32
		case n >= 2:
			low = uint64(text[0]^'0')<<(8*(8-n)%64) | uint64(text[n-2]^'0')<<48 | uint64(text[n-1]^'0')<<56
		case n == 1 && text[0] != '.':
			low = uint64(text[0]^'0') << 56
		default:
			return 0, 0, false
		}

		var written int
		var stray uint64 // not 0 if anything is amiss
		inHigh, inLow := nonDigits(high), nonDigits(low)
		if inHigh != 0 {
			high, written, stray = dropPoint(high, inHigh)
			written, stray = written+8, stray|inLow
		} else if inLow != 0 {
			low, written, stray = dropPoint(low, inLow)
			high, low = high<<8, low|high>>56
		}
		return valueOf(high)*1e8 + valueOf(low), written, stray == 0
	})
}

// Plain reads up to 19 digits on each side of an optional point. It returns both
// sides as integers, and how many digits the second is written with.
func Plain[S Text](text S) (whole, fraction uint64, written int, ok bool) {
	i := 0
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		whole = whole*10 + uint64(text[i]-'0')
	}
	if i == len(text) || text[i] != '.' || i > 19 {
		return whole, 0, 0, i == len(text) && 0 < i && i <= 19
	}
	rest := text[i+1:]
	written = len(rest)
	if written > 19 {
		return 0, 0, 0, false
	}
	var marks uint64
	for ; len(rest) >= 8; rest = rest[8:] {
		w := load(rest)
		fraction, marks = fraction*1e8+valueOf(w), marks|nonDigits(w)
	}
	for i = 0; i < len(rest) && rest[i]-'0' <= 9; i++ {
		fraction = fraction*10 + uint64(rest[i]-'0')
	}
	return whole, fraction, written, marks == 0 && i == len(rest) && len(text) > 1
}
