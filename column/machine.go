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
// row alone, which gives its value or names its failure.
type machine struct {
	formula *Formula
	plan    *plan
	inputs  []Column // those that the formula uses, in the plan's order
	mode    kernel.Rounding
	rows    int
	ahead   lookahead

	from, n int        // the block's first row, and how many it has
	null    block.Mask // its null rows
	aside   block.Mask // those set aside; once the block is done, none of them is null
	values  []vector   // of each step

	over, under product            // the working lists of a product or a quotient
	marks       block.Mask         // the rows that the last routine marked
	floats      []float64          // the estimates of a quotient
	doubtful    [block.Rows]uint16 // and room to list rows

	narrows     arena[int64]
	wides       arena[wide.Int128]
	temporaries []vector

	row256  []wide.Int256 // for a row alone, the value of each step
	row     formula.Row   // the same on math/big
	partial []int64       // for a tally
}

var machines = sync.Pool{New: func() any { return &machine{floats: make([]float64, block.Rows)} }}

// start returns a machine for the rows from one up to another. The caller releases it.
func (f *Formula) start(p *plan, r kernel.Rounding, in []Column, from, to int) *machine {
	m := machines.Get().(*machine)
	m.formula, m.plan, m.mode = f, p, r
	m.from, m.n, m.rows = from, 0, to
	for _, i := range f.used {
		m.inputs = append(m.inputs, in[i])
		m.ahead.addColumn(&in[i])
	}
	m.values = append(m.values, make([]vector, len(p.steps))...)
	return m
}

// release lets go of the caller's memory, and keeps the machine for another call.
func (m *machine) release() {
	clear(m.inputs)
	clear(m.values)
	clear(m.over[:cap(m.over)])
	clear(m.under[:cap(m.under)])
	m.ahead.reset()
	m.forgetBlock()
	if len(m.plan.steps) > longPlan {
		m.row = formula.Row{} // its numbers may have grown to megabytes
	}
	m.formula, m.plan = nil, nil
	m.inputs, m.values = m.inputs[:0], m.values[:0]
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
	if len(m.plan.steps) > longPlan {
		m.n = min(m.n, shortBlock)
	}
	return m.n > 0
}

// run works out the block. The result is no constant, and is zero in null rows. If the
// caller wants it narrow, rows that overflow 64 bits are set aside.
func (m *machine) run(wantNarrow bool) *vector {
	m.forgetBlock()
	m.findNulls()
	m.ahead.aim(m.from+m.n, m.n, m.rows)
	last := len(m.values) - 1
	for i := range last {
		m.step(i)
	}
	result := &m.values[last]
	m.quotient(result, &m.plan.steps[last], m.mode, wantNarrow)
	m.spread(result)
	if wantNarrow {
		m.narrow(result, m.n)
	}
	m.zero(result, &m.null)
	m.aside.Exclude(&m.null)
	m.ahead.fetch()
	return result
}

func (m *machine) forgetBlock() {
	clear(m.temporaries)
	m.narrows.used, m.wides.used, m.temporaries = 0, 0, m.temporaries[:0]
	m.null, m.aside = block.Mask{}, block.Mask{}
}

func (m *machine) step(i int) {
	s, z := &m.plan.steps[i], &m.values[i]
	arg := func(k int) *vector { return &m.values[s.Args[k]] }
	switch s.Op {
	case formula.Input:
		m.load(z, &m.inputs[s.Input])
	case formula.Number:
		k := &m.plan.numbers[i]
		m.loadConstant(z, k.in128, k.fits128)
		return // too quick to fetch anything meanwhile
	case formula.NonZero:
		m.nonZero(z, arg(0))
	case formula.Abs:
		m.abs(z, arg(0))
	case formula.Product:
		m.multiplyAll(z, s.Args)
	case formula.Quotient:
		m.quotient(z, s, s.Mode, false)
		m.narrow(z, 0)
	case formula.Add, formula.Sub:
		m.sum(s.Op, z, arg(0), arg(1))
	case formula.Min, formula.Max:
		m.extreme(s.Op, z, arg(0), arg(1))
	case formula.Compare:
		m.compare(&s.Gives, z, arg(0), arg(1))
	}
	m.ahead.fetch()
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

// take returns n elements of any value. Sizes are rounded up, which keeps columns on the
// boundaries of cache lines.
func (a *arena[T]) take(n int) []T {
	size := (n + 7) &^ 7
	if a.used+size > len(a.memory) {
		a.memory = make([]T, 2*(len(a.memory)+size)) // what is in use keeps the old memory
	}
	a.used += size
	return a.memory[a.used-size:][:n]
}
