package column

import (
	"errors"
	"slices"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// alone works out row i of the block, which is not null, by itself and as a T.
func alone[T wide.Integer](m *machine, i int) (T, error) {
	var zero T
	x, err := m.in256(m.from + i)
	switch err {
	case nil:
		return wide.Convert[T](x)
	case kernel.ErrDivideByZero: // only a bad index comes before this, and in256 met none
		return zero, err
	}
	for k := range m.inputs {
		units, err := m.inputs[k].read(m.from + i)
		if err != nil {
			return zero, m.formula.inputError(m.formula.used[k], err)
		}
		units.toBig(m.row.Input(m.plan.steps, k))
	}
	units, inexact := m.row.Run(m.plan.steps, m.mode)
	if units == nil {
		return zero, inexact
	}
	result, err := wide.FromBig[T](units)
	if err == nil && inexact != nil {
		return zero, inexact
	}
	return result, err
}

// failure places an error at row i of the block.
func (m *machine) failure(i int, err error) error {
	return &widemath.IndexError{Index: m.from + i, Err: err}
}

var errBeyond256 = errors.New("the row needs math/big")

// in256 works out a row in 256 bits, which is several times quicker than math/big. It
// stops at the first step that fails or does not fit.
func (m *machine) in256(row int) (x wide.Int256, err error) {
	steps := m.plan.steps
	m.row256 = slices.Grow(m.row256, len(steps))
	values := m.row256[:len(steps)]
	last := len(steps) - 1
	for i := range last {
		s, z := &steps[i], &values[i]
		switch s.Op {
		case formula.Input:
			var units integer
			units, err = m.inputs[s.Input].read(row)
			if err == nil {
				*z, err = as[wide.Int256](units)
			}
		case formula.Number:
			*z = m.plan.numbers[i].in256
			if !m.plan.numbers[i].fits256 {
				err = errBeyond256
			}
		case formula.NonZero:
			*z = values[s.Args[0]]
			if z.IsZero() {
				err = kernel.ErrDivideByZero
			}
		case formula.Abs:
			*z, err = values[s.Args[0]].Abs()
		case formula.Product, formula.Quotient:
			*z, err = quotient256(values, s, s.Mode)
		default:
			*z, err = binary256(s, values[s.Args[0]], values[s.Args[1]])
		}
		if err != nil {
			return x, err
		}
	}
	return quotient256(values, &steps[last], m.mode)
}

func quotient256(values []wide.Int256, s *formula.Step, r kernel.Rounding) (wide.Int256, error) {
	if len(s.Divisors) == 0 {
		return product256(values, s.Args)
	}
	// The last factor is left to MulDiv, which has 512 bits for its product.
	split := max(len(s.Args)-1, 0)
	a, aErr := product256(values, s.Args[:split])
	b, _ := product256(values, s.Args[split:])
	d, dErr := product256(values, s.Divisors)
	if aErr != nil || dErr != nil {
		return a, errBeyond256
	}
	return a.MulDiv(b, d, r)
}

func product256(values []wide.Int256, steps []int) (z wide.Int256, err error) {
	if len(steps) == 0 {
		return wide.Int256From64(1), nil
	}
	z = values[steps[0]]
	for i := 1; i < len(steps) && err == nil; i++ {
		z, err = z.Mul(values[steps[i]])
	}
	return z, err
}

func binary256(s *formula.Step, x, y wide.Int256) (wide.Int256, error) {
	switch {
	case s.Op == formula.Add:
		return x.Add(y)
	case s.Op == formula.Sub:
		return x.Sub(y)
	case s.Op == formula.Compare:
		return wide.Int256From64(s.Gives[x.Cmp(y)+1]), nil
	case (s.Op == formula.Min) == x.Less(y):
		return x, nil
	}
	return y, nil
}
