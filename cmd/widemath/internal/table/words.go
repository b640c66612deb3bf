package table

import (
	"math/bits"
	"slices"
)

// Delimiters are found eight bytes to a word.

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

// findDelimiters returns the place of every separator, quote and line feed, reusing places.
func findDelimiters(places []int32, text string, separator byte) []int32 {
	const stride = 64
	places = places[:0]
	every := uint64(separator) * ones
	at := 0
	for ; at+stride <= len(text); at += stride {
		part := text[at : at+stride]
		found := delimiterBits(load(part), every) |
			delimiterBits(load(part[8:]), every)<<8 |
			delimiterBits(load(part[16:]), every)<<16 |
			delimiterBits(load(part[24:]), every)<<24 |
			delimiterBits(load(part[32:]), every)<<32 |
			delimiterBits(load(part[40:]), every)<<40 |
			delimiterBits(load(part[48:]), every)<<48 |
			delimiterBits(load(part[56:]), every)<<56
		n := len(places)
		places = slices.Grow(places, stride)[:n+bits.OnesCount64(found)]
		// Eight at a time, some of them in vain, spares a branch that is hard to predict.
		for ; found != 0; n += 8 {
			next := places[n : n+8]
			for i := range next {
				next[i] = int32(at + bits.TrailingZeros64(found))
				found &= found - 1
			}
		}
	}
	for ; at < len(text); at++ {
		if text[at] == separator || text[at] == '"' || text[at] == '\n' {
			places = append(places, int32(at))
		}
	}
	return places
}
