package column

import (
	"fmt"
	"sync"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/limb"
	"github.com/widemath/widemath/kernel"
)

// A machine runs a plan over one call's rows, a block at a time.
//
// Each step works on the whole block, in as few bits as the block's magnitudes allow. It
// may set aside a few rows that would slow the others: outliers, and those that an estimate
// leaves in doubt. They get some harmless value, and then run again with others of their kind.
// Only a row that is too long for limbs is worked out alone, on math/big.
type machine struct {
	formula *Formula
	plan    *plan
	inputs  []Column // those that the formula uses, in the plan's order
	mode    kernel.Rounding
	end     int // of the call's rows
	ahead   lookahead

	// The backend is fixed for the call, as each has its own kind of limbs.
	backend isa.Backend
	do      *block.Routines
	work    limb.Work
	arena   block.Arena

	outcome       // the block in hand
	nextRow   int // the first that has not run
	blockRows int // the most that the next block may have
	held      backlog

	// A pass over the block, or over the rows that were set aside, is padded to whole turns
	// with copies of its last row.
	n      int
	all    block.Mask // the first n rows
	again  []int      // on a second pass, its rows of the call
	values []*vector  // of each step
	fates  []*fate
	fate   *fate // of the step in hand

	unestimated []uint8 // for each step, the blocks to go before it tries an estimate again

	over, under, radicand, rootUnder product // the working lists of a step
	vectors                          []vector
	zero, one                        *vector

	listed  [block.Rows]uint16 // room for a list of rows
	row     formula.Row
	partial []int64 // for an accumulator
}

var machines = sync.Pool{New: func() any { return new(machine) }}

// start returns a machine for the rows from one up to another. The caller releases it.
func (f *Formula) start(p *plan, r kernel.Rounding, in []Column, from, to int) *machine {
	m := machines.Get().(*machine)
	m.formula, m.plan, m.mode = f, p, r
	m.backend = isa.Current()
	m.do = block.For(m.backend)
	m.nextRow, m.end = from, to
	m.held.blocks, m.held.next = m.held.blocks[:0], 0
	switch {
	case len(p.steps) > longPlan:
		m.blockRows = shortestBlock
	case to >= fewestToPrefetch: // the next block has to share the cache
		m.blockRows = block.Rows / 2
	default:
		m.blockRows = block.Rows
	}
	for _, i := range f.used {
		m.inputs = append(m.inputs, in[i])
		m.ahead.addColumn(&in[i])
	}
	m.values = append(m.values, make([]*vector, len(p.steps))...)
	m.fates = append(m.fates[:0], make([]*fate, len(p.steps))...)
	m.unestimated = append(m.unestimated[:0], make([]uint8, len(p.steps))...)
	return m
}

// release lets go of the caller's memory, and keeps the machine for another call.
func (m *machine) release() {
	if len(m.plan.steps) > longPlan || m.arena.Taken() > mostMemory {
		return // its memory may have grown to megabytes
	}
	clear(m.inputs)
	clear(m.values)
	m.forgetBlock()
	for _, list := range [...]product{m.over, m.under, m.radicand, m.rootUnder} {
		clear(list[:cap(list)])
	}
	m.result, m.zero, m.one = nil, nil, nil
	m.ahead.reset()
	m.formula, m.plan = nil, nil
	m.inputs, m.values = m.inputs[:0], m.values[:0]
	machines.Put(m)
}

const (
	// A block is halved while it takes more than cachedMemory, but not below shortBlock.
	cachedMemory = 384 << 10
	shortBlock   = 256
	// A plan of more steps than this has the shortest blocks.
	longPlan, shortestBlock = 256, 64
	// A pass that has taken more than this leaves its rows to math/big, which bounds its memory.
	mostMemory = 8 << 20
)

