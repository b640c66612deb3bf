// Package formula reads the formulas of package column, turns them into steps on
// integers, and works out single rows of any width on math/big.
package formula

import (
	"math/big"

	"github.com/widemath/widemath/kernel"
)

// An Expr is a parsed formula. It is safe for concurrent use.
type Expr struct {
	// Names are the formula's inputs, each once, in the order of first use. Every
	// list of scales or units that this package takes has the same order.
	Names []string
	root  *node
}

// A node is a number, a name, or an operation on the nodes below it.
type node struct {
	kind  kind
	x, y  *node           // the operands
	input int             // for a name, its place in Expr.Names
	value *big.Rat        // for a number
	scale int             // the decimals of a number or of a round
	mode  kernel.Rounding // for a round
	gives Outcomes        // for a comparison
}

type kind uint8

const (
	number kind = iota
	name
	negation
	absolute
	rounding
	sum
	difference
	product
	quotient
	lesser
	greater
	comparison
)

// Outcomes are what a comparison of x with y gives where x < y, x = y and x > y.
type Outcomes [3]int64

// Scale returns the decimals that the inputs' scales imply for the result: 1.50 × 2
// has two, and 6 ÷ 2 has none. Only a division can make the exact value need more.
func (e *Expr) Scale(scales []int) int { return e.root.impliedScale(scales) }

func (n *node) impliedScale(scales []int) int {
	switch n.kind {
	case number, rounding:
		return n.scale
	case name:
		return scales[n.input]
	case comparison:
		return 0
	case negation, absolute:
		return n.x.impliedScale(scales)
	case product:
		return n.x.impliedScale(scales) + n.y.impliedScale(scales)
	case quotient:
		return max(n.x.impliedScale(scales)-n.y.impliedScale(scales), 0)
	}
	return max(n.x.impliedScale(scales), n.y.impliedScale(scales))
}

// pow10 returns 10ⁿ, for n of either sign.
func pow10(n int) *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil)
	x := new(big.Rat).SetInt(power)
	if n < 0 {
		x.Inv(x)
	}
	return x
}
