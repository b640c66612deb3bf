package column_test

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// A tree is a drawn formula. It is printed for Compile and evaluated on big.Rat, so
// the oracle shares neither the parser nor the plan.
type tree struct {
	op    string // an operator, a function, "name" or "number"
	x, y  *tree
	input int
	text  string // of a number
	scale int
	mode  kernel.Rounding
}

var names = []string{"a", "b", "c", "d"}

func drawTree(src oracle.Source, depth int) *tree {
	if depth == 0 || src.N(8) == 0 {
		if src.N(5) != 0 {
			return &tree{op: "name", input: src.N(len(names))}
		}
		numbers := strings.Fields("0 1 1 2 3 100 0.5 0.25 1.50 .0025 1e-9 7e3 010 365 1e19 123456789012345678901234567890.5 1e-45")
		return &tree{op: "number", text: numbers[src.N(len(numbers))]}
	}
	ops := strings.Fields("* * * * * * / / / + + - - neg abs min max round round compare")
	t := &tree{op: ops[src.N(len(ops))], x: drawTree(src, depth-1), scale: drawScale(src), mode: src.Mode()}
	if t.op == "compare" {
		t.op = strings.Fields("< <= == != >= >")[src.N(6)]
	}
	if t.op != "neg" && t.op != "abs" && t.op != "round" {
		t.y = drawTree(src, depth-1)
	}
	return t
}

func (t *tree) precedence() int {
	switch t.op {
	case "<", "<=", "==", "!=", ">=", ">":
		return 1
	case "+", "-":
		return 2
	case "*", "/":
		return 3
	}
	return 4
}

// String writes the tree with no more parentheses than it needs, and no spaces.
func (t *tree) String() string {
	switch t.op {
	case "name":
		return names[t.input]
	case "number":
		return t.text
	case "neg":
		return "-" + t.x.within(4)
	case "abs":
		return fmt.Sprintf("abs(%v)", t.x)
	case "min", "max":
		return fmt.Sprintf("%s(%v,%v)", t.op, t.x, t.y)
	case "round":
		return fmt.Sprintf("round(%v,%d,%q)", t.x, t.scale, t.mode)
	}
	return t.x.within(t.precedence()) + t.op + t.y.within(t.precedence()+1)
}

func (t *tree) within(precedence int) string {
	if t.precedence() < precedence {
		return "(" + t.String() + ")"
	}
	return t.String()
}

// eval returns the outcome of a row. If an exact round fails, the value of what
// contains it is unknown, and may hide a zero divisor.
func (t *tree) eval(in []sample, row int) outcome {
	switch t.op {
	case "name":
		return in[t.input].rows[row]
	case "number":
		x, _ := oracle.Read(t.text)
		if x.Scale < 0 {
			x = oracle.Decimal{Units: oracle.Mul(x.Units, oracle.Pow10(-x.Scale))}
		}
		return outcome{value: x.Rat()}
	}
	x := t.x.eval(in, row)
	y := x
	if t.y != nil {
		y = t.y.eval(in, row)
	}
	switch {
	case x.null || y.null:
		return outcome{null: true}
	case x.err == kernel.ErrDomain || y.err == kernel.ErrDomain:
		return outcome{err: kernel.ErrDomain}
	case x.err == kernel.ErrDivideByZero || y.err == kernel.ErrDivideByZero,
		t.op == "/" && y.err == nil && y.value.Sign() == 0:
		return outcome{err: kernel.ErrDivideByZero}
	case x.err == errHidden || y.err == errHidden || t.op == "/" && y.err != nil:
		return outcome{err: errHidden}
	case x.err != nil || y.err != nil:
		return outcome{err: kernel.ErrInexact}
	}
	return t.apply(x.value, y.value)
}

// errHidden stands for either of two errors, as in 1/(0·round(0.5, 0, "exact")).
var errHidden = fmt.Errorf("%w or %w", kernel.ErrDivideByZero, kernel.ErrInexact)

func (t *tree) apply(x, y *big.Rat) outcome {
	z, order := new(big.Rat), x.Cmp(y)
	switch t.op {
	case "+":
		z.Add(x, y)
	case "-":
		z.Sub(x, y)
	case "*":
		z.Mul(x, y)
	case "/":
		z.Quo(x, y)
	case "neg":
		z.Neg(x)
	case "abs":
		z.Abs(x)
	case "min", "max":
		z.Set(y)
		if (order < 0) == (t.op == "min") {
			z.Set(x)
		}
	case "round":
		room := oracle.Type{Bits: x.Num().BitLen() + 200, Signed: true}
		rounded := room.Round(x, t.scale, t.mode)
		if rounded.Err != nil {
			return outcome{err: rounded.Err}
		}
		z.SetFrac(rounded.Value, oracle.Pow10(t.scale))
	default:
		holds := map[string]bool{"<": order < 0, "<=": order <= 0, "==": order == 0, "!=": order != 0, ">=": order >= 0, ">": order > 0}
		if holds[t.op] {
			z.SetInt64(1)
		}
	}
	return outcome{value: z}
}
