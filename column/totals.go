package column

import (
	"fmt"
	"slices"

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

	// A group's rows are shared among a summary for each width, as the shorter are several
	// times quicker. The longer two are nil until a row needs them.
	in64  []block.Summary
	in128 []block.Summary128
	in256 []block.Summary256
	nulls []int64

	// Until some sum in 256 bits is near its limit, the others cannot make a total overflow.
	nearLimit bool
}

// NewTotals returns empty totals for so many groups, at the scale s. A negative number or
// a scale above 38 fails the calls that use them, with [kernel.ErrDomain].
func NewTotals(groups int, s fixed.Scale) *Totals {
	if groups < 0 {
		return &Totals{scale: s, fault: fmt.Errorf("%w: totals cannot have %d groups", kernel.ErrDomain, groups)}
	}
	t := &Totals{scale: s, in64: slices.Repeat([]block.Summary{block.EmptySummary}, groups), nulls: make([]int64, groups)}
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
	irregular := m.irregular()
	for i := 0; i < m.count; i++ {
		if !t.nearLimit && m.long == nil {
			irregular.Exclude(new(block.First(i)))
			i = t.addRun(m, groups, i, min(irregular.Lowest(), m.count))
		}
		if i < m.count && !m.null.Has(i) {
			if err := t.addOne(m, i, groups[i]); err != nil {
				return i, err
			}
		}
	}
	return m.count, nil
}

// Rows of more bits than this would overflow a 64-bit sum too often.
const longestIn64 = 52

// addRun adds rows that are among the block's results, or null. It returns the first that it
// did not add.
func (t *Totals) addRun(m *machine, groups []uint32, from, to int) int {
	if m.result.form == inNarrow && m.result.bits <= longestIn64 {
		return summarize(m, block.Summarize, t.in64, groups, m.result.narrow, from, to)
	}
	if t.in128 == nil {
		t.in128 = slices.Repeat([]block.Summary128{block.EmptySummary128}, len(t.in64))
	}
	return summarize(m, block.Summarize128, t.in128, groups, m.wideOf(m.result), from, to)
}

// summarize calls a routine on the rows that are not null, and returns the row that stops it.
func summarize[S, T any](m *machine, routine func([]S, []uint32, []T) int, summaries []S, groups []uint32, units []T, from, to int) int {
	if m.null.Empty() {
		return from + routine(summaries, groups[from:to], units[from:to])
	}
	rows := block.First(to)
	rows.Exclude(new(block.First(from)))
	rows.Exclude(&m.null)
	keptGroups, keptUnits := block.Pick(&m.arena, groups, &rows), block.Pick(&m.arena, units, &rows)
	added := routine(summaries, keptGroups, keptUnits)
	if added < len(keptGroups) {
		for i := range rows.All {
			if added--; added < 0 {
				return i
			}
		}
	}
	return to
}

// addOne adds any row that is not null.
func (t *Totals) addOne(m *machine, i int, g uint32) error {
	if err := checkGroup(g, len(t.in64)); err != nil {
		return err
	}
	x, err := m.addend(i)
	if err != nil {
		return err
	}
	return t.include(int(g), &block.Summary256{Count: 1, Sum: x, Least: x, Greatest: x})
}

// whole returns the summary of all a group's rows.
func (t *Totals) whole(g int) block.Summary256 {
	s := t.in64[g].Wide()
	if t.in128 != nil {
		s.Include(new(t.in128[g].Wide()))
	}
	if t.in256 != nil {
		s.Include(&t.in256[g])
	}
	return s
}

// include adds rows to a group, or else fails and changes nothing. It leaves all the group's
// rows in one summary.
func (t *Totals) include(g int, rows *block.Summary256) error {
	s := t.whole(g)
	if _, err := s.Sum.Add(rows.Sum); err != nil {
		return errTotal
	}
	s.Include(rows)
	t.in64[g] = block.EmptySummary
	if t.in128 != nil {
		t.in128[g] = block.EmptySummary128
	}
	if t.in256 == nil {
		t.in256 = make([]block.Summary256, len(t.in64))
	}
	t.in256[g] = s
	t.nearLimit = t.nearLimit || nearLimit(s.Sum)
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
	if len(t.in64) != len(u.in64) {
		return fmt.Errorf("%w: totals of %d groups cannot take those of %d", widemath.ErrLength, len(t.in64), len(u.in64))
	}
	if t.scale != u.scale {
		return fmt.Errorf("%w: totals at %d cannot take those at %d", fixed.ErrScaleMismatch, t.scale, u.scale)
	}
	if t.nearLimit || u.nearLimit {
		for g := range t.in64 {
			if _, err := t.whole(g).Sum.Add(u.whole(g).Sum); err != nil {
				return fmt.Errorf("group %d: %w", g, errTotal)
			}
		}
	}
	for g := range t.in64 {
		t.nulls[g] += u.nulls[g]
		_ = t.include(g, new(u.whole(g))) // every sum fits
	}
	return nil
}

// Count returns the number of rows that were added to each group, at the scale 0.
func (t *Totals) Count() Column {
	counts := make([]int64, len(t.in64))
	for g := range counts {
		counts[g] = t.whole(g).Count
	}
	return t.result(Of(counts, 0))
}

// Nulls returns the number of each group's rows that were left out, at the scale 0.
func (t *Totals) Nulls() Column { return t.result(Of(slices.Clone(t.nulls), 0)) }

// Sum returns each group's sum, which is 0 if it has no rows.
func (t *Totals) Sum() Column {
	sums := make([]wide.Int256, len(t.in64))
	for g := range sums {
		sums[g] = t.whole(g).Sum
	}
	return t.result(OfWide(sums, t.scale))
}

// Min returns each group's least row, which is null if it has none.
func (t *Totals) Min() Column {
	return t.extremes(func(s block.Summary256) wide.Int256 { return s.Least })
}

// Max returns each group's greatest row, which is null if it has none.
func (t *Totals) Max() Column {
	return t.extremes(func(s block.Summary256) wide.Int256 { return s.Greatest })
}

func (t *Totals) extremes(pick func(block.Summary256) wide.Int256) Column {
	units := make([]wide.Int256, len(t.in64))
	valid := bitmap{bytes: make([]byte, (len(units)+7)/8)}
	for g := range units {
		if s := t.whole(g); s.Count > 0 {
			units[g] = pick(s)
			valid.setValid(g, 1)
		}
	}
	return t.result(OfWide(units, t.scale).WithValid(valid.bytes, 0))
}

// result passes on any fault of NewTotals to the call that uses a column.
func (t *Totals) result(c Column) Column {
	c.fault = t.fault
	return c
}
