package column

import (
	"fmt"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Eval sets each row of dst to the formula's value, rounded once by r to dst's scale.
// dst comes from [Of], [OfWide] or [OfDecimals], and may be exactly one of the inputs, at any scale.
//
// If dst has a bitmap, Eval writes it, and a null row's units are zero. If not, a null
// row fails with [ErrNull].
//
// At the first row that fails it returns a [*widemath.IndexError]. The rows of dst before
// that are finished, and the others are untouched, as are their bits.
func (f *Formula) Eval(dst Column, r kernel.Rounding, in ...Column) error {
	_, err := f.eval(&dst, r, in, false)
	return err
}

// TryEval is [Formula.Eval], but makes a row that fails null, and counts those. It needs
// a bitmap in dst for that. With none, it stops at such a row with an error that is both
// [ErrNull] and the cause.
func (f *Formula) TryEval(dst Column, r kernel.Rounding, in ...Column) (failed int, err error) {
	return f.eval(&dst, r, in, true)
}

func (f *Formula) eval(dst *Column, r kernel.Rounding, in []Column, try bool) (failed int, err error) {
	done := f.evalDirectly(dst, r, in)
	if done > 0 && done == dst.count {
		return 0, nil
	}
	if err := f.checkEval(dst, r, in); err != nil {
		return 0, err
	}
	m := f.start(f.plan(in, dst.scale), r, in, done, dst.count)
	defer m.release()
	m.ahead.addColumn(dst)
	for err == nil && m.next() {
		var count int
		if dst.layout == signed64 {
			count, err = store(m, unitsAs[int64](dst), m.run(true).narrow, &dst.valid, try)
		} else {
			switch results := m.wideValues(m.run(false)); dst.layout {
			case signed128:
				count, err = store(m, unitsAs[wide.Int128](dst), results, &dst.valid, try)
			case unsigned64:
				count, err = store(m, unitsAs[uint64](dst), converted[uint64](m, results), &dst.valid, try)
			case unsigned128:
				count, err = store(m, unitsAs[wide.Uint128](dst), converted[wide.Uint128](m, results), &dst.valid, try)
			case signed256:
				count, err = store(m, unitsAs[wide.Int256](dst), converted[wide.Int256](m, results), &dst.valid, try)
			case unsigned256:
				count, err = store(m, unitsAs[wide.Uint256](dst), converted[wide.Uint256](m, results), &dst.valid, try)
			default:
				panic("column: an unknown layout")
			}
		}
		failed += count
	}
	return failed, err
}

// store writes a block's results up to its first error, and counts the rows that it
// makes null for failing. A row set aside is read before it is written, as dst may be
// an input.
func store[T wide.Integer](m *machine, dst, results []T, valid *bitmap, try bool) (failed int, err error) {
	dst = dst[m.from:][:m.n]
	special := m.aside
	if !valid.present() {
		special.Include(&m.null)
	}
	done, end := 0, m.n
	for i := range special.All {
		var x T
		cause := ErrNull
		if !m.null.Has(i) {
			x, cause = alone[T](m, i)
		}
		if cause != nil && try && valid.present() {
			m.null.Add(i)
			failed++
		} else if cause != nil {
			if try && cause != ErrNull {
				cause = fmt.Errorf("%w, so %w", cause, ErrNull)
			}
			end, err = i, m.failure(i, cause)
			break
		}
		copy(dst[done:i], results[done:])
		dst[i], done = x, i+1
	}
	copy(dst[done:end], results[done:])
	if valid.present() {
		valid.setValid(m.from, end)
		for i := range m.null.All {
			if i < end {
				valid.setNull(m.from + i)
			}
		}
	}
	return failed, err
}

// converted returns a block's results as another type, and sets aside those that do not fit.
func converted[T wide.Integer](m *machine, results []wide.Int128) []T {
	dst := make([]T, len(results))
	for i, x := range results {
		var err error
		if dst[i], err = wide.Convert[T](x); err != nil {
			m.aside.Add(i)
		}
	}
	return dst
}
