package main

import (
	"fmt"
	"strings"
)

// A Type is the data of integer.tmpl.
type Type struct {
	Bits   int
	Signed bool
	Words  []string // the fields, least significant first
}

// U is the name of the unsigned type of this width.
func (t Type) U() string { return fmt.Sprint("Uint", t.Bits) }

// I is the name of the signed type of this width.
func (t Type) I() string { return fmt.Sprint("Int", t.Bits) }

// Name is the type's own name.
func (t Type) Name() string {
	if t.Signed {
		return t.I()
	}
	return t.U()
}

// Bytes is the type's size.
func (t Type) Bytes() int { return t.Bits / 8 }

// Low is the least significant field.
func (t Type) Low() string { return t.Words[0] }

// Top is the most significant field.
func (t Type) Top() string { return t.Words[len(t.Words)-1] }

// Join spells out pattern for each field, which stands in for #.
func (t Type) Join(pattern, separator string) string { return join(t.Words, pattern, separator) }

// Lower is Join for a list of all fields but the top one.
func (t Type) Lower(pattern string) string { return join(t.Words[:len(t.Words)-1], pattern, ", ") }

// LowerLines is Lower for statements.
func (t Type) LowerLines(pattern string) string { return join(t.Words[:len(t.Words)-1], pattern, "\n") }

func join(words []string, pattern, separator string) string {
	var parts []string
	for _, w := range words {
		parts = append(parts, strings.ReplaceAll(pattern, "#", w))
	}
	return strings.Join(parts, separator)
}

// writeIntegers writes the four types of package wide, and their BSON methods.
func writeIntegers() error {
	var all []Type
	for _, words := range [][]string{{"Lo", "Hi"}, {"W0", "W1", "W2", "W3"}} {
		for _, signed := range []bool{false, true} {
			t := Type{Bits: 64 * len(words), Signed: signed, Words: words}
			if err := write(t.Name(), "integer.tmpl", t); err != nil {
				return err
			}
			all = append(all, t)
		}
	}
	return write("BSON", "bson.tmpl", all)
}
