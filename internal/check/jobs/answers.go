package jobs

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/big"
	"slices"
	"strings"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

// Answers returns the units of each row's result. It reads the formula with go/parser and
// works on big.Rat, so it shares nothing with package column.
func (j Job) Answers(units [][]wide.Int128) []wide.Int128 {
	tree := must(parser.ParseExpr(strings.ReplaceAll(j.Formula, "if(", "If(")))
	answers := make([]wide.Int128, len(units[0]))
	for i := range answers {
		w := row{inputs: map[string]*big.Rat{}, radicand: big.NewRat(1, 1)}
		for k, in := range j.Inputs {
			w.inputs[in.Name] = oracle.Decimal{Units: units[k][i].Big(), Scale: int(in.Scale)}.Rat()
		}
		result := oracle.I128.RoundRoot(w.value(tree), w.radicand, int(j.To), j.Mode)
		answers[i] = must(wide.FromBig[wide.Int128](must(result.Value, result.Err)))
	}
	return answers
}

// A row's result is the value of its tree, times the root of radicand. No job divides by
// a root.
type row struct {
	inputs   map[string]*big.Rat
	radicand *big.Rat
}

func (w row) value(e ast.Expr) *big.Rat {
	switch e := e.(type) {
	case *ast.BasicLit:
		return rat(e.Value)
	case *ast.Ident:
		return w.inputs[e.Name]
	case *ast.ParenExpr:
		return w.value(e.X)
	case *ast.UnaryExpr:
		return binary(e.Op, new(big.Rat), w.value(e.X))
	case *ast.BinaryExpr:
		return binary(e.Op, w.value(e.X), w.value(e.Y))
	case *ast.CallExpr:
		return w.call(e.Fun.(*ast.Ident).Name, e.Args)
	}
	panic(fmt.Sprintf("jobs: no rule for a %T", e))
}

func binary(op token.Token, x, y *big.Rat) *big.Rat {
	truth := map[bool]int64{true: 1}
	switch op {
	case token.ADD:
		return new(big.Rat).Add(x, y)
	case token.SUB:
		return new(big.Rat).Sub(x, y)
	case token.MUL:
		return new(big.Rat).Mul(x, y)
	case token.QUO:
		return new(big.Rat).Quo(x, y)
	case token.LSS:
		return big.NewRat(truth[x.Cmp(y) < 0], 1)
	case token.GTR:
		return big.NewRat(truth[x.Cmp(y) > 0], 1)
	case token.NEQ:
		return big.NewRat(truth[x.Cmp(y) != 0], 1)
	}
	panic(fmt.Sprintf("jobs: no rule for %v", op))
}

func (w row) call(name string, args []ast.Expr) *big.Rat {
	x := w.value(args[0])
	switch name {
	case "abs":
		return new(big.Rat).Abs(x)
	case "max":
		return slices.MaxFunc([]*big.Rat{x, w.value(args[1])}, (*big.Rat).Cmp)
	case "sqrt":
		w.radicand.Mul(w.radicand, x)
		return big.NewRat(1, 1)
	case "If":
		if x.Sign() != 0 {
			return w.value(args[1])
		}
		return w.value(args[2])
	}
	panic(fmt.Sprintf("jobs: no rule for %s", name))
}
