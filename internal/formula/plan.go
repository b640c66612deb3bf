package formula

import (
	"math/big"
	"slices"

	"github.com/widemath/widemath/kernel"
)

// A Plan is a formula at known scales, as exact steps on integers. Its last step gives
// the result's units. Only a Quotient rounds: the last, and one for each round in the text.
type Plan []Step

// A Step is one operation. It names its operands by their places in the plan.
type Step struct {
	Op       Op
	Args     []int
	Divisors []int           // of a Quotient; none is ever zero
	Input    int             // of an Input: its place in Expr.Names
	Number   *big.Int        // of a Number
	Gives    Outcomes        // of a Compare
	Mode     kernel.Rounding // of a Quotient, but for the last, whose mode the caller names
}

// An Op is what a step does.
type Op uint8

// The operations.
const (
	Input    Op = iota // an input's units
	Number             // a constant
	NonZero            // its one argument; the row fails if that is zero
	Abs                // of its one argument
	Product            // of any number of arguments
	Quotient           // the product of Args over the product of Divisors, rounded
	Add                // this and the rest have two arguments
	Sub
	Min
	Max
	Compare
)

// Plan returns the steps for inputs at these scales, and a result at the scale to.
func (e *Expr) Plan(scales []int, to int) Plan {
	p := newPlanner(scales)
	p.emit(p.quotient(p.lower(e.root), to))
	return p.steps
}

// A term is a rational value: factor × the product of over ÷ the product of under.
// The factor is never zero. It gathers all that is known before the first row, numbers
// and powers of ten alike, so they cancel here. Products stay as lists for as long as
// they can, which leaves their order to whoever sees the magnitudes.
type term struct {
	factor      *big.Rat
	over, under []int
}

func (x term) negated() term {
	x.factor = new(big.Rat).Neg(x.factor)
	return x
}

// A list of more factors than this is multiplied out, so that a plan grows no faster than
// its text.
const longList = 8

func (p *planner) times(x, y term) term {
	z := term{factor: new(big.Rat).Mul(x.factor, y.factor), over: slices.Concat(x.over, y.over), under: slices.Concat(x.under, y.under)}
	if len(z.over)+len(z.under) > longList {
		z.over, z.under = p.collapse(z.over), p.collapse(z.under)
	}
	return z
}

type planner struct {
	steps  Plan
	scales []int
}

// newPlanner starts a plan with the inputs, so input i is step i.
func newPlanner(scales []int) *planner {
	p := &planner{scales: scales}
	for i := range scales {
		p.emit(Step{Op: Input, Input: i})
	}
	return p
}

func (p *planner) emit(s Step) int {
	p.steps = append(p.steps, s)
	return len(p.steps) - 1
}

func (p *planner) zero() int { return p.emit(Step{Op: Number, Number: new(big.Int)}) }

// with returns the list with the constant k in it, unless k is 1. A k such as 10⁵², which
// is too long for 128 bits, goes in as two or three factors that are not.
func (p *planner) with(list []int, k *big.Int) []int {
	list = slices.Clip(list)
	for 126 < k.BitLen() && k.BitLen() < 3*126 {
		piece := new(big.Int).GCD(nil, nil, k, longPower)
		if piece.Cmp(one) == 0 {
			break
		}
		list = append(list, p.emit(Step{Op: Number, Number: piece}))
		k = new(big.Int).Quo(k, piece)
	}
	if k.Cmp(one) == 0 {
		return list
	}
	return append(list, p.emit(Step{Op: Number, Number: k}))
}

var longPower = pow10(37).Num()

func (p *planner) product(list []int) int {
	if len(list) == 1 {
		return list[0]
	}
	return p.emit(Step{Op: Product, Args: list})
}

// collapse returns a list of at most one step with the same product.
func (p *planner) collapse(list []int) []int {
	if len(list) == 0 {
		return nil
	}
	return []int{p.product(list)}
}