// next makes the next block the one in hand, and reports whether there was one. If the caller
// wants 64-bit results, rows that overflow them may fail.
func (m *machine) next(wantNarrow bool) bool {
	if !m.held.isEmpty() {
		m.resume()
		return true
	}
	if m.nextRow == m.end {
		return false
	}
	aside := m.runBlock(wantNarrow)
	if aside.Empty() {
		return true
	}
	for m.hold(&aside) && m.nextRow < m.end {
		aside = m.runBlock(wantNarrow)
	}
	m.runAgain()
	m.resume()
	return true
}

// runBlock makes the first pass over the next block, and returns the rows that it set aside.
func (m *machine) runBlock(wantNarrow bool) (aside block.Mask) {
	m.from, m.count = m.nextRow, min(m.end-m.nextRow, m.blockRows)
	m.nextRow += m.count
	m.ahead.aim(m.nextRow, m.count, m.end)
	m.again = nil
	result, f := m.pass(m.count, wantNarrow)
	if m.arena.Taken() > cachedMemory {
		m.blockRows = max(m.blockRows/2, min(m.blockRows, shortBlock))
	}
	aside = m.conclude(result, f, m.count)
	m.ahead.fetch(m.do)
	return aside
}

// pass does every step on so many rows. The last step's value and fate are the result.
func (m *machine) pass(rows int, wantNarrow bool) (*vector, *fate) {
	m.forgetBlock()
	m.resize(rows)
	m.zero, m.one = m.small(0), m.small(1)
	m.work.Start(m.backend, &m.arena, m.n)
	last := len(m.values) - 1
	for i := range m.values {
		s := &m.plan.steps[i]
		m.fate = m.inherited(s.Reads)
		switch {
		case m.arena.Taken() > mostMemory:
			m.fate = nil
			result := m.giveUp()
			return result, m.fate
		case i == last:
			m.values[i] = m.rounded(i, m.mode, wantNarrow)
		default:
			m.values[i] = m.step(i)
		}
		m.fates[i] = m.fate
		if s.Op != formula.Number { // which is too quick to fetch anything meanwhile
			m.ahead.fetch(m.do)
		}
	}
	return m.values[last], m.fate
}

// resize pads so many rows to whole turns.
func (m *machine) resize(rows int) {
	if n := (rows + m.do.Turn - 1) &^ (m.do.Turn - 1); n != m.n {
		m.n, m.all = n, block.First(n)
	}
}

// step returns the value of a step but the last. Package formula defines each operation.
func (m *machine) step(i int) *vector {
	s := &m.plan.steps[i]
	arg := func(k int) *vector { return m.values[s.Args[k]] }
	switch s.Op {
	case formula.Input:
		return m.load(&m.inputs[i])
	case formula.Number:
		return m.number(&m.plan.numbers[i])
	case formula.Null:
		m.makeNull(&m.all)
		return m.one
	case formula.Spare:
		return m.one
	case formula.NonZero:
		return m.nonZero(arg(0))
	case formula.NonNegative:
		return m.nonNegative(arg(0))
	case formula.Abs:
		return m.abs(arg(0))
	case formula.Sign:
		return m.choose(m.negative(arg(0)), m.small(-1), m.one)
	case formula.Product:
		m.collect(&m.over, s.Args)
		return m.multiplyOut(&m.over, true)
	case formula.Quotient, formula.Root:
		return m.shrunk(m.rounded(i, s.Mode, false))
	case formula.Add:
		return m.sum(arg(0), arg(1), plus)
	case formula.Sub:
		return m.sum(arg(0), arg(1), minus)
	case formula.Min:
		return m.lesser(arg(0), arg(1))
	case formula.Max:
		return m.greater(arg(0), arg(1))
	case formula.Compare:
		return m.compare(s.Gives, arg(0), arg(1))
	case formula.Present:
		return m.present()
	case formula.Select:
		return m.branch(s.Args[0], s.Args[1], s.Args[2])
	default:
		panic(fmt.Sprintf("column: no case for the operation %d", s.Op))
	}
}

func (m *machine) number(k *number) *vector {
	if k.length > limb.MostBits {
		return m.giveUp()
	}
	return m.constantOf(k.magnitude, k.negative, k.length)
}
