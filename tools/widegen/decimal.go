package main

import (
	"fmt"
	"strings"
)

// A Decimal is the data of decimal.tmpl.
type Decimal struct {
	Name  string
	Units string // the type of its units
	Word  string // the 64-bit integer that it is multiplied by and converted to
	Bytes int
	Range string // a sentence for its doc comment
}

// Native reports whether the units are one of Go's own integers.
func (d Decimal) Native() bool { return d.Units == d.Word }

// Article is the word that goes before the name.
func (d Decimal) Article() string {
	if d.Word == "int64" {
		return "an"
	}
	return "a"
}

// Call spells a checked operation on units: a function of kernel, or a method of wide.
func (d Decimal) Call(operation string, operands ...string) string {
	if d.Native() {
		return fmt.Sprintf("kernel.%sInt(%s)", operation, strings.Join(operands, ", "))
	}
	return fmt.Sprintf("%s.%s(%s)", operands[0], operation, strings.Join(operands[1:], ", "))
}

// Of spells the decimal that has these units, at the scale of this name.
func (d Decimal) Of(scale, units string) string {
	return fmt.Sprintf("%s[%s]{amount[%s, %[2]s]{%[4]s}}", d.Name, scale, d.Units, units)
}

// Widen spells a word as units.
func (d Decimal) Widen(word string) string {
	if d.Native() {
		return word
	}
	return fmt.Sprintf("%sFrom64(%s)", d.Units, word)
}

// writeDecimals writes the three decimal types of package fixed, and their scales.
func writeDecimals() error {
	for _, d := range []Decimal{
		{Name: "Int64", Units: "int64", Word: "int64", Bytes: 8, Range: "It holds any 18 digits: at E8, up to ±92 billion."},
		{Name: "Int128", Units: "wide.Int128", Word: "int64", Bytes: 16, Range: "It holds any 38 digits: at E18, up to ±1.7·10²⁰."},
		{Name: "Uint256", Units: "wide.Uint256", Word: "uint64", Bytes: 32, Range: "It holds any 77 digits, and nothing below zero."},
	} {
		if err := write(d.Name, "decimal.tmpl", d); err != nil {
			return err
		}
	}
	const maxScale = 38
	var scales []int
	for s := range maxScale + 1 {
		scales = append(scales, s)
	}
	return write("Places", "places.tmpl", scales)
}
