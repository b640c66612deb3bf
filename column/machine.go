package column

import (
	"sync"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A machine runs a plan over one call's rows, a block at a time.
//
// Each step works on the whole block, in 64 or 128 bits as the block's magnitudes allow.
// A row that a step cannot do, because it is too wide or would fail, is set aside: it
// gets some harmless value, and the block goes on. The caller then works out each such
// row alone on math/big, which gives its value or names its failure.
type machine struct {
	formula *Formula
	steps   formula.Plan
	inputs  []Column // those that the formula uses, in the plan's order
	mode    kernel.Rounding
	rows    int

	from, n int        // the block's first row, and how many it has
	null    block.Mask // its null rows
	aside   block.Mask // those set aside; once the block is done, none of them is null
	values  []vector   // of each step
	factors []vector   // the working list of a product

	narrows arena[int64]
	wides   arena[wide.Int128]
	row     formula.Row
	partial []int64 // for SumBy
}

var machines = sync.Pool{New: func() any { return new(machine) }}

// start returns a machine for the rows from one up to another. The caller releases it.
func (f *Formula) start(p *plan, r kernel.Rounding, in []Column, from, to int) *machine {
	m := machines.Get().(*machine)
	m.formula, m.steps, m.mode = f, p.steps, r
	m.from, m.n, m.rows = from, 0, to
	for _, i := range f.used {
		m.inputs = append(m.inputs, in[i])
	}
	m.values = append(m.values, make([]vector, len(p.steps))...)
	return m
}

// release lets go of the caller's memory, and keeps the machine for another call.
func (m *machine) release() {
	clear(m.inputs)
	clear(m.values)
	clear(m.factors[:cap(m.factors)])
	m.formula, m.steps, m.inputs, m.values = nil, nil, m.inputs[:0], m.values[:0]
	machines.Put(m)
}

// A plan of more than longPlan steps gets short blocks, which bounds its memory.
const (
	longPlan   = 256
	shortBlock = 64
)

// next moves to the next block, and reports whether there is one.
func (m *machine) next() bool {
	m.from += m.n
	m.n = min(m.rows-m.from, block.Rows)
	if len(m.steps) > longPlan {
		m.n = min(m.n, shortBlock)
	}
	return m.n > 0
}

// run works out the block. The result is no constant, and is zero in null rows. If the
// caller wants narrow results, rows that overflow 64 bits may be set aside.
func (m *machine) run(wantNarrow bool) vector {
	m.narrows.reset()
	m.wides.reset()
	m.null, m.aside = block.Mask{}, block.Mask{}
	m.findNulls()
	last := len(m.steps) - 1
	for i := range last {
		m.values[i] = m.step(&m.steps[i])
	}
	result := m.quotient(&m.steps[last], m.mode, wantNarrow)
	if wantNarrow {
		result = m.narrowed(result, m.n)
	}
	m.aside.Exclude(&m.null)
	return m.without(&m.null, m.spread(result))
}

func (m *machine) step(s *formula.Step) vector {
	switch s.Op {
	case formula.Input:
		return m.load(&m.inputs[s.Input])
	case formula.Number:
		return m.number(s.Number)
	case formula.NonZero:
		return m.nonZero(m.values[s.Args[0]])
	case formula.Product:
		return m.product(s.Args)
	case formula.Quotient:
		return m.narrowed(m.quotient(s, s.Mode, false), 0)
	}
	x, y := m.spread(m.values[s.Args[0]]), m.spread(m.values[s.Args[1]])
	switch s.Op {
	case formula.Add, formula.Sub:
		return m.sum(s.Op, x, y)
	case formula.Compare:
		return m.compare(x, y, &s.Gives)
	}
	return m.extreme(s.Op, x, y)
}

// resume calls a kernel on the rest of the block until all is done. It sets aside each
// row that fails, and makes it zero in dst.
func resume[T element](m *machine, dst []T, kernel func(from int) error) {
	for from := 0; from < m.n; from++ {
		err := kernel(from)
		if err == nil {
			return
		}
		from += failedAt(err)
		m.aside.Add(from)
		clear(dst[from : from+1])
	}
}

type element interface{ int64 | wide.Int128 }

// An arena hands out a block's working columns, and takes them all back at once.
type arena[T element] struct {
	memory []T
	used   int
}

func (a *arena[T]) reset() { a.used = 0 }

// take returns n elements of any value.
func (a *arena[T]) take(n int) []T {
	const lanes = 8 // keeps every column on a cache line's boundary
	size := (n + lanes - 1) &^ (lanes - 1)
	if a.used+size > len(a.memory) {
		a.memory = make([]T, 2*len(a.memory)+2*block.Rows) // columns in use keep the old memory
	}
	a.used += size
	return a.memory[a.used-size:][:n]
}
