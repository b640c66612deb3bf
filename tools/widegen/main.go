// Widegen writes types that differ only in width into the current directory: the four
// integers of package wide, or the three decimals of package fixed. go generate tells it
// which. Go's generics cannot unroll words into registers, or inline a method that must
// tell widths apart, so each rule stands once, in a template.
package main

import (
	"bytes"
	"embed"
	"fmt"
	"go/format"
	"log"
	"os"
	"strings"
	"text/template"
)

//go:embed *.tmpl
var sources embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{"lower": strings.ToLower}).ParseFS(sources, "*.tmpl"))

func main() {
	generate := map[string]func() error{"wide": writeIntegers, "fixed": writeDecimals}[os.Getenv("GOPACKAGE")]
	if generate == nil {
		log.Fatal("run go generate in wide or in fixed")
	}
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

// write fills in a template, and stores it as the Go file for the type of this name.
func write[Data Type | []Type | Decimal | []int](name, source string, data Data) error {
	var text bytes.Buffer
	if err := templates.ExecuteTemplate(&text, source, data); err != nil {
		return err
	}
	code, err := format.Source(text.Bytes())
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return os.WriteFile(strings.ToLower(name)+".go", code, 0o644)
}
