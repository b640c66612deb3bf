package table

import (
	"math/bits"
	"slices"
)

const (
	ones     = 0x0101010101010101 // times a byte, that byte in every place
	highBits = 0x80 * ones
	lowBits  = 0x7f * ones
)

// load returns the first eight bytes of text, the first of them lowest.
func load(text string) uint64 {
	_ = text[7]
	return uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
		uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
}

// delimiterBits has bit i set if byte i of word is a line feed, a quote or the separator,
// which is ASCII and is given in every place.
func delimiterBits(word, separator uint64) uint64 {
	// For x < 128, x + 127 has its high bit set unless x is 0, and carries nothing out.
	low := word & lowBits
	differs := (low ^ separator + lowBits) & (low ^ '\n'*ones + lowBits) & (low ^ '"'*ones + lowBits)
	found := ^(differs | word) & highBits
	// The product moves bit 8i+7 to bit 56+i. No two of its terms meet, so none carries.
	return found * 0x0002040810204081 >> 56
}

// A word of marks has a bit for each of so many bytes.
const stride = 64

// markDelimitersGeneric sets a bit for each delimiter in the first stride × len(marks) bytes of text.
func markDelimitersGeneric(marks []uint64, text string, separator byte) {
	every := uint64(separator) * ones
	for i := range marks {
		part := text[i*stride:][:stride]
		marks[i] = 0
		for at := 0; at < stride; at += 8 {
			marks[i] |= delimiterBits(load(part[at:]), every) << at
		}
	}
}

// findDelimiters appends the place of every separator, quote and line feed.
func findDelimiters(places []int32, text string, separator byte) []int32 {
	var buffer [64]uint64
	at := 0
	for len(text)-at >= stride {
		marks := buffer[:min((len(text)-at)/stride, len(buffer))]
		markDelimiters(marks, text[at:], separator)
		n := len(places)
		room := slices.Grow(places, len(marks)*stride)[:n+len(marks)*stride]
		for _, found := range marks {
			count := bits.OnesCount64(found)
			// Four at a time, some of them in vain, spares a branch that is hard to predict.
			for k := n; found != 0; k += 4 {
				next := room[k : k+4 : k+4]
				next[0], found = int32(at+bits.TrailingZeros64(found)), found&(found-1)
				next[1], found = int32(at+bits.TrailingZeros64(found)), found&(found-1)
				next[2], found = int32(at+bits.TrailingZeros64(found)), found&(found-1)
				next[3], found = int32(at+bits.TrailingZeros64(found)), found&(found-1)
			}
			n, at = n+count, at+stride
		}
		places = room[:n]
	}
	for ; at < len(text); at++ {
		if text[at] == separator || text[at] == '"' || text[at] == '\n' {
			places = append(places, int32(at))
		}
	}
	return places
}
