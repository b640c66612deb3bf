package table

import "strings"

// This file reads the commonest spellings of an amount with no allocation. Whatever it
// takes, readAmount takes with the same value.

// No number of so many digits overflows, since 10¹⁸ < 2⁶³.
const shortDigits = 18

// readShort reads a cell of a few digits, with perhaps a minus sign and the mark m.
func (m Mark) readShort(cell string) (units int64, scale uint8, ok bool) {
	negative := cell != "" && cell[0] == '-'
	if negative {
		cell = cell[1:]
	}
	i := 0
	for ; i < len(cell) && isDigit(cell[i]); i++ {
		units = units*10 + int64(cell[i]-'0')
	}
	if i == 0 || len(cell) > shortDigits {
		return 0, 0, false
	}
	if i < len(cell) {
		if cell[i] != byte(m) || m == Undecided {
			return 0, 0, false
		}
		fraction := cell[i+1:]
		scale = uint8(len(fraction))
		for ; len(fraction) >= 8; fraction = fraction[8:] {
			eight, ok := eightDigits(load(fraction))
			if !ok {
				return 0, 0, false
			}
			units = units*1e8 + eight
		}
		for _, c := range []byte(fraction) {
			if !isDigit(c) {
				return 0, 0, false
			}
			units = units*10 + int64(c-'0')
		}
	}
	if negative {
		units = -units
	}
	return units, scale, true
}

// eightDigits returns the value of a word's bytes, if they are all digits.
func eightDigits(word uint64) (value int64, ok bool) {
	// Digits become 0 to 9. Any other byte has its high bit set, or gains it with 118 more.
	word ^= '0' * ones
	ok = (word|(word+118*ones))&highBits == 0
	// Neighbours merge into fields of 16, 32 and 64 bits. Each sum is below 10², 10⁴ or 10⁸,
	// so it fits the lower half of its field.
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	word = (word*10000 + word>>32) & 0xffffffff
	return int64(word), ok
}

// readDressed is readShort for a cell that may also have spaces around it, the other mark
// between its thousands, and a currency that is known to be its column's.
func (m Mark) readDressed(cell string, currency *firstCurrency) (units int64, scale uint8, ok bool) {
	cell, negative := strings.CutPrefix(strings.Trim(cell, " "), "-")
	cell = strings.TrimSuffix(strings.TrimPrefix(cell, currency.before), currency.after)
	if cell == "" || !isDigit(cell[0]) || len(cell) > shortDigits {
		return 0, 0, false
	}
	var buffer [shortDigits]byte
	first := 0 // the length of the first group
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
	units, scale, ok = m.readShort(asString(append(text, rest...)))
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