// lower emits the steps that n needs, and returns its value.
func (p *planner) lower(n *node) term {
	switch n.kind {
	case number:
		if n.value.Sign() == 0 {
			return units(p.zero(), 0)
		}
		return term{factor: n.value}
	case name:
		return units(n.input, p.scales[n.input])
	case negation:
		return p.lower(n.x).negated()
	case absolute:
		x := p.lower(n.x)
		return term{factor: new(big.Rat).Abs(x.factor), over: p.each(Abs, x.over), under: p.each(Abs, x.under)}
	case rounding:
		step := p.quotient(p.lower(n.x), n.scale)
		step.Mode = n.mode
		return units(p.emit(step), n.scale)
	}
	x, y := p.lower(n.x), p.lower(n.y)
	switch n.kind {
	case product:
		return p.times(x, y)
	case quotient:
		return p.times(x, term{factor: new(big.Rat).Inv(y.factor), over: y.under, under: p.each(NonZero, y.over)})
	case sum:
		return p.add(x, y)
	case difference:
		return p.add(x, y.negated())
	case lesser:
		return p.combine(Step{Op: Min}, p.positiveBelow(x), p.positiveBelow(y))
	case greater:
		return p.combine(Step{Op: Max}, p.positiveBelow(x), p.positiveBelow(y))
	}
	order := p.combine(Step{Op: Compare, Gives: n.gives}, p.positiveBelow(x), p.positiveBelow(y))
	return units(order.over[0], 0)
}

// units returns the value of a step that counts units of a scale.
func units(step, scale int) term { return term{factor: pow10(-scale), over: []int{step}} }

// quotient returns the step that gives x in units of a scale.
func (p *planner) quotient(x term, scale int) Step {
	factor := new(big.Rat).Mul(x.factor, pow10(scale))
	return Step{Op: Quotient, Args: p.with(x.over, factor.Num()), Divisors: p.with(x.under, factor.Denom())}
}

// add takes signs out of the factors, where they would cost a multiplication.
func (p *planner) add(x, y term) term {
	switch {
	case x.factor.Sign() < 0:
		return p.add(x.negated(), y.negated()).negated()
	case y.factor.Sign() < 0:
		return p.combine(Step{Op: Sub}, x, y.negated())
	}
	return p.combine(Step{Op: Add}, x, y)
}

// combine writes x and y as integers times a common unit, and applies the step to those.
// The unit is positive if both denominators are.
func (p *planner) combine(step Step, x, y term) term {
	// If x.factor/y.factor is m/n in lowest terms, they are m and n times y.factor/n.
	ratio := new(big.Rat).Quo(x.factor, y.factor)
	m, n := new(big.Int).Set(ratio.Num()), new(big.Int).Set(ratio.Denom())
	if y.factor.Sign() < 0 {
		m.Neg(m)
		n.Neg(n)
	}
	result := term{factor: new(big.Rat).Quo(y.factor, new(big.Rat).SetInt(n)), under: x.under}
	if !slices.Equal(x.under, y.under) {
		xUnder, yUnder := p.collapse(x.under), p.collapse(y.under)
		x.over = slices.Concat(x.over, yUnder)
		y.over = slices.Concat(y.over, xUnder)
		result.under = slices.Concat(xUnder, yUnder)
	}
	step.Args = []int{p.product(p.with(x.over, m)), p.product(p.with(y.over, n))}
	result.over = []int{p.emit(step)}
	return result
}

// positiveBelow returns x with a positive denominator, so that it orders as its numerator does.
func (p *planner) positiveBelow(x term) term {
	if len(x.under) == 0 {
		return x
	}
	d := p.product(x.under)
	sign := p.emit(Step{Op: Compare, Args: []int{d, p.zero()}, Gives: Outcomes{-1, 1, 1}})
	return term{factor: x.factor, over: append(slices.Clip(x.over), sign), under: []int{d, sign}}
}

// each applies NonZero or Abs to each step of a list. Neither needs to be applied twice.
func (p *planner) each(op Op, list []int) []int {
	results := slices.Clone(list)
	for i, step := range list {
		if p.steps[step].Op != op {
			results[i] = p.emit(Step{Op: op, Args: []int{step}})
		}
	}
	return results
}
