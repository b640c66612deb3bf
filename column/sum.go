package column

import (
	"fmt"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var errTotal = fmt.Errorf("%w: the total needs more than 256 bits", kernel.ErrOverflow)

// Sum rounds each row by r to the scale s, and returns the exact total. It leaves null
// rows out. Some input must be no [Constant], to say how many rows there are.
//
// A row that fails, or needs more than 256 bits, is a [*widemath.IndexError]. A total that
// needs more is a plain [kernel.ErrOverflow].
func (f *Formula) Sum(s fixed.Scale, r kernel.Rounding, in ...Column) (fixed.Decimal[wide.Int256], error) {
	var none fixed.Decimal[wide.Int256]
	rows := anyLength
	for i := 0; i < len(in) && rows == anyLength; i++ {
		rows = in[i].length()
	}
	if err := f.checkLengths(in, max(rows, 0)); err != nil {
		return none, err
	}
	if rows == anyLength {
		return none, errNoRows
	}
	if err := f.checkDomains(in, s, r); err != nil {
		return none, err
	}
	m := f.start(f.plan(in, s), r, in, 0, rows)
	defer m.release()
	var total longSum
	for m.next(false) {
		switch m.result.form {
		case inNarrow:
			total.add(widemath.Sum(m.result.narrow[:m.count]))
		case inWide:
			total.add(widemath.Sum128(m.result.wide[:m.count]))
		case inLimbs:
			for _, x := range m.long[:m.count] {
				total.add(x)
			}
		default:
			panic(unknownForm)
		}
		irregular := m.irregular()
		for i := range irregular.All {
			x, err := m.addend(i)
			if err != nil {
				return none, m.failure(i, err)
			}
			total.add(x)
		}
	}
	if total.wraps != 0 {
		return none, errTotal
	}
	return fixed.New(total.low, s)
}

// irregular returns the rows of the block that are neither null nor among its results.
func (m *machine) irregular() block.Mask {
	rows := m.failed
	rows.Include(&m.apart)
	return rows
}

// addend returns any row of the block that is not null, as a total takes it.
func (m *machine) addend(i int) (wide.Int256, error) {
	if m.failed.Has(i) {
		return wide.Int256{}, cause[wide.Int256](m, i)
	}
	var x integer
	m.read(&x, i)
	return as[wide.Int256](&x)
}

// A longSum is low + wraps·2²⁵⁶, so only the end of a sum has to fit.
type longSum struct {
	low   wide.Int256
	wraps int
}

func (t *longSum) add(x wide.Int256) {
	if _, err := t.low.Add(x); err != nil {
		t.wraps += x.Sign()
	}
	t.low = t.low.WrappingAdd(x)
}

// SumBy rounds each row by r to the scale s, and adds row i's units to totals[groups[i]].
// It leaves null rows out. So calls accumulate, and shards merge by addition. The totals do
// not know their scale, so keeping s the same is up to the caller: [Totals] see to that.
//
// At the first row that fails it returns a [*widemath.IndexError], and has added just the
// rows before that. A group past the end of totals is a [kernel.ErrDomain], and a total
// that would leave 256 bits is a [kernel.ErrOverflow]. An input that shares memory with
// totals is refused with [widemath.ErrOverlap].
func (f *Formula) SumBy(totals []wide.Int256, groups []uint32, s fixed.Scale, r kernel.Rounding, in ...Column) error {
	if err := f.checkLengths(in, len(groups)); err != nil {
		return err
	}
	written := OfWide(totals, s)
	for i := range in {
		if written.extent().meets(in[i].extent()) {
			return f.inputError(i, widemath.ErrOverlap)
		}
	}
	if err := f.checkDomains(in, s, r); err != nil {
		return err
	}
	m := f.start(f.plan(in, s), r, in, 0, len(groups))
	defer m.release()
	m.ahead.add(block.StreamOf(groups))
	a := m.newAccumulator(totals)
	defer a.flush()
	for m.next(false) {
		if err := a.addBlock(m, groups[m.from:][:m.count]); err != nil {
			return err
		}
	}
	return nil
}
