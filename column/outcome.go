package column

import (
	"errors"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// An outcome is what became of each row of a block.
type outcome struct {
	// The results are in 64 or 128 bits, or else in long. They are zero in the rows of the
	// three sets, which have no row in common.
	result *vector
	long   []wide.Int256

	null   block.Mask
	failed block.Mask // machine.cause says why
	apart  block.Mask // these have their results in units
	units  [block.Rows]integer

	listed [block.Rows]uint16 // room for a list of rows
}

// isPlain reports whether every row is among the results.
func (o *outcome) isPlain() bool { return o.null.Empty() && o.failed.Empty() && o.apart.Empty() }

// conclude makes the outcome from the pass that has just run.
func (m *machine) conclude() {
	last := len(m.values) - 1
	m.result = m.values[last]
	m.null, m.failed, m.apart = block.Mask{}, block.Mask{}, block.Mask{}
	var aside block.Mask
	if f := m.fates[last]; f != nil {
		lost := m.arena.Mask()
		*lost = f.lost()
		m.result = m.choose(lost, m.zero, m.result)
		m.null, aside, m.failed = f.sorted(m.count)
	}
	m.result, m.long = m.join(m.result, func(i int, x integer, err error) {
		if i < m.count {
			m.record(i, x, err)
		}
	})
	if !aside.Empty() {
		m.runAgain(&aside)
	}
}

// sorted returns the three sets among so many rows, with each row in the one that counts.
func (f *fate) sorted(count int) (null, aside, failed block.Mask) {
	rows := block.First(count)
	null, aside, failed = f.null, f.aside, f.failed
	for _, set := range [...]*block.Mask{&null, &aside, &failed} {
		set.Keep(&rows)
		rows.Exclude(set)
	}
	return null, aside, failed
}

// join returns v in 64 or 128 bits if it fits them, and otherwise also in 256. A row that
// those do not hold with a sign is zero there, and goes to beyond.
func (m *machine) join(v *vector, beyond func(row int, x integer, err error)) (*vector, []wide.Int256) {
	if v.form == inLimbs && v.bits > wideBits {
		m.work.Measure(&v.limbs)
		v.bits = min(v.bits, v.limbs.Bits)
	}
	switch {
	case v.fitsNarrow() || v.form == inLimbs && v.bits <= narrowBits:
		return m.ofNarrow(m.narrowOf(v), v.bits), nil
	case v.fitsWide() || v.bits <= wideBits:
		return m.ofWide(m.wideOf(v), v.bits), nil
	}
	long := block.Take[wide.Int256](&m.arena, m.n)
	m.work.Join256(long, &v.limbs, func(row int, fitsUnsigned bool) {
		if fitsUnsigned {
			beyond(row, integer{magnitude: long[row].AsUnsigned()}, nil)
		} else {
			beyond(row, integer{}, kernel.ErrOverflow)
		}
		long[row] = wide.Int256{}
	})
	return v, long
}

// at returns one row of what join gave.
func at(v *vector, long []wide.Int256, i int) integer {
	switch {
	case long != nil:
		return integerOf(long[i])
	case v.form == inNarrow:
		return integerOf(v.narrow[i])
	}
	return integerOf(v.wide[i])
}

// record keeps the result of a row that is zero among the block's results.
func (m *machine) record(i int, x integer, err error) {
	switch err {
	case nil:
		m.apart.Add(i)
		m.units[i] = x
	case ErrNull:
		m.null.Add(i)
	default:
		m.failed.Add(i)
	}
}

// runAgain works out the rows that were set aside, as a block in which only those that are
// too long for limbs can be set aside again.
func (m *machine) runAgain(aside *block.Mask) {
	m.again = m.listed[:0]
	for i := range aside.All {
		m.again = append(m.again, uint16(i))
	}
	n := m.n
	v, f := m.pass(len(m.again), false)
	null, tooLong, failed := f.orNone().sorted(len(m.again))
	recorded := f.lost()
	v, long := m.join(v, func(k int, x integer, err error) {
		if k < len(m.again) && !recorded.Has(k) {
			recorded.Add(k)
			m.record(int(m.again[k]), x, err)
		}
	})
	for k, i := range m.again {
		switch i := int(i); {
		case null.Has(k):
			m.null.Add(i)
		case failed.Has(k):
			m.failed.Add(i)
		case tooLong.Has(k):
			x, err := m.alone(i)
			m.record(i, x, err)
		case !recorded.Has(k):
			m.record(i, at(v, long, k), nil)
		}
	}
	m.resize(n)
}

// alone works out row i of the block on math/big. If only the last rounding is inexact, it
// returns the truncated units with the error.
func (m *machine) alone(i int) (integer, error) {
	steps := m.plan.steps
	for k := range m.inputs {
		switch units, err := m.inputs[k].read(m.from + i); err {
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
	x, err := m.alone(i)
	if _, overflow := as[T](x); overflow != nil {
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
