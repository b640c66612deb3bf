package query

import (
	"slices"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/formula"
)

// A Formula is a formula of package column whose inputs are just the names that it uses.
type Formula struct {
	*column.Formula
	Names []string // in the order of first use, which every list of inputs or scales has

	expr *formula.Expr
}

// Compile reads a formula.
func Compile(text string) (*Formula, error) {
	expr, err := formula.Parse(text)
	if err != nil {
		return nil, err
	}
	compiled, err := column.Compile(text, expr.Names...)
	if err != nil {
		return nil, err
	}
	return &Formula{Formula: compiled, Names: expr.Names, expr: expr}, nil
}

// ImpliedScale is the fewest decimals that an exact result is written with. It follows
// from the inputs' scales, so that 1.50 × 2 is 3.00 and 6 ÷ 2 is 3.
func (f *Formula) ImpliedScale(scales []int) fixed.Scale {
	return fixed.Scale(min(f.FullScale(scales), int(fixed.MaxScale)))
}

// SeesNulls reports whether f may have a value though an input is null, as with coalesce.
func (f *Formula) SeesNulls() bool {
	plan := f.expr.Plan(make([]int, len(f.Names)), 0)
	return slices.ContainsFunc(plan, func(s formula.Step) bool { return s.Op == formula.Select })
}

// FullScale is [Formula.ImpliedScale] without the limit of 38.
func (f *Formula) FullScale(scales []int) int { return f.expr.Scale(scales) }
