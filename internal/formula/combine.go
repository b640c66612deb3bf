package formula

import "slices"

// commonUnit writes the factors of x and y as the integers m and n times one positive unit.
func (p *planner) commonUnit(x, y term) (unit, m, n factor) {
	switch {
	case p.isZero(x):
		x.factor = y.factor.abs()
	case p.isZero(y):
		y.factor = x.factor.abs()
	}
	// If x.factor/y.factor is m/n in lowest terms, they are m and n times y.factor/n.
	m, n = x.factor.times(y.factor.inverse()).parts()
	if y.factor.sign() < 0 {
		m, n = m.negated(), n.negated()
	}
	return y.factor.times(n.inverse()), m, n
}

// shared splits two lists into the steps that both have, and the rest of each.
func shared(x, y []int) (both, onlyX, onlyY []int) {
	onlyY = slices.Clone(y)
	for _, step := range x {
		i := slices.Index(onlyY, step)
		if i < 0 {
			onlyX = append(onlyX, step)
			continue
		}
		both = append(both, step)
		onlyY = slices.Delete(onlyY, i, i+1)
	}
	return both, onlyX, onlyY
}

// combine writes x and y as integers times a common unit, and applies the step to those.
// The unit is positive if every step of both denominators is.
func (p *planner) combine(step Step, x, y term) term {
	unit, m, n := p.commonUnit(x, y)
	under, xUnder, yUnder := shared(x.under, y.under)
	xUnder, yUnder = p.collapse(xUnder, 1), p.collapse(yUnder, 1)
	step.Args = []int{
		p.product(p.with(slices.Concat(x.over, yUnder), m)),
		p.product(p.with(slices.Concat(y.over, xUnder), n)),
	}
	return p.bounded(term{factor: unit, over: []int{p.emit(step)}, under: slices.Concat(under, xUnder, yUnder)})
}

// add keeps the signs of the factors, and the steps that x and y share, outside the sum.
// Inside it, each would cost a multiplication and make it longer.
func (p *planner) add(x, y term) term {
	if x.factor.sign() < 0 {
		return p.add(x.negated(), y.negated()).negated()
	}
	step := Step{Op: Add}
	if y.factor.sign() < 0 {
		step.Op, y = Sub, y.negated()
	}
	outside := p.integer(1)
	outside.over, x.over, y.over = shared(x.over, y.over)
	return p.times(outside, p.combine(step, x, y))
}

// order is combine for a step that needs x and y to keep their order.
func (p *planner) order(step Step, x, y term) term {
	return p.combine(step, p.positiveBelow(x), p.positiveBelow(y))
}

func (p *planner) compare(gives Outcomes, x, y term) term {
	result := p.order(Step{Op: Compare, Gives: gives}, x, y)
	return units(result.over[0], 0)
}

// truth returns a step that is zero where x is.
func (p *planner) truth(x term) int {
	x.factor = x.factor.abs()
	return p.numerator(x)
}

// choose returns x where the step c is not zero, and y where it is. It chooses factor by
// factor, so that nothing is multiplied out, and a factor of both costs nothing.
func (p *planner) choose(c int, x, y term) term {
	unit, m, n := p.commonUnit(x, y)
	spares := func(count int) []int { return slices.Repeat([]int{p.apply(Spare)}, count) }
	switch {
	case p.isZero(x) && len(y.under) > 0:
		x.under = spares(len(y.under))
	case p.isZero(y) && len(x.under) > 0:
		y.under = spares(len(x.under))
	}
	z := term{factor: unit, over: p.chooseEach(c, x.over, y.over), under: p.chooseEach(c, x.under, y.under)}
	z.over = append(z.over, p.chooseEach(c, p.with(nil, m), p.with(nil, n))...)
	if len(z.over)+len(z.under) == 0 { // x and y are one number, but c may still be null or fail
		z.over = []int{p.apply(Select, c, p.number(one), p.number(one))}
	}
	return p.bounded(z)
}

func (p *planner) chooseEach(c int, x, y []int) (chosen []int) {
	both, x, y := shared(x, y)
	for _, step := range both {
		chosen = append(chosen, p.apply(Select, c, step, step))
	}
	at := func(list []int, i int) int {
		if i < len(list) {
			return list[i]
		}
		return p.number(one)
	}
	for i := range max(len(x), len(y)) {
		chosen = append(chosen, p.apply(Select, c, at(x, i), at(y, i)))
	}
	return chosen
}
