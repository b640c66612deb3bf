package column

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// alone works out row i of the block, which is not null, by itself and as a T.
func alone[T wide.Integer](m *machine, i int) (T, error) {
	var zero T
	if x, ok := m.in256(m.from + i); ok {
		return wide.Convert[T](x)
	}
	for k := range m.inputs {
		if err := m.inputs[k].read(m.row.Input(m.plan.steps, k), m.from+i); err != nil {
			return zero, m.formula.inputError(m.formula.used[k], err)
		}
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

// in256 works out a row in 256 bits, which is several times quicker than math/big. It
// gives up at anything that does not fit or that fails.
func (m *machine) in256(row int) (x wide.Int256, ok bool) {
	steps := m.plan.steps
	values := append(m.row256[:0], make([]wide.Int256, len(steps))...)
	m.row256 = values
	for i := range steps {
		s, z := &steps[i], &values[i]
		var err error
		ok := true
		switch s.Op {
		case formula.Input:
			ok = m.inputs[s.Input].read256(z, row)
		case formula.Number:
			*z, ok = m.plan.numbers[i].in256, m.plan.numbers[i].fits256
		case formula.NonZero:
			*z = values[s.Args[0]]
			ok = !z.IsZero()
		case formula.Abs:
			*z, err = values[s.Args[0]].Abs()
		case formula.Product, formula.Quotient:
			mode := s.Mode
			if i == len(steps)-1 {
				mode = m.mode
			}
			*z, ok = quotient256(values, s, mode)
		default:
			*z, err = binary256(s, values[s.Args[0]], values[s.Args[1]])
		}
		if !ok || err != nil {
			return x, false
		}
	}
	return values[len(steps)-1], true
}

func quotient256(values []wide.Int256, s *formula.Step, r kernel.Rounding) (wide.Int256, bool) {
	if len(s.Divisors) == 0 {
		return product256(values, s.Args)
	}
	// The last factor is left to MulDiv, which has 512 bits for its product.
	split := max(len(s.Args)-1, 0)
	a, aFits := product256(values, s.Args[:split])
	b, _ := product256(values, s.Args[split:])
	d, dFits := product256(values, s.Divisors)
	z, err := a.MulDiv(b, d, r)
	return z, aFits && dFits && err == nil
}

func product256(values []wide.Int256, steps []int) (z wide.Int256, ok bool) {
	if len(steps) == 0 {
		return wide.Int256From64(1), true
	}
	z = values[steps[0]]
	for _, i := range steps[1:] {
		var err error
		if z, err = z.Mul(values[i]); err != nil {
			return z, false
		}
	}
	return z, true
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

// locate returns the place among the units of a row that is not null, or a bad index.
func (c *Column) locate(row int) (place uint64, ok bool) {
	if !c.taken {
		return uint64(row), true
	}
	index, finding := c.take.follow(row)
	return uint64(index), finding == found
}

// read256 sets z to the units of a row that is not null, if it has some and they fit.
func (c *Column) read256(z *wide.Int256, row int) bool {
	place, ok := c.locate(row)
	switch {
	case !ok:
	case c.layout == units64:
		*z = wide.Int256From64(c.narrow()[place])
	case c.layout == units128:
		x := c.wide()[place]
		*z = wide.Int256{W0: x.Lo, W1: uint64(x.Hi), W2: uint64(x.Hi >> 63), W3: x.Hi >> 63}
	default:
		*z = c.constant.AsSigned()
		ok = z.Sign() >= 0
		if c.negative {
			*z = wide.Int256{}.WrappingSub(*z)
		}
	}
	return ok
}

// read sets z to the units of a row that is not null.
func (c *Column) read(z *big.Int, row int) error {
	place, ok := c.locate(row)
	if !ok {
		return fmt.Errorf("%w: the index %d is past the end", kernel.ErrDomain, place)
	}
	negative, magnitude := c.negative, c.constant
	if c.layout != constant {
		var x wide.Int256
		c.read256(&x, row)
		negative, magnitude = x.Sign() < 0, x.Magnitude()
	}
	words := z.Bits()[:0] // z's own memory, where Big would allocate
	for _, word := range [...]uint64{magnitude.W0, magnitude.W1, magnitude.W2, magnitude.W3} {
		for shift := 0; shift < 64; shift += bits.UintSize {
			words = append(words, big.Word(word>>shift))
		}
	}
	z.SetBits(words)
	if negative {
		z.Neg(z)
	}
	return nil
}
