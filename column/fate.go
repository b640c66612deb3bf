package column

import "github.com/widemath/widemath/internal/block"

// A fate holds the rows of a block in which a step has no value. It never changes once its
// step is done, so steps share it. A nil fate has no such row.
//
// A row may be in several sets, and then the first counts.
type fate struct {
	null   block.Mask
	aside  block.Mask // the step could not tell, so the row is worked out again
	failed block.Mask
}

var noFate fate

func (f *fate) orNone() *fate {
	if f == nil {
		return &noFate
	}
	return f
}

// lost returns every row that has no value.
func (f *fate) lost() (rows block.Mask) {
	if f != nil {
		rows = f.null
		rows.Include(&f.aside)
		rows.Include(&f.failed)
	}
	return rows
}

func (m *machine) copyOfFate(f *fate) *fate {
	z := &block.Take[fate](&m.arena, 1)[0]
	*z = *f.orNone()
	return z
}

// inherited returns the fate of a step that needs all of some others.
func (m *machine) inherited(steps []int) *fate {
	var z *fate
	for _, i := range steps {
		switch f := m.fates[i]; {
		case f == nil || f == z:
		case z == nil:
			z = f
		default:
			z = m.copyOfFate(z)
			z.null.Include(&f.null)
			z.aside.Include(&f.aside)
			z.failed.Include(&f.failed)
		}
	}
	return z
}

// chosen returns the fate of x in the rows of first and of y in the others, unless the
// condition that chose has no value there.
func (m *machine) chosen(first *block.Mask, condition, x, y *fate) *fate {
	if x == y && condition == nil {
		return x
	}
	x, y = x.orNone(), y.orNone()
	z := m.copyOfFate(nil)
	z.null.Choose(first, &x.null, &y.null)
	z.aside.Choose(first, &x.aside, &y.aside)
	z.failed.Choose(first, &x.failed, &y.failed)
	if condition != nil {
		lost := condition.lost()
		z.null.Choose(&lost, &condition.null, &z.null)
		z.aside.Choose(&lost, &condition.aside, &z.aside)
		z.failed.Choose(&lost, &condition.failed, &z.failed)
	}
	if *z == noFate {
		return nil
	}
	return z
}

// makeNull, setAside and fail add rows to the fate of the step in hand.

func (m *machine) makeNull(rows *block.Mask) {
	if !rows.Empty() {
		m.fate = m.copyOfFate(m.fate)
		m.fate.null.Include(rows)
	}
}

func (m *machine) setAside(rows *block.Mask) {
	if !rows.Empty() {
		m.fate = m.copyOfFate(m.fate)
		m.fate.aside.Include(rows)
	}
}

func (m *machine) fail(rows *block.Mask) {
	if !rows.Empty() {
		m.fate = m.copyOfFate(m.fate)
		m.fate.failed.Include(rows)
	}
}

// A row set aside costs about as much as this many rows lose by being worked in more bits.
const rowsPerAside = 24

// setAsideIfFew sets aside those of some rows that still have a value, if they are few
// enough to pay, and reports whether it did.
func (m *machine) setAsideIfFew(rows *block.Mask) bool {
	if rows.Empty() {
		return true
	}
	rest, lost := *rows, m.fate.lost()
	rest.Exclude(&lost)
	if count := rest.Count(); count > m.n/rowsPerAside || count > 0 && m.again != nil {
		return false
	}
	m.setAside(&rest)
	return true
}

// giveUp sets every row aside, and returns a value that is harmless even as a divisor.
func (m *machine) giveUp() *vector {
	m.setAside(&m.all)
	return m.one
}
