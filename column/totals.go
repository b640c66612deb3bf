package column

import (
	"fmt"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Totals hold the count, sum, least and greatest of each group's rows, at one scale.
//
// Each result is a column with a row for each group, so a mean or a ratio is one more
// formula. It is a copy, which later calls do not change. Totals may be read concurrently,
// but not while they are added to: give each goroutine its own, and merge them.
type Totals struct {
	scale fixed.Scale
	fault error // of NewTotals, for the call that uses them

	// A group's rows are shared between its two summaries. Rows go to short if they and
	// its sum fit 64 bits, which is several times quicker.
	short []block.Summary
	long  []block.LongSummary // nil until a row needs it
	nulls []int64

	// Until some sum in long is near its limit, no sum in short can make a total overflow.
	nearLimit bool
}

// NewTotals returns empty totals for so many groups, at the scale s. A negative number or
// a scale above 38 fails the calls that use them, with [kernel.ErrDomain].
func NewTotals(groups int, s fixed.Scale) *Totals {
	if groups < 0 {
		return &Totals{scale: s, fault: fmt.Errorf("%w: totals cannot have %d groups", kernel.ErrDomain, groups)}
	}
	t := &Totals{scale: s, short: make([]block.Summary, groups), nulls: make([]int64, groups)}
	for g := range t.short {
		t.short[g] = block.EmptySummary
	}
	if s > fixed.MaxScale {
		t.fault = scaleError(s)
	}
	return t
}

var errNoTotals = fmt.Errorf("%w: the Totals are nil", kernel.ErrDomain)

func (t *Totals) check() error {
	if t == nil {
		return errNoTotals
	}
	return t.fault
}

// Add rounds each row of f by r to the totals' scale, and adds row i to the group
// groups[i]. A null row counts among its group's nulls, if that group exists.
//
// It fails as [Formula.SumBy] does, and has then added just the rows before the failure.
func (t *Totals) Add(f *Formula, groups []uint32, r kernel.Rounding, in ...Column) error {
	if err := f.checkLengths(in, len(groups)); err != nil {
		return err
	}
	if err := t.check(); err != nil {
		return err
	}
	if err := f.checkDomains(in, t.scale, r); err != nil {
		return err
	}
	m := f.start(f.plan(in, t.scale), r, in, 0, len(groups))
	defer m.release()
	m.ahead.add(block.StreamOf(groups))
	for m.next(false) {
		groups := groups[m.from:][:m.count]
		end, err := t.addBlock(m, groups)
		for i := range m.null.All {
			if i < end && uint64(groups[i]) < uint64(len(t.nulls)) {
				t.nulls[groups[i]]++
			}
		}
		if err != nil {
			return m.failure(end, err)
		}
	}
	return nil
}

// addBlock adds the rows of the machine's block that are not null, in their order. It returns
// the one that fails, or else their number.
func (t *Totals) addBlock(m *machine, groups []uint32) (end int, err error) {
	m.result = m.shrunk(m.result)
	left, irregular := block.First(m.count), m.irregular()
	left.Exclude(&m.null)
	for !left.Empty() {
		// A routine takes the rows before the next irregular one, until it meets one that it cannot.
		irregular.Keep(&left)
		run := block.First(irregular.Lowest())
		run.Keep(&left)
		left.Exclude(&run)
		t.addRun(m, groups, &run)
		left.Include(&run)
		if left.Empty() {
			break
		}
		i := left.Lowest()
		if err := t.addOne(m, i, groups[i]); err != nil {
			return i, err
		}
		left.Remove(i)
	}
	return m.count, nil
}

// addRun adds the first of some rows that are among the block's results, and takes them out
// of the set. It may add none.
func (t *Totals) addRun(m *machine, groups []uint32, rows *block.Mask) {
	switch {
	case t.nearLimit:
	case m.result.form == inNarrow && m.result.bits <= longestShortRow:
		block.Summarize(t.short, groups, m.result.narrow, rows)
	case m.long == nil:
		t.makeLong()
		block.Summarize128(t.short, t.long, groups, m.wideOf(m.result), rows)
	}
}

// Rows of more bits than this would overflow a 64-bit sum too often.
const longestShortRow = 56

func (t *Totals) addOne(m *machine, i int, g uint32) error {
	if err := checkGroup(g, len(t.short)); err != nil {
		return err
	}
	x, err := m.addend(i)
	if err != nil {
		return err
	}
	return t.include(int(g), 1, block.LongSummary{Sum: x, Least: x, Greatest: x})
}

// whole returns the summary of all a group's rows.
func (t *Totals) whole(g int) block.LongSummary {
	s := t.short[g].Long()
	if t.long != nil {
		// The sum was checked as it grew.
		s.Sum = s.Sum.WrappingAdd(t.long[g].Sum)
		s.Widen(&t.long[g])
	}
	return s
}

func (t *Totals) makeLong() {
	if t.long == nil {
		t.long = make([]block.LongSummary, len(t.short))
		for g := range t.long {
			t.long[g] = block.EmptyLongSummary
		}
	}
}

// include adds so many rows to a group, or else fails and changes nothing.
func (t *Totals) include(g int, count int64, rows block.LongSummary) error {
	s := t.whole(g)
	sum, err := s.Sum.Add(rows.Sum)
	if err != nil {
		return errTotal
	}
	s.Sum = sum
	s.Widen(&rows)
	count += t.short[g].Count

	short, fits := s.Short()
	if !fits {
		t.makeLong()
		t.long[g] = s
		t.nearLimit = t.nearLimit || nearLimit(sum)
	} else if t.long != nil {
		t.long[g] = block.EmptyLongSummary
	}
	t.short[g] = short
	t.short[g].Count = count
	return nil
}

// Merge adds u's rows to t, group by group. Any split of some rows merges to the same
// totals. It fails, and changes nothing, if the numbers of groups differ
// ([widemath.ErrLength]), the scales differ ([fixed.ErrScaleMismatch]) or a sum would
// leave 256 bits ([kernel.ErrOverflow]).
func (t *Totals) Merge(u *Totals) error {
	if err := t.check(); err != nil {
		return err
	}
	if err := u.check(); err != nil {
		return err
	}
	if len(t.short) != len(u.short) {
		return fmt.Errorf("%w: totals of %d groups cannot take those of %d", widemath.ErrLength, len(t.short), len(u.short))
	}
	if t.scale != u.scale {
		return fmt.Errorf("%w: totals at %d cannot take those at %d", fixed.ErrScaleMismatch, t.scale, u.scale)
	}
	if t.nearLimit || u.nearLimit {
		for g := range t.short {
			if _, err := t.whole(g).Sum.Add(u.whole(g).Sum); err != nil {
				return fmt.Errorf("group %d: %w", g, errTotal)
			}
		}
	}
	for g := range t.short {
		t.nulls[g] += u.nulls[g]
		_ = t.include(g, u.short[g].Count, u.whole(g)) // every sum fits
	}
	return nil
}

// Count returns the number of rows that were added to each group, at the scale 0.
func (t *Totals) Count() Column {
	counts := make([]int64, len(t.short))
	for g := range counts {
		counts[g] = t.short[g].Count
	}
	return Of(counts, 0)
}

// Nulls returns the number of each group's rows that were left out, at the scale 0.
func (t *Totals) Nulls() Column { return Of(append([]int64(nil), t.nulls...), 0) }

// Sum returns each group's sum, which is 0 if it has no rows.
func (t *Totals) Sum() Column {
	sums := make([]wide.Int256, len(t.short))
	for g := range sums {
		sums[g] = t.whole(g).Sum
	}
	return OfWide(sums, t.scale)
}

// Min returns each group's least row, which is null if it has none.
func (t *Totals) Min() Column {
	return t.extremes(func(s block.LongSummary) wide.Int256 { return s.Least })
}

// Max returns each group's greatest row, which is null if it has none.
func (t *Totals) Max() Column {
	return t.extremes(func(s block.LongSummary) wide.Int256 { return s.Greatest })
}

func (t *Totals) extremes(pick func(block.LongSummary) wide.Int256) Column {
	units := make([]wide.Int256, len(t.short))
	valid := bitmap{bytes: make([]byte, (len(units)+7)/8)}
	for g := range units {
		if t.short[g].Count > 0 {
			units[g] = pick(t.whole(g))
			valid.setValid(g, 1)
		}
	}
	return OfWide(units, t.scale).WithValid(valid.bytes, 0)
}
