package cli

import (
	"errors"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// calculateRow returns the result for operands in plain text, of which an empty one is null.
// It takes the numbers that no column holds, and it names each failure.
func (j *job) calculateRow(c *query.Calculator, operands []string) (z query.Number, err error) {
	if j.Command == "round" && !j.exact {
		return j.roundText(operands[0])
	}
	inputs := make([]query.Number, len(operands))
	scales := make([]int, len(operands))
	for i, plain := range operands {
		if plain == "" {
			continue
		}
		inputs[i], err = parseOperand(plain, !j.exact)
		if err != nil {
			return z, err
		}
		scales[i] = inputs[i].Scale
	}
	if j.roundsOnce() {
		return c.Round(inputs, j.compiled.FullScale(scales), kernel.Exact)
	}
	least := int(j.Scale)
	if j.exact {
		least = int(j.compiled.ImpliedScale(scales))
		z, err = c.Exact(inputs)
	} else {
		z, err = c.Round(inputs, least, j.Rounding)
	}
	switch {
	case z.Units == nil: // it is null, or a step failed, which no --scale would mend
		return z, err
	case !fits(z.At(least)):
		return z, errTooLarge
	case j.exact && (err != nil || !fits(z)):
		return z, j.Advise(kernel.ErrInexact)
	}
	return z, err
}

// roundText takes any number of decimals.
func (j *job) roundText(plain string) (query.Number, error) {
	signed, err := fixed.Parse[wide.Int256](plain, j.Scale, j.Rounding)
	if !errors.Is(err, kernel.ErrOverflow) {
		return query.NumberOf(signed), err
	}
	unsigned, err := fixed.Parse[wide.Uint256](plain, j.Scale, j.Rounding)
	if errors.Is(err, kernel.ErrOverflow) {
		err = errTooLarge
	}
	return query.Number{Units: unsigned.Units().Big(), Scale: int(j.Scale)}, err
}
