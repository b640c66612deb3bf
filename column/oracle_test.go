package column_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// A tree is a drawn formula. It is printed for Compile and evaluated on big.Rat, so
// the oracle shares neither the parser nor the plan.
type tree struct {
	op      string // an operator, two of them for a chain, a function, "name" or "number"
	x, y, z *tree
	input   int
	text    string // of a number
	scale   int
	mode    kernel.Rounding
}

var (
	names       = []string{"a", "b", "c", "d"}
	comparisons = strings.Fields("< <= == != >= >")
	chains      = []string{"< <", "< <=", "<= <", "> >=", ">= >"}
)

// drawTree returns a whole formula, or what a round takes: either may have roots as factors.
func drawTree(src oracle.Source, depth int) *tree {
	t := drawRational(src, depth)
	for src.N(8) == 0 {
		radicand := drawRational(src, max(depth-1, 0))
		if src.N(4) != 0 {
			radicand = &tree{op: "abs", x: radicand}
		}
		root := &tree{op: "sqrt", x: radicand}
		t = []*tree{root, join(t, "*", root), join(t, "/", root), join(root, "/", t)}[src.N(4)]
	}
	return t
}

func drawRational(src oracle.Source, depth int) *tree {
	if depth == 0 || src.N(8) == 0 {
		if src.N(5) != 0 {
			return &tree{op: "name", input: src.N(len(names))}
		}
		numbers := strings.Fields("0 0 1 1 2 3 100 0.5 0.25 1.50 .0025 1e-9 7e3 010 365 1e19 123456789012345678901234567890.5 1e-45")
		return &tree{op: "number", text: numbers[src.N(len(numbers))]}
	}
	ops := strings.Fields("* * * * * * * / / / / + + - - neg abs min max round round compare compare chain mod if if && || ! coalesce where")
	t := &tree{op: ops[src.N(len(ops))], x: drawRational(src, depth-1), scale: drawScale(src), mode: src.Mode()}
	switch t.op {
	case "round":
		t.x = drawTree(src, depth-1)
		t.scale *= []int{1, 1, 1, -1}[src.N(4)]
		return t
	case "neg", "abs", "!":
		return t
	case "compare":
		t.op = comparisons[src.N(len(comparisons))]
	case "chain":
		t.op, t.z = chains[src.N(len(chains))], drawRational(src, depth-1)
	case "if":
		t.z = drawRational(src, depth-1)
	}
	t.y = drawRational(src, depth-1)
	if slices.Contains([]string{"if", "where", "&&", "||"}, t.op) && src.N(2) == 0 { // few values are zero
		t.x = join(t.x, comparisons[src.N(len(comparisons))], drawRational(src, 0))
	}
	return t
}

const comparing, tightest = 3, 6

func (t *tree) precedence() int {
	switch t.op {
	case "||":
		return 1
	case "&&":
		return 2
	case "+", "-":
		return 4
	case "*", "/":
		return 5
	}
	if slices.Contains(comparisons, t.op) || slices.Contains(chains, t.op) {
		return comparing
	}
	return tightest
}

// String writes the tree with no spaces, and no more parentheses than it needs.
func (t *tree) String() string {
	switch t.op {
	case "name":
		return names[t.input]
	case "number":
		return t.text
	case "neg":
		return "-" + t.x.within(tightest)
	case "!":
		return "!" + t.x.within(tightest)
	case "abs", "sqrt":
		return fmt.Sprintf("%s(%v)", t.op, t.x)
	case "min", "max", "mod", "coalesce", "where":
		return fmt.Sprintf("%s(%v,%v)", t.op, t.x, t.y)
	case "if":
		return fmt.Sprintf("if(%v,%v,%v)", t.x, t.y, t.z)
	case "round":
		return fmt.Sprintf("round(%v,%d,%q)", t.x, t.scale, t.mode)
	}
	p := t.precedence()
	if first, second, isChain := strings.Cut(t.op, " "); isChain {
		return t.x.within(p+1) + first + t.y.within(p+1) + second + t.z.within(p+1)
	}
	if p == comparing { // two in a row might be a chain
		return t.x.within(p+1) + t.op + t.y.within(p+1)
	}
	return t.x.within(p) + t.op + t.y.within(p+1)
}

func (t *tree) within(precedence int) string {
	if t.precedence() < precedence {
		return "(" + t.String() + ")"
	}
	return t.String()
}

