package cli

import (
	"fmt"
	"math/big"

	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/kernel"
)

// root is the one operation that is no formula. c only rounds.
func (j *job) root(c *query.Calculator, x query.Number) (query.Number, error) {
	if x.Units.Sign() < 0 {
		return query.Number{}, fmt.Errorf("%w: the root of a negative number", kernel.ErrDomain)
	}
	// The root to at least one digit more than is kept, and then a 1 if any others follow,
	// rounds as the true root does.
	finer := max(maxScale+1, (x.Scale+1)/2)
	square := x.At(2 * finer).Units
	root := new(big.Int).Sqrt(square)
	follows := square.Cmp(new(big.Int).Mul(root, root))
	z := query.Number{Units: root, Scale: finer}.At(finer + 1)
	z.Units.Add(z.Units, big.NewInt(int64(follows)))
	if j.exact {
		return c.Round([]query.Number{z}, (x.Scale+1)/2, kernel.Exact)
	}
	return c.Round([]query.Number{z}, int(j.Scale), j.Rounding)
}
