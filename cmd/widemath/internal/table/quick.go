package table

import (
	"math/bits"
	"strings"
)

// This file reads the commonest spellings of an amount with no allocation. Whatever it
// takes, readAmount takes with the same value.

// No number of so many digits overflows, since 10¹⁸ < 2⁶³.
const shortDigits = 18

// readShort reads the first n bytes of text, if they are a few digits with perhaps a minus
// sign and the mark m. It goes by words, so it needs eight bytes of text after any sign.
func (m Mark) readShort(text string, n int) (units int64, scale uint8, ok bool) {
	if len(text) <= 8 || n == 0 {
		return 0, 0, false
	}
	var sign int64 // 0 or −1
	if text[0] == '-' {
		sign = -1
	}
	text, n = text[-sign:], n+int(sign)
	if n == 0 || n > shortDigits {
		return 0, 0, false
	}
	// The first word takes the odd bytes, moved up so that zeros lead. Digits become 0 to 9.
	end := (n-1)&7 + 1
	word := (load(text) ^ '0'*ones) << (uint(8-end) * 8 & 63)
	marked := false
	for {
		// Any other byte has its high bit set, or gains it with 118 more.
		others := (word | (word + 118*ones)) & highBits
		power := int64(1e8)
		if others != 0 {
			shift := uint(bits.TrailingZeros64(others)) &^ 7 & 63
			if marked || others&(others-1) != 0 || byte(word>>shift) != byte(m)^'0' || m == Undecided || n == 1 {
				return 0, 0, false
			}
			before := uint64(1)<<shift - 1 // these digits move up over the mark
			word = word&before<<8 | word&(^before<<8)
			marked, power, scale = true, 1e7, uint8(n-end+7-int(shift/8))
		}
		units = units*power + eightDigits(word)
		if end == n {
			return units ^ sign - sign, scale, true
		}
		word = load(text[end:]) ^ '0'*ones
		end += 8
	}
}

// eightDigits returns the value of a word whose bytes are 0 to 9, the first of them lowest.
func eightDigits(word uint64) int64 {
	// Each product merges neighbours, into fields of 16, 32 and 64 bits. Their sums are below
	// 10², 10⁴ and 10⁸, so they fit half a field and carry nothing.
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return int64(word * (10000<<32 + 1) >> 32)
}

// readFormatted is readShort for a cell that may also have spaces around it, the other mark
// between its thousands, and a currency that is known to be its column's.
func (m Mark) readFormatted(cell string, currency *firstCurrency) (units int64, scale uint8, ok bool) {
	cell, negative := strings.CutPrefix(strings.Trim(cell, " "), "-")
	cell = strings.TrimSuffix(strings.TrimPrefix(cell, currency.before), currency.after)
	if cell == "" || !isDigit(cell[0]) || len(cell) > shortDigits {
		return 0, 0, false
	}
	var buffer [shortDigits]byte // which is more than a word
	first := 0                   // the length of the first group
	for first < len(cell) && isDigit(cell[first]) {
		first++
	}
	text, rest := append(buffer[:0], cell[:first]...), cell[first:]
	if m != Undecided && first <= 3 && cell[0] != '0' {
		for len(rest) > 3 && rest[0] == byte(m.other()) && isDigit(rest[1]) && isDigit(rest[2]) && isDigit(rest[3]) {
			text, rest = append(text, rest[1:4]...), rest[4:]
		}
	}
	if rest != "" && rest[0] != byte(m) {
		return 0, 0, false
	}
	text = append(text, rest...)
	units, scale, ok = m.readShort(asString(buffer[:]), len(text))
	if negative {
		units = -units
	}
	return units, scale, ok
}

// newFirstCurrency notes a cell's currency, and how it stands beside the digits.
func newFirstCurrency(cell string, line int) firstCurrency {
	c := firstCurrency{name: strings.Clone(currencyOf(cell)), line: line}
	cell = strings.TrimPrefix(strings.TrimSpace(cell), "-")
	switch {
	case c.name == "":
	case strings.HasPrefix(cell, c.name+" "):
		c.before = c.name + " "
	case strings.HasPrefix(cell, c.name):
		c.before = c.name
	case strings.HasSuffix(cell, " "+c.name):
		c.after = " " + c.name
	case strings.HasSuffix(cell, c.name):
		c.after = c.name
	}
	return c
}
