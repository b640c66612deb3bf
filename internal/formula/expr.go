// Package formula reads the formulas of package column, turns them into steps on
// integers, and works out single rows of any width on math/big.
package formula

import (
	"fmt"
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
	kind     kind
	operands []*node
	input    int             // for a name, its place in Expr.Names
	value    *big.Rat        // for a number
	scale    int             // the decimals of a number or of a round
	mode     kernel.Rounding // for a round
	gives    []Outcomes      // for a comparison, one between each two operands
	bareRoot *token          // a sqrt among this node's factors that no round encloses, if there is one
}

type kind uint8

const (
	number kind = iota
	name
	negation
	absolute
	rounding
	squareRoot
	sum
	difference
	product
	quotient
	remainder
	lesser
	greater
	comparison
	not
	and
	or
	choice    // if
	fallback  // coalesce
	condition // where
)

// unknown is the panic of a switch that has not learnt of a new kind or operation.
func unknown[T kind | Op](x T) string { return fmt.Sprintf("formula: no case for the %T %d", x, x) }

// Outcomes say whether a comparison of x with y holds where x < y, x = y and x > y.
type Outcomes struct{ Below, Equal, Above bool }

var (
	equal   = Outcomes{Equal: true}
	unequal = Outcomes{Below: true, Above: true}
)

// Scale returns the decimals that the inputs' scales imply for the result: 1.50 × 2 has
// two, and 6 ÷ 2 has none. Only a division or a root can make the exact value need more.
func (e *Expr) Scale(scales []int) int { return e.root.impliedScale(scales) }

func (n *node) impliedScale(scales []int) int {
	of := func(i int) int { return n.operands[i].impliedScale(scales) }
	switch n.kind {
	case number, rounding:
		return max(n.scale, 0)
	case name:
		return scales[n.input]
	case comparison, not, and, or:
		return 0
	case negation, absolute:
		return of(0)
	case squareRoot:
		return (of(0) + 1) / 2
	case product:
		return of(0) + of(1)
	case quotient:
		return max(of(0)-of(1), 0)
	case sum, difference, remainder, lesser, greater, fallback:
		return max(of(0), of(1))
	case choice:
		return max(of(1), of(2))
	case condition:
		return of(1)
	}
	panic(unknown(n.kind))
}
