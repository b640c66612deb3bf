// Widegen writes the four types of package wide into the current directory. Go's
// generics cannot unroll words into registers, so each rule stands once, in
// type.tmpl.
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"go/format"
	"log"
	"os"
	"strings"
	"text/template"
)

//go:embed type.tmpl
var source string

// A Type is the data of the template.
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

func main() {
	tmpl := template.Must(template.New("").Parse(source))
	for _, words := range [][]string{{"Lo", "Hi"}, {"W0", "W1", "W2", "W3"}} {
		for _, signed := range []bool{false, true} {
			if err := write(tmpl, Type{64 * len(words), signed, words}); err != nil {
				log.Fatal(err)
			}
		}
	}
}

func write(tmpl *template.Template, t Type) error {
	var text bytes.Buffer
	if err := tmpl.Execute(&text, t); err != nil {
		return err
	}
	code, err := format.Source(text.Bytes())
	if err != nil {
		return fmt.Errorf("%s: %w", t.Name(), err)
	}
	return os.WriteFile(strings.ToLower(t.Name())+".go", code, 0o644)
}
