package table

import (
	"errors"
	"fmt"
	"strings"

	"github.com/widemath/widemath/internal/digits"
)

// A Mark is a decimal mark, or Undecided.
type Mark byte

// The marks.
const (
	Undecided Mark = 0
	Point     Mark = '.'
	Comma     Mark = ','
)

// String returns the mark's name as --decimal takes it.
func (m Mark) String() string { return map[Mark]string{Point: "point", Comma: "comma"}[m] }

func (m Mark) other() Mark { return Point ^ Comma ^ m }

var (
	errNotNumber = errors.New("not a number")
	errOtherMark = errors.New("not a number with the decimal mark that this file is read with")
	errAmbiguous = errors.New("its mark may be a decimal mark or a thousands separator: pass --decimal point or --decimal comma")

	// Every other separator of thousands becomes a space.
	spelling = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "\u2019", " ", "_", " ")
)

// isGrouped reports whether digits are in thousands: threes, or in India twos before the last three.
func isGrouped(whole string) bool {
	first := len(whole) - len(strings.TrimLeft(whole, decimalDigits))
	if first == 0 || first > 3 || first == len(whole) || whole[0] == '0' || !strings.Contains(" ,.", whole[first:first+1]) {
		return false
	}
	separator := whole[first]
	lastThree := max(len(whole)-len(",000"), first)
	return areGroups(whole[first:], separator, 3) ||
		separator == ',' && first < 3 && areGroups(whole[first:lastThree], ',', 2) && areGroups(whole[lastThree:], ',', 3)
}

// areGroups reports whether text is some groups, each a separator and n digits.
func areGroups(text string, separator byte, n int) bool {
	for i := range len(text) {
		if i%(n+1) == 0 && text[i] != separator || i%(n+1) != 0 && !isDigit(text[i]) {
			return false
		}
	}
	return len(text)%(n+1) == 0
}

// read returns a trimmed cell as plain text for fixed.Parse, if it is a number whose
// decimal mark is m.
func (m Mark) read(cell string) (plain string, ok bool) {
	if plain = cell; m == Comma {
		plain = strings.Replace(cell, ",", ".", 1)
	}
	if isPlain(plain) && (m == Point || !strings.Contains(cell, ".")) {
		return plain, true
	}
	cell = spelling.Replace(cell)
	if inner, found := strings.CutPrefix(cell, "("); found && strings.HasSuffix(inner, ")") {
		cell = "-" + inner[:len(inner)-1] // as accountants write it
	} else if inner, found := strings.CutSuffix(cell, "-"); found {
		cell = "-" + inner
	}
	unsigned, _ := digits.Sign(cell)
	whole, fraction, marked := strings.Cut(unsigned, string(rune(m)))
	if isGrouped(whole) {
		whole = strings.Join(strings.FieldsFunc(whole, func(r rune) bool { return r < '0' }), "")
	} else if strings.Contains(whole, ".") {
		return "", false
	}
	if plain = cell[:len(cell)-len(unsigned)] + whole; marked {
		plain += "." + fraction
	}
	return plain, isPlain(plain)
}

func isPlain(text string) bool {
	text, _ = digits.Sign(text)
	_, _, _, ok := digits.Scientific(text)
	return ok
}

// Read returns a cell as plain text for fixed.Parse. If the cell settles an undecided
// mark, m becomes that.
func (m *Mark) Read(cell string) (string, error) {
	if cell = strings.TrimSpace(cell); cell == "" {
		return "", errEmpty
	}
	if *m != Undecided {
		if plain, ok := m.read(cell); ok {
			return plain, nil
		}
	} else if isPlain(cell) && !strings.Contains(cell, ".") {
		return cell, nil
	}
	byPoint, point := Point.read(cell)
	byComma, comma := Comma.read(cell)
	switch {
	case !point && !comma:
		return "", errNotNumber
	case *m != Undecided:
		return "", fmt.Errorf("%w, the %v", errOtherMark, *m)
	case point && comma && byPoint != byComma:
		return "", errAmbiguous
	case !comma:
		*m = Point
	case !point:
		*m = Comma
		return byComma, nil
	}
	return byPoint, nil
}

// IsNumber reports whether a cell is a number with either mark.
func IsNumber(cell string) bool {
	_, err := new(Mark).Read(cell)
	return err == nil || err == errAmbiguous
}
