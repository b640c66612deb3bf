package column

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// An accumulator adds rows to totals. Where it can, it adds them to a 64-bit partial sum for
// each group, which is several times quicker, and moves those to the totals in time.
type accumulator struct {
	totals  []wide.Int256
	partial []int64 // nil unless every total is far from overflowing
	load    uint64  // no partial sum's magnitude is above this, which is below 2⁶³
}

// Partial sums pay where each group has a few rows, and their memory has a bound.
const (
	rowsPerPartial = 4
	mostPartials   = 1 << 20
)

func (m *machine) newAccumulator(totals []wide.Int256) accumulator {
	a := accumulator{totals: totals}
	if len(totals) > min(m.end/rowsPerPartial, mostPartials) {
		return a
	}
	for i := range totals {
		if nearLimit(totals[i]) {
			return a
		}
	}
	m.partial = append(m.partial[:0], make([]int64, len(totals))...)
	a.partial = m.partial
	return a
}

// nearLimit reports whether x is outside ±2²⁵³. If it is not, adding 2⁶⁴ rows of 128 bits
// leaves it within ±2²⁵⁴, and the sum of two such totals fits.
func nearLimit(x wide.Int256) bool { return x.W3>>61 != x.W3>>63 }

func (a *accumulator) flush() {
	if a.load == 0 {
		return
	}
	for i, x := range a.partial {
		a.totals[i] = a.totals[i].WrappingAdd(wide.Int256From64(x))
	}
	clear(a.partial)
	a.load = 0
}

// reserve reports whether the partial sums can take n rows, each below 2^length.
func (a *accumulator) reserve(n, length int) bool {
	// The partial sums must also last long enough to pay for a flush.
	if a.partial == nil || length+bits.Len(uint(max(n, len(a.partial)))) > narrowBits {
		return false
	}
	more := uint64(n) << length
	if a.load+more >= 1<<narrowBits {
		a.flush()
	}
	a.load += more
	return true
}

// addBlock adds the machine's block in the order of its rows.
func (a *accumulator) addBlock(m *machine, groups []uint32) error {
	if a.partial != nil {
		m.result = m.shrunk(m.result)
	}
	inPartials := m.result.form == inNarrow && a.reserve(m.count, m.result.bits)
	singly := m.irregular()
	if m.long != nil {
		singly = block.First(m.count)
		singly.Exclude(&m.null)
	}
	done := 0
	for i := range singly.All {
		if err := a.addRun(m, groups, done, i, inPartials); err != nil {
			return err
		}
		if err := a.addOne(m, i, groups[i]); err != nil {
			return m.failure(i, err)
		}
		inPartials = inPartials && a.partial != nil
		done = i + 1
	}
	return a.addRun(m, groups, done, m.count, inPartials)
}

// addRun adds rows of the block that are among its results, or null.
func (a *accumulator) addRun(m *machine, groups []uint32, from, to int, inPartials bool) error {
	for i := from; i < to && m.long == nil; i++ {
		if inPartials {
			i += block.AddBy(a.partial, groups[i:to], m.result.narrow[i:to])
		} else {
			i += block.AddBy256(a.totals, groups[i:to], m.wideOf(m.result)[i:to])
		}
		if i < to && !m.null.Has(i) {
			return m.failure(i, cmp.Or(checkGroup(groups[i], len(a.totals)), errTotal))
		}
	}
	return nil
}

func checkGroup(g uint32, groups int) error {
	if uint64(g) >= uint64(groups) {
		return fmt.Errorf("%w: the group %d is past the end of %d totals", kernel.ErrDomain, g, groups)
	}
	return nil
}

// addOne adds any row that is not null.
func (a *accumulator) addOne(m *machine, i int, g uint32) error {
	if err := checkGroup(g, len(a.totals)); err != nil {
		return err
	}
	x, err := m.addend(i)
	if err != nil {
		return err
	}
	if a.partial != nil && (nearLimit(x) || nearLimit(a.totals[g].WrappingAdd(x))) {
		a.flush()
		a.partial = nil
	}
	sum, err := a.totals[g].Add(x)
	if err != nil {
		return errTotal
	}
	a.totals[g] = sum
	return nil
}
