package column

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// CheckBounds runs one block of so many rows, and holds each vector that it made to its
// bounds. A wrong bound seldom shows in a result, as the next step has to be at a limit too.
// Nor does wrong padding, which only widens the block.
func (f *Formula) CheckBounds(rows int, s fixed.Scale, r kernel.Rounding, wantNarrow bool, in ...Column) error {
	const room = 1024 // so that newVector leaves none behind in old memory
	m := f.start(f.plan(in, s), r, in, 0, rows)
	defer m.release()
	if cap(m.vectors) < room {
		m.vectors = make([]vector, 0, room)
	}
	m.runBlock(wantNarrow)
	for k := range m.vectors {
		v := &m.vectors[k]
		for i, x := range m.bigOf(v) {
			switch {
			case x == nil && v.bits >= 256:
			case x == nil, x.BitLen() > v.bits, x.Sign() != 0 && x.BitLen() <= v.least, x.Sign() < 0 && v.nonNegative:
				return fmt.Errorf("vector %d has %v in row %d, but 2^%d ≤ |x| < 2^%d, and nonNegative is %v", k, x, i, v.least, v.bits, v.nonNegative)
			}
		}
	}
	for k, input := range m.values[:len(m.inputs)] {
		if values := m.bigOf(input); len(values) > rows && values[m.n-1].String() != values[rows-1].String() {
			return fmt.Errorf("input %d is padded with %v, after %v", k, values[m.n-1], values[rows-1])
		}
	}
	if !m.one.is(1) || m.one.bits != 1 || !m.zero.is(0) || m.zero.bits != 0 {
		return fmt.Errorf("the shared 0 and 1 have %d and %d bits", m.zero.bits, m.one.bits)
	}
	return nil
}

// bigOf returns a vector's values, with nil for those that no Int256 holds.
func (m *machine) bigOf(v *vector) []*big.Int {
	if v.constant() {
		return []*big.Int{v.same.Big()}
	}
	values := make([]*big.Int, m.n)
	if v.form != inLimbs {
		for i, x := range m.wideOf(v) {
			values[i] = x.Big()
		}
		return values
	}
	var beyond block.Mask
	long := make([]wide.Int256, m.n)
	m.work.Join256(long, &v.limbs, func(row int, _ bool) { beyond.Add(row) })
	for i, x := range long {
		if !beyond.Has(i) {
			values[i] = x.Big()
		}
	}
	return values
}

// Estimates returns the floats that the last step of one block is rounded from, and how many
// steps of error it allows them. That step must have been estimated, which leaves its factors.
func (f *Formula) Estimates(rows int, in ...Column) (t []float64, steps int) {
	m := f.start(f.plan(in, 0), kernel.HalfEven, in, 0, rows)
	defer m.release()
	m.runBlock(false)
	t, steps = m.approximate()
	return slices.Clone(t[:rows]), steps
}
