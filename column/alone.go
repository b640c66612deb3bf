package column

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// alone works out row i of the block, which is not null, by itself and as a T.
func alone[T wide.Integer](m *machine, i int) (z T, err error) {
	for k := range m.inputs {
		if err := m.inputs[k].read(m.row.Input(m.steps, k), m.from+i); err != nil {
			return z, m.formula.inputError(m.formula.used[k], err)
		}
	}
	units, inexact := m.row.Run(m.steps, m.mode)
	if units == nil {
		return z, inexact
	}
	result, err := wide.FromBig[T](units)
	switch {
	case err != nil:
		return z, err
	case inexact != nil:
		return z, inexact
	}
	return result, nil
}

// failure places an error at row i of the block.
func (m *machine) failure(i int, err error) error {
	return &widemath.IndexError{Index: m.from + i, Err: err}
}

// read sets z to the units of a row that is not null.
func (c *Column) read(z *big.Int, row int) error {
	if c.taken {
		index, finding := c.take.follow(row)
		if finding == outOfRange {
			return fmt.Errorf("%w: the index %d is past the end", kernel.ErrDomain, index)
		}
		row = int(index)
	}
	switch c.layout {
	case units64:
		z.SetInt64(c.narrow()[row])
	case units128:
		x := c.wide()[row]
		magnitude := x.Magnitude()
		setWords(z, x.Hi < 0, magnitude.Lo, magnitude.Hi)
	case constant:
		setWords(z, c.negative, c.constant.W0, c.constant.W1, c.constant.W2, c.constant.W3)
	}
	return nil
}

// setWords sets z from a sign and a magnitude, lowest word first, in z's own memory.
func setWords(z *big.Int, negative bool, words ...uint64) {
	magnitude := z.Bits()[:0]
	for _, word := range words {
		for shift := 0; shift < 64; shift += bits.UintSize {
			magnitude = append(magnitude, big.Word(word>>shift))
		}
	}
	z.SetBits(magnitude)
	if negative {
		z.Neg(z)
	}
}
