package formula

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// Package column tests drawn formulas against an oracle. Here are the cases of the text.

// run works out a formula for one row, to ten decimals.
func run(e *Expr, units []*big.Int, scales []int) (*big.Rat, error) {
	plan := e.Plan(scales, 10)
	var w Row
	for i, x := range units {
		w.Input(plan, i).Set(x)
	}
	z, err := w.Run(plan, kernel.Exact)
	if err != nil {
		return nil, err
	}
	return oracle.Decimal{Units: z, Scale: 10}.Rat(), nil
}

func TestValueAndScale(t *testing.T) {
	// The first name is 1.50, and the second is −2.
	units, scales := []*big.Int{big.NewInt(150), big.NewInt(-2)}, []int{2, 0}
	for _, tc := range []struct {
		text, value string
		scale       int
		names       []string
	}{
		{"a * b", "-3", 2, []string{"a", "b"}},
		{"z / y + z", "3/4", 2, []string{"z", "y"}},
		{"a * a * 0.5", "9/8", 5, []string{"a"}},
		{"6 / a", "4", 0, []string{"a"}},
		{"1 + 2 * 3 - 8 / 4 / 2", "6", 0, nil},
		{"1 < 2 + 3 == 1", "1", 0, nil},
		{"a<-1", "0", 0, []string{"a"}},
		{"a--1", "5/2", 2, []string{"a"}},
		{"+010 + 09 + .5 + 5. + 1E2 + 25e-3", "124.525", 3, nil},
		{"type\n*\trange", "-3", 2, []string{"type", "range"}},
		{"`net \"price\"` * größe", "-3", 2, []string{`net "price"`, "größe"}},
		{"max(min, @2)", "3/2", 2, []string{"min", "@2"}},
		{"abs(-a) + `a`", "3", 2, []string{"a"}},
		{`round(a / 7, 3, "ceil")`, "0.215", 3, []string{"a"}},
		{`round(a * 1000, -3, "half-up") + round(2500, - 3, "half-even")`, "4000", 0, []string{"a"}},
		{"sqrt(a * 6) / sqrt(4)", "1.5", 1, []string{"a"}},
		{"mod(-7.25, a) + mod(7, b)", "-0.25", 2, []string{"a", "b"}},
		{"if(if, coalesce, 0.125) + where(1, 2)", "0", 3, []string{"if", "coalesce"}},

		// Go's precedence, and results of 1 or 0.
		{"1 || 0 && 0", "1", 0, nil},
		{"0 && 0 || 5", "1", 0, nil},
		{"2 && 3 == 3", "1", 0, nil},
		{"!0 + 1", "2", 0, nil},
		{"!!a!=!a", "1", 0, []string{"a"}},

		// Only a chain that rises or falls all the way is one.
		{"100 < a < 150", "0", 0, []string{"a"}},
		{"1 < a <= 1.5 < 2", "1", 0, []string{"a"}},
		{"3 > a >= 1.5", "1", 0, []string{"a"}},
		{"(100 < a) < 150", "1", 0, []string{"a"}},
		{"1 < a > 1.2", "0", 0, []string{"a"}},
		{"2 == 2 == 2", "0", 0, nil},
		{"5 < 4 < 3 == 1", "1", 0, nil},
	} {
		e, err := Parse(tc.text)
		if err != nil {
			t.Errorf("%s: %v", tc.text, err)
			continue
		}
		n := len(tc.names)
		want, _ := new(big.Rat).SetString(tc.value)
		got, err := run(e, units[:n], scales[:n])
		if err != nil || got.Cmp(want) != 0 || e.Scale(scales[:n]) != tc.scale || !slices.Equal(e.Names, tc.names) {
			t.Errorf("%s is %v, %v at the scale %d, with the names %q", tc.text, got, err, e.Scale(scales[:n]), e.Names)
		}
	}
}

