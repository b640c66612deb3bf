package main

import (
	"embed"
	"fmt"
	"math/big"
	"path"
	"strconv"
	"strings"
	"text/template"
)

// A model is the name of a template in models/, which starts with its section of
// docs/methods.md. In a template, {{.Name}} is a constant of internal/bounds, and {{pow2 n}} is
// 2ⁿ. Both are written as exact decimals, which either prover reads. shared.tmpl has the parts
// that several models use.
type model string

//go:embed models
var modelFiles embed.FS

var templates = template.Must(template.New("").
	Option("missingkey=error").
	Funcs(template.FuncMap{"pow2": pow2, "list": list}).
	ParseFS(modelFiles, "models/*"))

// models returns them all, in the order of their sections.
func models() (all []model) {
	entries, _ := modelFiles.ReadDir("models") // it is embedded, so it is there
	for _, entry := range entries {
		if path.Ext(entry.Name()) != ".tmpl" {
			all = append(all, model(entry.Name()))
		}
	}
	return all
}

// fill returns the model's text for these constants.
func (m model) fill(values constants) (string, error) {
	decimals := map[string]string{}
	for name, x := range values {
		decimals[name] = decimal(x)
	}
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, string(m), decimals)
	return text.String(), err
}

// changedModels returns the models whose text differs between two sets of constants.
func changedModels(before, after constants) (changed []model, err error) {
	for _, m := range models() {
		was, err := m.fill(before)
		if err != nil {
			return nil, err
		}
		is, err := m.fill(after)
		if err != nil {
			return nil, err
		}
		if is != was {
			changed = append(changed, m)
		}
	}
	return changed, nil
}

// decimal writes a binary fraction exactly. It has a point, which makes it a real number to z3.
func decimal(x *big.Rat) string {
	digits, _ := x.FloatPrec()
	return x.FloatString(max(digits, 1))
}

// pow2 returns 2ⁿ. It takes an int from a template's text, or the string of a constant.
func pow2(n any) (string, error) {
	exponent, err := strconv.Atoi(strings.TrimSuffix(fmt.Sprint(n), ".0"))
	if err != nil {
		return "", err
	}
	power, _ := new(big.Float).SetMantExp(big.NewFloat(1), exponent).Rat(nil)
	return decimal(power), nil
}

// list splits words, for a template to range over.
func list(words string) []string { return strings.Fields(words) }
