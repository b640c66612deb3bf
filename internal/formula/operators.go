package formula

import "slices"

// The precedences, loosest first. A token that is no operator has 0.
const (
	loosest = iota + 1
	conjoining
	comparing
	adding
	multiplying
)

var operators = map[string]struct {
	precedence int
	kind       kind
	gives      Outcomes
}{
	"*":  {precedence: multiplying, kind: product},
	"/":  {precedence: multiplying, kind: quotient},
	"+":  {precedence: adding, kind: sum},
	"-":  {precedence: adding, kind: difference},
	"<":  {precedence: comparing, kind: comparison, gives: Outcomes{Below: true}},
	"<=": {precedence: comparing, kind: comparison, gives: Outcomes{Below: true, Equal: true}},
	"==": {precedence: comparing, kind: comparison, gives: equal},
	"!=": {precedence: comparing, kind: comparison, gives: unequal},
	">=": {precedence: comparing, kind: comparison, gives: Outcomes{Above: true, Equal: true}},
	">":  {precedence: comparing, kind: comparison, gives: Outcomes{Above: true}},
	"&&": {precedence: conjoining, kind: and},
	"||": {precedence: loosest, kind: or},
}

// expression reads operands joined by operators of at least this precedence.
func (p *parser) expression(precedence int) *node {
	x := p.operand()
	for operators[p.token.text].precedence >= precedence {
		if operators[p.token.text].kind == comparison {
			x = p.comparisons(x)
			continue
		}
		op := operators[p.next().text]
		x = p.apply(op.kind, x, p.expression(op.precedence+1))
	}
	return x
}

// comparisons reads those that follow their first operand. If they all rise or all fall,
// they are one chain. Otherwise each compares the 1 or 0 on its left.
func (p *parser) comparisons(first *node) *node {
	operands := []*node{first}
	var gives []Outcomes
	for operators[p.token.text].kind == comparison {
		gives = append(gives, operators[p.next().text].gives)
		operands = append(operands, p.expression(adding))
	}
	turns := func(o Outcomes) bool {
		return o.Below == o.Above || o.Below != gives[0].Below
	}
	if !slices.ContainsFunc(gives, turns) {
		chain := p.apply(comparison, operands...)
		chain.gives = gives
		return chain
	}
	x := first
	for i, y := range operands[1:] {
		x = p.apply(comparison, x, y)
		x.gives = gives[i : i+1]
	}
	return x
}

// apply returns an operation on some nodes, if it can take the roots among them. A product
// with roots is the root of a rational, which can be rounded exactly. A sum of them is not.
func (p *parser) apply(k kind, operands ...*node) *node {
	n := &node{kind: k, operands: operands}
	for _, x := range operands {
		switch {
		case x.bareRoot == nil || k == rounding:
		case k == product || k == quotient || k == negation:
			n.bareRoot = x.bareRoot
		default:
			p.fail(*x.bareRoot, `a root can only be multiplied or divided until it is rounded, as in round(sqrt(x), 18, "half-even")`)
		}
	}
	return n
}
