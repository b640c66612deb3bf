package formula

import (
	"math/big"

	"github.com/widemath/widemath/kernel"
)

// lower emits the steps that n needs, and returns its value.
func (p *planner) lower(n *node) term {
	operands := make([]term, len(n.operands))
	for i, operand := range n.operands {
		operands[i] = p.lower(operand)
	}
	switch n.kind {
	case number:
		return p.constant(n.value)
	case name:
		return units(n.input, p.scales[n.input])
	case negation:
		return operands[0].negated()
	case absolute:
		return p.absolute(operands[0])
	case rounding:
		return p.round(operands[0], n.scale, n.mode)
	case squareRoot:
		return p.squareRoot(operands[0])
	case sum:
		return p.add(operands[0], operands[1])
	case difference:
		return p.add(operands[0], operands[1].negated())
	case product:
		return p.times(operands[0], operands[1])
	case quotient:
		return p.divide(operands[0], operands[1])
	case remainder:
		x, y := operands[0], operands[1]
		times := p.round(p.divide(x, y), 0, kernel.Trunc)
		return p.add(x, p.times(y, times).negated())
	case lesser:
		return p.order(Step{Op: Min}, operands[0], operands[1])
	case greater:
		return p.order(Step{Op: Max}, operands[0], operands[1])
	case comparison:
		all := p.integer(1)
		for i, gives := range n.gives {
			all = p.times(all, p.compare(gives, operands[i], operands[i+1]))
		}
		return units(p.product(all.over), 0)
	case not:
		return p.compare(equal, operands[0], p.integer(0))
	case and:
		return p.choose(p.truth(operands[0]), p.compare(unequal, operands[1], p.integer(0)), p.integer(0))
	case or:
		return p.choose(p.truth(operands[0]), p.integer(1), p.compare(unequal, operands[1], p.integer(0)))
	case choice:
		return p.choose(p.truth(operands[0]), operands[1], operands[2])
	case fallback:
		return p.choose(p.apply(Present, operands[0].steps()...), operands[0], operands[1])
	case condition:
		// A null that has x's factors leaves nothing but the nulls to choose between.
		x := operands[1]
		return p.choose(p.truth(operands[0]), x, p.times(x, units(p.apply(Null), 0)))
	}
	panic(unknown(n.kind))
}

func (p *planner) integer(k int64) term { return p.constant(big.NewRat(k, 1)) }

// round returns x rounded to a scale.
func (p *planner) round(x term, scale int, r kernel.Rounding) term {
	step := p.rounded(x, scale)
	step.Mode = r
	return units(p.emit(step), scale)
}

// rounded returns the step that gives x in units of a scale.
func (p *planner) rounded(x term, scale int) Step {
	k := x.factor.times(tens(scale))
	if x.radicand == nil {
		step := Step{Op: Quotient}
		step.Args, step.Divisors = p.lists(x, k)
		return step
	}
	// The factor goes under the root, where it may cancel, and leaves its sign outside.
	step := Step{Op: Root}
	step.Args, step.Divisors = p.lists(x, whole(int64(k.sign())))
	step.Radicands, step.RootDivisors = p.lists(*x.radicand, k.times(k).times(x.radicand.factor))
	return step
}

// lists returns the steps above and below the line in x, with another factor among them.
func (p *planner) lists(x term, k factor) (over, under []int) {
	numerator, denominator := k.parts()
	return sorted(p.with(x.over, numerator)), sorted(p.with(x.under, denominator))
}
