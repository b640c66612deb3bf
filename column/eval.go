package column

import (
	"fmt"

	"github.com/widemath/widemath/kernel"
)

// Eval sets each row of dst to the formula's value, rounded once by r to dst's scale.
// dst comes from [Of], and may be exactly one of the inputs, at any scale.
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
		if dst.layout == units64 {
			count, err = store(m, dst.narrow(), m.run(true).narrow, &dst.valid, try)
		} else {
			count, err = store(m, dst.wide(), m.wideValues(m.run(false)), &dst.valid, try)
		}
		failed += count
	}
	return failed, err
}

// store writes a block's results up to its first error, and counts the rows that it
// makes null for failing. A row set aside is read before it is written, as dst may be
// an input.
func store[T element](m *machine, dst, results []T, valid *bitmap, try bool) (failed int, err error) {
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
