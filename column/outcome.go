package column

import (
	"errors"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/wide"
)

// An outcome is what became of each row of a block.
type outcome struct {
	from, count int // the block's first row, and how many it has

	// The results are in 64 or 128 bits, or else in long. They are zero in the rows of the
	// three sets, which have no row in common.
	result *vector
	long   []wide.Int256

	null   block.Mask
	failed block.Mask // cause says why
	apart  block.Mask // these have their results in units
	units  []integer
}

// isPlain reports whether every row is among the results.
func (o *outcome) isPlain() bool { return o.null.Empty() && o.failed.Empty() && o.apart.Empty() }

// read sets x to the result of a row that is not null and does not fail.
func (o *outcome) read(x *integer, i int) {
	switch {
	case o.apart.Has(i):
		*x = o.units[i]
	case o.long != nil:
		x.words, x.unsigned = o.long[i], false
	case o.result.form == inNarrow:
		x.words, x.unsigned = wide.Int256From64(o.result.narrow[i]), false
	default:
		pair := o.result.wide[i]
		x.words, x.unsigned = wide.Int256{W0: pair.Lo, W1: uint64(pair.Hi), W2: uint64(pair.Hi >> 63), W3: pair.Hi >> 63}, false
	}
}

// setApart returns where to put the result of a row that is zero among the results.
func (o *outcome) setApart(memory *block.Arena, i int) *integer {
	if o.apart.Empty() {
		o.units = block.Take[integer](memory, o.count)
	}
	o.apart.Add(i)
	return &o.units[i]
}

// conclude makes the outcome from a pass over so many rows, and returns those set aside.
func (m *machine) conclude(v *vector, f *fate, count int) (aside block.Mask) {
	m.count, m.long = count, nil
	m.null, m.failed, m.apart = block.Mask{}, block.Mask{}, block.Mask{}
	if f != nil {
		lost := m.arena.Mask()
		*lost = f.lost()
		v = m.cleared(v, lost)
		rows := block.First(count)
		for i := range rows { // a row is in the first set that has it
			m.null[i] = rows[i] & f.null[i]
			aside[i] = rows[i] & f.aside[i] &^ f.null[i]
			m.failed[i] = rows[i] & f.failed[i] &^ f.aside[i] &^ f.null[i]
		}
	}
	if v.form == inLimbs && v.bits > wideBits {
		m.work.Measure(&v.limbs)
		v.bits = min(v.bits, v.limbs.Bits)
	}
	switch {
	case v.form == inNarrow || v.form == inWide:
		m.result = v
	case v.bits <= narrowBits:
		m.result = m.ofNarrow(m.narrowOf(v), v.bits)
	case v.fitsWide() || v.bits <= wideBits:
		m.result = m.ofWide(m.wideOf(v), v.bits)
	default:
		m.result = v
		m.join256()
	}
	return aside
}

// join256 moves the results from limbs to long, and records those that need its sign bit or more.
func (m *machine) join256() {
	m.long = block.Take[wide.Int256](&m.arena, m.n)
	m.work.Join256(m.long, &m.result.limbs, func(i int, fitsUnsigned bool) {
		switch {
		case i >= m.count:
		case fitsUnsigned:
			*m.setApart(&m.arena, i) = integer{words: m.long[i], unsigned: true}
		default:
			m.failed.Add(i)
		}
		m.long[i] = wide.Int256{}
	})
}

// alone works out a row of the call on math/big. If only the last rounding is inexact, it
// returns the truncated units with the error.
func (m *machine) alone(row int) (integer, error) {
	steps := m.plan.steps
	for k := range m.inputs {
		switch units, err := m.inputs[k].read(row); err {
		case nil:
			units.toBig(m.row.Input(steps, k))
		case ErrNull:
			m.row.Null(steps, k)
		default:
			m.row.Fail(steps, k, m.formula.inputError(m.formula.used[k], err))
		}
	}
	units, err := m.row.Run(steps, m.mode)
	if units == nil {
		return integer{}, err
	}
	x, overflow := integerOfBig(units)
	if overflow != nil {
		return x, overflow
	}
	return x, err
}

// cause returns why row i of the block fails, as a result that has to fit a T.
func cause[T wide.Integer](m *machine, i int) error {
	x, err := m.alone(m.from + i)
	if _, overflow := as[T](&x); overflow != nil {
		return overflow
	}
	if err == nil {
		return errNoCause
	}
	return err
}

var errNoCause = errors.New("column: a row failed in its block but not by itself; did an input change during the call?")

// failure places an error at row i of the block.
func (m *machine) failure(i int, err error) error {
	return &widemath.IndexError{Index: m.from + i, Err: err}
}
