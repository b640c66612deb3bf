package formula

import (
	"math/big"
	"slices"
)

// A term is a value: factor × the product of over ÷ the product of under. The factor
// gathers all that is known before the first row, numbers and powers of ten
// alike, so they cancel here. Products stay as lists for as long as they can, which leaves
// their order to whoever sees the magnitudes.
//
// A term is null or fails where a product of all its steps would. So no rule may drop a
// step, even one whose value it does not need.
type term struct {
	factor      factor
	over, under []int

	// If this is set, the value is multiplied by its root. Its factor is positive, and none of
	// its steps is negative. The parser lets such a term reach only times, divide and rounded.
	radicand *term
}

// units returns the value of a step that counts units of a scale.
func units(step, scale int) term { return term{factor: tens(-scale), over: []int{step}} }

func (p *planner) constant(k *big.Rat) term {
	if k.Sign() == 0 {
		return units(p.number(new(big.Int)), 0)
	}
	return term{factor: factor{ratio: k}}
}

// isZero reports whether x is the constant 0, which can take any factor.
func (p *planner) isZero(x term) bool {
	if len(x.over) != 1 || len(x.under) != 0 {
		return false
	}
	s := &p.steps[x.over[0]]
	return s.Op == Number && s.Number.Sign() == 0
}

func (x term) steps() []int {
	if x.radicand != nil {
		return sorted(x.over, x.under, x.radicand.steps())
	}
	return sorted(x.over, x.under)
}

func (x term) negated() term {
	x.factor = x.factor.negated()
	return x
}

// A list of more factors than this is multiplied out, so that a plan grows no faster than
// its text.
const longList = 8

// bounded returns x with no list that is too long.
func (p *planner) bounded(x term) term {
	x.over, x.under = p.collapse(x.over, longList), p.collapse(x.under, longList)
	return x
}

// collapse multiplies out a list that has more than so many steps.
func (p *planner) collapse(list []int, most int) []int {
	if len(list) <= most {
		return list
	}
	return []int{p.product(list)}
}

func (p *planner) times(x, y term) term {
	z := term{factor: x.factor.times(y.factor), over: slices.Concat(x.over, y.over), under: slices.Concat(x.under, y.under)}
	switch {
	case x.radicand == nil:
		z.radicand = y.radicand
	case y.radicand == nil:
		z.radicand = x.radicand
	default:
		z.radicand = new(p.times(*x.radicand, *y.radicand))
	}
	return p.bounded(z)
}

func (p *planner) divide(x, y term) term {
	inexact := slices.DeleteFunc(y.steps(), func(i int) bool { return !p.inexact[i] })
	return p.times(x, p.inverse(y, slices.Compact(inexact)))
}

func (p *planner) inverse(y term, inexact []int) term {
	z := term{factor: y.factor.inverse(), over: y.under, under: p.divisors(y.over, inexact)}
	if y.radicand != nil {
		z.radicand = new(p.inverse(*y.radicand, inexact))
	}
	return z
}

// divisors returns the factors of a divisor, each of which fails where it is zero. A divisor
// with an inexact round in it has no value, and so is not zero whatever its other factors
// are. Each of them therefore reads the steps that may be inexact.
func (p *planner) divisors(factors, inexact []int) []int {
	results := make([]int, len(factors))
	for i, step := range factors {
		results[i] = step
		if p.steps[step].Op != NonZero {
			results[i] = p.apply(NonZero, append([]int{step}, inexact...)...)
		}
	}
	return results
}

func (p *planner) absolute(x term) term {
	return term{factor: x.factor.abs(), over: p.magnitudes(x.over), under: p.magnitudes(x.under)}
}

func (p *planner) magnitudes(list []int) []int {
	results := slices.Clone(list)
	for i, step := range list {
		if p.steps[step].Op != Abs {
			results[i] = p.apply(Abs, step)
		}
	}
	return results
}

// positiveBelow returns x with a positive denominator, so that it orders as its numerator
// does. That numerator reads every step of x.
func (p *planner) positiveBelow(x term) term {
	over := slices.Clip(x.over)
	for _, step := range x.under {
		over = append(over, p.apply(Sign, step))
	}
	return term{factor: x.factor, over: over, under: p.magnitudes(x.under)}
}

// numerator returns a step that has the sign of x, and is null or fails where x does.
func (p *planner) numerator(x term) int {
	return p.product(p.with(p.positiveBelow(x).over, whole(int64(x.factor.sign()))))
}

func (p *planner) squareRoot(x term) term {
	radicand := term{factor: x.factor.abs(), over: []int{p.apply(NonNegative, p.numerator(x))}, under: p.magnitudes(x.under)}
	return term{factor: whole(1), radicand: &radicand}
}
