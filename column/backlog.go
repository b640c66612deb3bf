package column

import (
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/wide"
)

// A backlog holds blocks whose rows that were set aside have not run again. A second pass costs
// as much for one row as for thirty, so several blocks share one. The caller still gets the
// blocks in order, and each only when it is whole.
type backlog struct {
	blocks []heldBlock
	next   int         // the first that the caller has not had
	rows   []int       // of the call, that were set aside
	memory block.Arena // of their results
}

type heldBlock struct {
	outcome
	result vector // in place of the outcome's, which lasts only to the next block
}

// A backlog is full at this many blocks, or rows set aside.
const (
	mostHeldBlocks = 4
	mostHeldRows   = 64
)

func (b *backlog) isEmpty() bool { return b.next == len(b.blocks) }

// hold adds the block in hand to the backlog, and reports whether that has room for another.
func (m *machine) hold(aside *block.Mask) bool {
	b := &m.held
	if b.isEmpty() {
		b.blocks, b.next, b.rows = b.blocks[:0], 0, b.rows[:0]
		b.memory.Reset()
	}
	held := heldBlock{outcome: m.outcome, result: vector{form: m.result.form, bits: m.result.bits}}
	switch m.result.form {
	case inNarrow:
		held.result.narrow = kept(b, m.result.narrow)
	case inWide:
		held.result.wide = kept(b, m.result.wide)
	case inLimbs:
		held.long = kept(b, m.long)
	default:
		panic(unknownForm)
	}
	if !m.apart.Empty() {
		held.units = kept(b, m.units)
	}
	b.blocks = append(b.blocks, held)
	for i := range aside.All {
		b.rows = append(b.rows, m.from+i)
	}
	return len(b.blocks) < mostHeldBlocks && len(b.rows) < mostHeldRows && !aside.Empty()
}

func kept[T int64 | wide.Int128 | wide.Int256 | integer](b *backlog, s []T) []T {
	return append(block.Take[T](&b.memory, len(s))[:0], s...)
}

// runAgain works out the backlog's rows, in passes where only those that are too long for
// limbs can be set aside again.
func (m *machine) runAgain() {
	b := &m.held
	blocks := b.blocks
	tally.Add(tally.Again, len(b.rows))
	for rows := b.rows; len(rows) > 0; rows = rows[len(m.again):] {
		m.again = rows[:min(len(rows), m.blockRows)]
		result, f := m.pass(len(m.again), false)
		tooLong := m.conclude(result, f, len(m.again))
		for k, row := range m.again {
			for row >= blocks[0].from+blocks[0].count {
				blocks = blocks[1:]
			}
			switch held, i := &blocks[0], row-blocks[0].from; {
			case m.null.Has(k):
				held.null.Add(i)
			case m.failed.Has(k):
				held.failed.Add(i)
			case tooLong.Has(k):
				m.runAlone(&held.outcome, i)
			default:
				m.read(held.setApart(&b.memory, i), k)
			}
		}
	}
}

// runAlone works out row i of a held block on math/big.
func (m *machine) runAlone(held *outcome, i int) {
	tally.Add(tally.Alone, 1)
	switch x, err := m.alone(held.from + i); err {
	case nil:
		*held.setApart(&m.held.memory, i) = x
	case ErrNull:
		held.null.Add(i)
	default:
		held.failed.Add(i)
	}
}

// resume makes the backlog's next block the one in hand.
func (m *machine) resume() {
	held := &m.held.blocks[m.held.next]
	m.held.next++
	m.forgetBlock()
	m.resize(held.count)
	m.outcome = held.outcome
	m.result = &held.result
}
