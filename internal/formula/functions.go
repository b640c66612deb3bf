package formula

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/scanner"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

var functions = map[string]struct {
	kind     kind
	operands int    // that are formulas
	usage    string // for an error
}{
	"abs":      {kind: absolute, operands: 1, usage: "abs(x)"},
	"coalesce": {kind: fallback, operands: 2, usage: "coalesce(x, y)"},
	"if":       {kind: choice, operands: 3, usage: "if(c, x, y)"},
	"max":      {kind: greater, operands: 2, usage: "max(x, y)"},
	"min":      {kind: lesser, operands: 2, usage: "min(x, y)"},
	"mod":      {kind: remainder, operands: 2, usage: "mod(x, y)"},
	"round":    {kind: rounding, operands: 1, usage: `round(x, 2, "half-even")`},
	"sqrt":     {kind: squareRoot, operands: 1, usage: "sqrt(x)"},
	"where":    {kind: condition, operands: 2, usage: "where(c, x)"},
}

// call reads the arguments that follow a function's name.
func (p *parser) call(function token) *node {
	f, known := functions[function.text]
	if !known {
		names := slices.Sorted(maps.Keys(functions))
		p.fail(function, "unknown function %v (want one of %s)", function, strings.Join(names, ", "))
		return new(node)
	}
	var operands []*node
	for before := "("; len(operands) < f.operands; before = "," {
		p.expectIn(before, f.usage)
		operands = append(operands, p.expression(loosest))
	}
	n := p.apply(f.kind, operands...)
	if f.kind == squareRoot {
		n.bareRoot = &function
	}
	if f.kind == rounding {
		n.scale = p.decimals(f.usage)
		n.mode = p.mode(f.usage)
	}
	p.expectIn(")", f.usage)
	return n
}

// expectIn is expect for the punctuation of a call.
func (p *parser) expectIn(text, usage string) {
	if p.token.text != text {
		p.fail(p.token, "want %q, found %v, as in %s", text, p.token, usage)
	}
	p.next()
}

// decimals reads the second argument of round.
func (p *parser) decimals(usage string) int {
	const most = int(fixed.MaxScale)
	p.expectIn(",", usage)
	t := p.next()
	if t.class == '-' {
		t.text += p.next().text
	}
	scale, err := strconv.Atoi(t.text)
	if err != nil || scale > most || scale < -most {
		p.fail(t, "want -%d to %d decimals, as in %s, found %v", most, most, usage, t)
	}
	return scale
}

// mode reads the third argument of round.
func (p *parser) mode(usage string) kernel.Rounding {
	if p.token.class == ')' {
		p.fail(p.token, "want a mode, as in %s", usage)
	}
	p.expectIn(",", usage)
	t := p.next()
	text, err := strconv.Unquote(t.text)
	if err != nil || t.class != scanner.String {
		p.fail(t, "want a mode in double quotes, as in %s, found %v", usage, t)
	}
	mode, err := kernel.ParseRounding(text)
	if err != nil {
		p.fail(t, "%s", strings.TrimPrefix(err.Error(), kernel.ErrDomain.Error()+": "))
	}
	return mode
}