// eval returns the outcome of a row.
func (t *tree) eval(in []sample, row int) outcome {
	switch t.op {
	case "name":
		return in[t.input].rows[row]
	case "number":
		x, _ := new(big.Rat).SetString(t.text)
		return outcome{value: x}
	}
	x := t.x.eval(in, row)
	switch t.op {
	case "coalesce":
		if x.null {
			return t.y.eval(in, row)
		}
		return x
	case "if", "where", "&&", "||":
		if x.value == nil {
			return x
		}
		return t.branch(x.value.Sign() != 0, in, row)
	}

	operands := []outcome{x}
	for _, more := range []*tree{t.y, t.z} {
		if more != nil {
			operands = append(operands, more.eval(in, row))
		}
	}
	if t.op == "/" || t.op == "mod" {
		if y := operands[1]; y.value != nil && (y.value.Sign() == 0 || y.root().Sign() == 0) {
			operands[1] = outcome{err: kernel.ErrDivideByZero}
		}
	}
	for _, worst := range []outcome{{null: true}, {err: kernel.ErrDomain}, {err: kernel.ErrDivideByZero}, {err: kernel.ErrInexact}} {
		if slices.Contains(operands, worst) {
			return worst
		}
	}
	return t.apply(operands)
}

func truthOf(holds bool) outcome {
	return outcome{value: big.NewRat(map[bool]int64{true: 1}[holds], 1)}
}

// branch returns the outcome of an operation whose first operand chooses.
func (t *tree) branch(holds bool, in []sample, row int) outcome {
	switch {
	case t.op == "if" && !holds:
		return t.z.eval(in, row)
	case t.op == "where" && !holds:
		return outcome{null: true}
	case t.op == "&&" && !holds, t.op == "||" && holds:
		return truthOf(holds)
	}
	y := t.y.eval(in, row)
	if y.value != nil && (t.op == "&&" || t.op == "||") {
		return truthOf(y.value.Sign() != 0)
	}
	return y
}

func holds(op string, x, y *big.Rat) bool {
	order := x.Cmp(y)
	return map[string]bool{"<": order < 0, "<=": order <= 0, "==": order == 0, "!=": order != 0, ">=": order >= 0, ">": order > 0}[op]
}

// apply returns the outcome of an operation whose operands all have values.
func (t *tree) apply(operands []outcome) outcome {
	first, last := operands[0], operands[len(operands)-1]
	x, y, z := first.value, last.value, new(big.Rat)
	switch t.op {
	case "+":
		return outcome{value: z.Add(x, y)}
	case "-":
		return outcome{value: z.Sub(x, y)}
	case "*":
		return outcome{value: z.Mul(x, y), radicand: new(big.Rat).Mul(first.root(), last.root())}
	case "/":
		return outcome{value: z.Quo(x, y), radicand: new(big.Rat).Quo(first.root(), last.root())}
	case "mod":
		z.Quo(x, y).SetInt(new(big.Int).Quo(z.Num(), z.Denom()))
		return outcome{value: z.Sub(x, z.Mul(z, y))}
	case "neg":
		return outcome{value: z.Neg(x), radicand: first.radicand}
	case "abs":
		return outcome{value: z.Abs(x)}
	case "!":
		return truthOf(x.Sign() == 0)
	case "min":
		return outcome{value: slices.MinFunc([]*big.Rat{x, y}, (*big.Rat).Cmp)}
	case "max":
		return outcome{value: slices.MaxFunc([]*big.Rat{x, y}, (*big.Rat).Cmp)}
	case "sqrt":
		if x.Sign() < 0 {
			return outcome{err: kernel.ErrDomain}
		}
		return outcome{value: big.NewRat(1, 1), radicand: x}
	case "round":
		unit, _ := new(big.Rat).SetString(fmt.Sprint("1e", -t.scale))
		room := oracle.Type{Bits: x.Num().BitLen() + first.root().Num().BitLen() + 200, Signed: true}
		rounded := room.RoundRoot(z.Quo(x, unit), first.root(), 0, t.mode)
		if rounded.Err != nil {
			return outcome{err: rounded.Err}
		}
		return outcome{value: z.Mul(z.SetInt(rounded.Value), unit)}
	}
	if rise, next, isChain := strings.Cut(t.op, " "); isChain {
		return truthOf(holds(rise, x, operands[1].value) && holds(next, operands[1].value, y))
	}
	return truthOf(holds(t.op, x, y))
}