func TestOrderOfFailures(t *testing.T) {
	const inexact = `round(0.5, 0, "exact")`
	for text, want := range map[string]error{
		"0 * (1 / 0)":        kernel.ErrDivideByZero,
		"1 / (1 / 0)":        kernel.ErrDivideByZero,
		"1 / 0 > 1":          kernel.ErrDivideByZero,
		inexact + " + 1 / 0": kernel.ErrDivideByZero,
		"1 / " + inexact:     kernel.ErrInexact,

		"1 / (0 * " + inexact + ")":       kernel.ErrInexact,
		"1 / (0 / " + inexact + ")":       kernel.ErrInexact,
		"1 / (" + inexact + " * sqrt(0))": kernel.ErrInexact,
		"sqrt(-1 * " + inexact + ")":      kernel.ErrInexact,
		"1 / 0 / " + inexact:              kernel.ErrDivideByZero,
		"1 / sqrt(0)":                     kernel.ErrDivideByZero,
		"mod(1, 0)":                       kernel.ErrDivideByZero,
		"1 / 0 * sqrt(-1) * sqrt(-1)":     kernel.ErrDomain,
		"coalesce(1 / 0, 1)":              kernel.ErrDivideByZero,
		"where(1 / 0, where(0, 1))":       kernel.ErrDivideByZero,
		"if(where(0, 1), 1, 1)":           ErrNull,
		"where(0, 1) + 1 / 0":             ErrNull,
		"if(1, 2, 1 / 0) + (0 && 1 / 0)":  nil,
	} {
		e, err := Parse(text)
		if err == nil {
			_, err = run(e, nil, nil)
		}
		if !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}

func nested(open string, depth int, close string) string {
	return strings.Repeat(open, depth) + "a" + strings.Repeat(close, depth)
}

func TestBadText(t *testing.T) {
	for text, want := range map[string]string{
		"":                       `character 1: want a number, a name or "(", found the end`,
		"a +":                    "character 4: want a number",
		"a a":                    `character 3: want an operator, found "a"`,
		"2a":                     "character 2: want an operator",
		"a % 2":                  `found "%"`,
		"a = 1":                  `found "="`,
		"a // half":              "character 4: want a number",
		"a)":                     `found ")"`,
		"(a":                     `want ")", found the end`,
		"a\x00":                  "character 2: want an operator",
		"a + \xff":               "character 5: want a number",
		"`é` + b":                `character 7: unknown name "b" (the inputs are ["a" "é"])`,
		"`a":                     "never closed",
		`"a"`:                    "backquotes",
		"0x10":                   "not a decimal number",
		"1_000":                  "not a decimal number",
		"1e":                     "not a decimal number",
		"1e101":                  "beyond ±100",
		"1e-9999999999999":       "beyond ±100",
		"log(a)":                 `unknown function "log" (want one of abs, coalesce, if,`,
		"1 + sqrt(a)":            `character 5: a root can only be multiplied or divided until it is rounded, as in round(sqrt(x)`,
		"-a / sqrt(a) > 1":       "character 6: a root",
		"abs(sqrt(a))":           "character 5: a root",
		"sqrt(sqrt(a))":          "character 6: a root",
		"if(a, sqrt(a), 0)":      "character 7: a root",
		"!sqrt(a)":               "character 2: a root",
		"if(a, a)":               `character 8: want ",", found ")", as in if(c, x, y)`,
		"a & a":                  `character 3: want an operator, found "&"`,
		"a || != a":              `character 6: want a number`,
		"abs(a, a)":              `want ")", found ","`,
		"min(a)":                 `want ",", found ")"`,
		"round(a, 2)":            "want a mode",
		"round(a, 2, floor)":     "in double quotes",
		`round(a, 2, "nearest")`: `character 13: unknown rounding mode "nearest"`,
		`round(a, 39, "floor")`:  "want -38 to 38 decimals",
		`round(a, -39, "floor")`: "want -38 to 38 decimals",
		`round(a, a, "floor")`:   "want -38 to 38 decimals",

		nested("(", MaxDepth+1, ")"):         "more than 200 deep",
		nested("-", MaxDepth+1, ""):          "more than 200 deep",
		nested("abs(", MaxDepth+1, ")"):      "more than 200 deep",
		strings.Repeat(" ", MaxLength) + "a": "longer than 16384 bytes",
	} {
		_, err := ParseWith(text, []string{"a", "é"})
		if !errors.Is(err, kernel.ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}

// At the limits, a plan still has only a few steps for each byte of its text.
func TestPlansStayInProportion(t *testing.T) {
	if testing.Short() {
		t.Skip("the plans are long")
	}
	chain := func(link string) string { return "a" + strings.Repeat(link, (MaxLength-1)/len(link)) }
	long := "a" + strings.Repeat("*a", 4000)
	for _, text := range []string{
		nested("(", MaxDepth, ")"), chain("+a"), chain("*a"), chain("+1/a"), chain("<1/a"),
		strings.Repeat("abs(1/", MaxDepth-1) + long + strings.Repeat(")", MaxDepth-1),
	} {
		e, err := Parse(text)
		if err != nil {
			t.Fatalf("%.20s: %v", text, err)
		}
		size := 0
		for _, s := range e.Plan([]int{0}, 0) {
			size += 1 + len(s.Args) + len(s.Divisors)
		}
		if size > 8*len(text) {
			t.Errorf("%.20s: %d steps and operands for %d bytes", text, size, len(text))
		}
	}
}

func TestEqualStepsAreShared(t *testing.T) {
	e, err := Parse("max(a*b*c - 1, 0) * max(c*b*a - 1, 0) + (a*c*b > 0.001)")
	if err != nil {
		t.Fatal(err)
	}
	counts := map[Op]int{}
	for _, s := range e.Plan([]int{0, 0, 0}, 0) {
		counts[s.Op]++
	}
	if counts[Sub] != 1 || counts[Max] != 1 || counts[Number] != 3 { // 0, 1 and 1000
		t.Errorf("the plan has %v of each operation", counts)
	}
}
