package query

import (
	"encoding/binary"
	"errors"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
)

// A Calculator works out a formula for one row at a time, on numbers of any size and scale.
// An input or a result may be null. A result lasts until the next is asked for.
type Calculator struct {
	formula *Formula
	plans   map[string]formula.Plan // by the scales of the result and of the inputs
	key     []byte
	scales  []int
	row     formula.Row
}

// NewCalculator returns a calculator of f.
func NewCalculator(f *Formula) *Calculator {
	return &Calculator{formula: f, plans: map[string]formula.Plan{}}
}

// Exact returns the result at the scale that the inputs imply, or else at the least above
// that which holds it. It fails with [kernel.ErrInexact] if that is above 38.
func (c *Calculator) Exact(inputs []Number) (Number, error) {
	z, err := c.Round(inputs, int(fixed.MaxScale), kernel.Exact)
	if err != nil || z.Units == nil {
		return z, err
	}
	return z.trimmed(int(c.formula.ImpliedScale(c.scales))), nil
}

// Round returns the result, rounded once to a scale. If only that last step is inexact,
// the truncated result comes with the error.
func (c *Calculator) Round(inputs []Number, scale int, r kernel.Rounding) (Number, error) {
	plan := c.plan(inputs, scale)
	for i, x := range inputs {
		if x.Units == nil {
			c.row.Null(plan, i)
		} else {
			c.row.Input(plan, i).Set(x.Units)
		}
	}
	units, err := c.row.Run(plan, r)
	if errors.Is(err, formula.ErrNull) {
		return Number{}, nil
	}
	return Number{Units: units, Scale: scale}, err
}

// plan sets c.scales to those of the inputs, and returns the steps from them to a scale.
func (c *Calculator) plan(inputs []Number, to int) formula.Plan {
	const mostPlans = 1024
	c.scales = c.scales[:0]
	c.key = binary.AppendUvarint(c.key[:0], uint64(to))
	for _, x := range inputs {
		c.scales = append(c.scales, x.Scale)
		c.key = binary.AppendUvarint(c.key, uint64(x.Scale))
	}
	plan, known := c.plans[string(c.key)]
	if !known {
		if len(c.plans) == mostPlans {
			clear(c.plans)
		}
		plan = c.formula.expr.Plan(c.scales, to)
		c.plans[string(c.key)] = plan
	}
	return plan
}
