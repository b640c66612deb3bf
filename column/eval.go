package column

import "github.com/widemath/widemath/kernel"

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
	for err == nil && m.next(dst.layout == signed64) {
		var count int
		count, err = m.store(dst, try)
		failed += count
	}
	return failed, err
}
