package formula

import (
	"math/big"

	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
)

// A Row works out a plan for one row, on integers of any size. It is the definition of
// each step, and the only judge of what fails. It reuses its memory from row to row.
type Row struct {
	values                         []value // of each step
	numerator, divisor, rem, spare big.Int
}

type value struct {
	big.Int
	// unknown is set if the value depends on an exact round that was not exact. It
	// is then no zero divisor, whatever it holds.
	unknown bool
}

var one = big.NewInt(1)

// Input returns where to put an input's units before a call of [Row.Run] with this plan.
func (w *Row) Input(p Plan, i int) *big.Int {
	w.fit(p)
	return &w.values[i].Int
}

func (w *Row) fit(p Plan) {
	if len(w.values) < len(p) {
		w.values = make([]value, len(p))
	}
}

// Run returns the result's units, which last until the next call. It fails with
// [kernel.ErrDivideByZero] or else [kernel.ErrInexact]. If only the last step is inexact
// it returns the truncated units as well, since an overflow would come first.
func (w *Row) Run(p Plan, r kernel.Rounding) (*big.Int, error) {
	last := len(p) - 1
	if err := w.prepare(p); err != nil {
		return nil, err
	}
	z := &w.values[last].Int
	return z, w.quotient(z, &p[last], r)
}

// prepare does every step but the last.
func (w *Row) prepare(p Plan) (inexact error) {
	w.fit(p)
	for i := range len(p) - 1 {
		s, z := &p[i], &w.values[i]
		z.unknown = inexact != nil && (w.anyUnknown(s.Args) || w.anyUnknown(s.Divisors))
		if z.unknown {
			continue
		}
		switch s.Op {
		case Input:
		case Number:
			z.Set(s.Number)
		case NonZero:
			if z.Set(&w.values[s.Args[0]].Int).Sign() == 0 {
				return kernel.ErrDivideByZero
			}
		case Abs:
			z.Abs(&w.values[s.Args[0]].Int)
		case Product:
			z.Set(w.product(&z.Int, s.Args))
		case Quotient:
			if err := w.quotient(&z.Int, s, s.Mode); err != nil {
				z.unknown, inexact = true, err
			}
		default:
			s.binary(&z.Int, &w.values[s.Args[0]].Int, &w.values[s.Args[1]].Int)
		}
	}
	return inexact
}

func (w *Row) anyUnknown(steps []int) bool {
	for _, i := range steps {
		if w.values[i].unknown {
			return true
		}
	}
	return false
}

func (s *Step) binary(z, x, y *big.Int) {
	switch {
	case s.Op == Add:
		z.Add(x, y)
	case s.Op == Sub:
		z.Sub(x, y)
	case s.Op == Compare:
		z.SetInt64(s.Gives[x.Cmp(y)+1])
	case (s.Op == Min) == (x.Cmp(y) < 0):
		z.Set(x)
	default:
		z.Set(y)
	}
}

// product returns the product of some steps, in z if it needs room.
func (w *Row) product(z *big.Int, steps []int) *big.Int {
	if len(steps) == 0 {
		return one
	}
	// A product that overwrites a factor allocates, so z and a spare take turns, z last.
	next, after := z, &w.spare
	if len(steps)%2 == 1 {
		next, after = after, next
	}
	x := &w.values[steps[0]].Int
	for _, i := range steps[1:] {
		x = next.Mul(x, &w.values[i].Int)
		next, after = after, next
	}
	return x
}

func (w *Row) quotient(z *big.Int, s *Step, r kernel.Rounding) error {
	return w.divide(z, w.product(&w.numerator, s.Args), w.product(&w.divisor, s.Divisors), r)
}

// divide sets z to n/d, rounded by r. If that is an error, z is truncated.
func (w *Row) divide(z, n, d *big.Int, r kernel.Rounding) error {
	z.QuoRem(n, d, &w.rem)
	if w.rem.Sign() == 0 {
		return nil
	}
	if r == kernel.Exact {
		return kernel.ErrInexact
	}
	negative := n.Sign() != d.Sign()
	dropped := tail.Beside(w.rem.Lsh(&w.rem, 1).CmpAbs(d))
	switch {
	case dropped.Up(r, uint64(z.Bit(0)), negative) == 0:
	case negative:
		z.Sub(z, one)
	default:
		z.Add(z, one)
	}
	return nil
}

// Value returns the formula's exact value for one row, whose input i is units[i] at
// scales[i]. It fails with [kernel.ErrDivideByZero] or else [kernel.ErrInexact].
func (e *Expr) Value(units []*big.Int, scales []int) (*big.Rat, error) {
	p := e.Plan(scales, 0)
	var w Row
	for i, x := range units {
		w.Input(p, i).Set(x)
	}
	if err := w.prepare(p); err != nil {
		return nil, err
	}
	last := p[len(p)-1]
	return new(big.Rat).SetFrac(w.product(&w.numerator, last.Args), w.product(&w.divisor, last.Divisors)), nil
}

// Round returns the units of x at a scale, rounded by r, which must be a known mode.
// With [kernel.ErrInexact] it returns them truncated.
func Round(x *big.Rat, scale int, r kernel.Rounding) (*big.Int, error) {
	scaled := new(big.Rat).Mul(x, pow10(scale))
	z := new(big.Int)
	return z, new(Row).divide(z, scaled.Num(), scaled.Denom(), r)
}
