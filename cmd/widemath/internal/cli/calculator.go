package cli

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var errNeedsScale = fmt.Errorf("%w: pass --scale to round it", kernel.ErrInexact)

// A calculator works out one row at a time, on numbers of any size. It defines each result,
// and names each failure. A result lasts until the next is asked for.
type calculator struct {
	*job
	plans  map[string]formula.Plan // by the scales of the inputs and of the result
	key    []byte
	scales []int
	work   formula.Row
}

func newCalculator(j *job) *calculator {
	return &calculator{job: j, plans: map[string]formula.Plan{}}
}

// row returns the result for operands in plain text.
func (c *calculator) row(operands []string) (decimal, error) {
	if c.command == "round" && !c.exact {
		return c.roundText(operands[0])
	}
	inputs := make([]decimal, len(operands))
	for i, plain := range operands {
		var err error
		inputs[i], err = parseDecimal(plain, !c.exact)
		if err != nil {
			return decimal{}, err
		}
	}
	return c.result(inputs)
}

// roundText takes any number of decimals.
func (c *calculator) roundText(plain string) (decimal, error) {
	signed, err := fixed.Parse[wide.Int256](plain, c.scale, c.mode)
	if !errors.Is(err, kernel.ErrOverflow) {
		return decimal{units: signed.Units().Big(), scale: int(c.scale)}, err
	}
	unsigned, err := fixed.Parse[wide.Uint256](plain, c.scale, c.mode)
	if errors.Is(err, kernel.ErrOverflow) {
		err = errTooLarge
	}
	return decimal{units: unsigned.Units().Big(), scale: int(c.scale)}, err
}

func (c *calculator) result(inputs []decimal) (decimal, error) {
	c.scales = c.scales[:0]
	for _, x := range inputs {
		c.scales = append(c.scales, x.scale)
	}
	if c.roundsOnce() {
		return c.at(inputs, c.expr.Scale(c.scales), kernel.Exact)
	}
	scale := int(c.scale)
	if c.exact {
		scale = c.impliedScale(c.scales)
	}
	z, err := c.at(inputs, scale, c.mode)
	switch {
	case z.units == nil: // a step of the formula failed
		return z, err
	case !z.fits():
		return z, errTooLarge
	case err == nil || !c.exact:
		return z, err
	}
	z, err = c.at(inputs, maxScale, kernel.Exact)
	if err != nil {
		return z, errNeedsScale
	}
	z = z.trimmed(scale)
	if !z.fits() {
		return z, errNeedsScale
	}
	return z, nil
}

// impliedScale is the fewest decimals that an exact result is written with. It follows
// from the operands', so that 1.50 × 2 is 3.00 and 6 ÷ 2 is 3.
func (j *job) impliedScale(scales []int) int {
	if j.command == "sqrt" {
		return (scales[0] + 1) / 2
	}
	return min(j.expr.Scale(scales), maxScale)
}

// at returns the result at a scale. With kernel.ErrInexact it may return it truncated.
func (c *calculator) at(inputs []decimal, scale int, r kernel.Rounding) (decimal, error) {
	if c.command == "sqrt" {
		return inputs[0].sqrt(scale, r)
	}
	plan := c.plan(scale)
	for i, x := range inputs {
		c.work.Input(plan, i).Set(x.units)
	}
	units, err := c.work.Run(plan, r)
	return decimal{units: units, scale: scale}, err
}

// plan returns the steps from c.scales to a scale.
func (c *calculator) plan(to int) formula.Plan {
	const mostPlans = 1024
	c.key = binary.AppendUvarint(c.key[:0], uint64(to))
	for _, scale := range c.scales {
		c.key = binary.AppendUvarint(c.key, uint64(scale))
	}
	plan, known := c.plans[string(c.key)]
	if !known {
		if len(c.plans) == mostPlans {
			clear(c.plans)
		}
		plan = c.expr.Plan(c.scales, to)
		c.plans[string(c.key)] = plan
	}
	return plan
}
