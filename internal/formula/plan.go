package formula

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/widemath/widemath/kernel"
)

// A Plan is a formula at known scales, as exact steps on integers. Input i is step i, and
// the last step gives the result's units. No two steps are equal. Only a Quotient and a
// Root round: the last step, and one for each round or mod in the text.
//
// In a row, a step has a value, is null, or fails. Unless its operation says otherwise, it
// is null if any step that it reads is null, and otherwise fails if any of them fails.
type Plan []Step

// A Step is one operation. It names its operands by their places in the plan.
type Step struct {
	Op       Op
	Args     []int
	Divisors []int // of a Quotient or a Root; none is ever zero

	// A Root is multiplied by the root of the product of Radicands over that of
	// RootDivisors. Neither product is ever negative, nor the second zero.
	Radicands, RootDivisors []int

	Number *big.Int        // of a Number
	Gives  Outcomes        // of a Compare
	Mode   kernel.Rounding // of a step that rounds, but for the last, whose mode the caller names

	Reads   []int // every step in the four lists, once
	lastUse int   // the last step that reads this one
}

// An Op is what a step does.
type Op uint8

// The operations.
const (
	Input       Op = iota // an input's units
	Number                // a constant
	Null                  // null in every row
	Spare                 // any number but zero: the divisor of a branch that is 0
	NonZero               // its first argument, and a failure where that is zero; see planner.divisors for the others
	NonNegative           // its one argument, and a failure where that is negative
	Abs                   // of its one argument
	Sign                  // −1 where its one argument is negative, and 1 elsewhere
	Product               // of any number of arguments
	Quotient              // the product of Args over the product of Divisors, rounded
	Root                  // that times a root, rounded
	Add                   // this and the next four have two arguments
	Sub
	Min
	Max
	Compare // 1 or 0
	Present // 0 where any argument is null, and 1 elsewhere, even where one fails
	Select  // its second argument where the first is not zero, and its third where it is; the other is not read
)

// Plan returns the steps for inputs at these scales, and a result at the scale to.
func (e *Expr) Plan(scales []int, to int) Plan {
	p := &planner{scales: scales, known: map[stepKey]int{}, numbers: map[string]int{}}
	for range scales {
		p.append(Step{Op: Input})
	}
	p.append(p.rounded(p.lower(e.root), to))
	return p.steps
}

// A planner gathers the steps of a plan.
type planner struct {
	scales  []int
	steps   Plan
	inexact []bool // for each step, whether it depends on a round that may be inexact

	known   map[stepKey]int // the place of each step but a Number
	numbers map[string]int  // the place of each Number, by its sign and bytes
}

type stepKey struct {
	op       Op
	gives    Outcomes
	mode     kernel.Rounding
	operands string
}

// emit returns the place of a step, which it adds unless the plan has it.
func (p *planner) emit(s Step) int {
	key := stepKey{op: s.Op, gives: s.Gives, mode: s.Mode, operands: fmt.Sprint(s.Args, s.Divisors, s.Radicands, s.RootDivisors)}
	place, known := p.known[key]
	if !known {
		place = p.append(s)
		p.known[key] = place
	}
	return place
}

func (p *planner) apply(op Op, args ...int) int { return p.emit(Step{Op: op, Args: args}) }

// number is emit for a constant.
func (p *planner) number(k *big.Int) int {
	key := string(append(k.Bytes(), byte(k.Sign())))
	place, known := p.numbers[key]
	if !known {
		place = p.append(Step{Op: Number, Number: k})
		p.numbers[key] = place
	}
	return place
}

func (p *planner) append(s Step) int {
	place := len(p.steps)
	s.Reads = slices.Compact(sorted(s.Args, s.Divisors, s.Radicands, s.RootDivisors))
	inexact := (s.Op == Quotient || s.Op == Root) && s.Mode == kernel.Exact
	for _, i := range s.Reads {
		p.steps[i].lastUse = place
		inexact = inexact || p.inexact[i]
	}
	p.steps = append(p.steps, s)
	p.inexact = append(p.inexact, inexact)
	return place
}

// sorted joins lists of factors in one order, so that equal products are one step.
func sorted(lists ...[]int) []int {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return all
}

// product returns the step that multiplies out a list.
func (p *planner) product(list []int) int {
	switch len(list) {
	case 0:
		return p.number(one)
	case 1:
		return list[0]
	}
	return p.apply(Product, sorted(list)...)
}

var one = big.NewInt(1)
