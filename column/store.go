package column

import (
	"fmt"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/wide"
)

// store writes the block's results up to its first error, and counts the rows that it makes
// null for failing.
func (m *machine) store(dst *Column, try bool) (failed int, err error) {
	switch dst.layout {
	case signed64:
		return store(m, dst, m.results64(), try)
	case signed128:
		if m.result.form == inNarrow && m.isPlain() && !dst.valid.present() { // which saves a copy
			return 0, widemath.Widen(unitsAs[wide.Int128](dst)[m.from:][:m.count], m.result.narrow[:m.count])
		}
		return store(m, dst, m.results128(), try)
	case signed256:
		return store(m, dst, m.results256(), try)
	case unsigned64:
		return store(m, dst, converted[uint64](m), try)
	case unsigned128:
		return store(m, dst, converted[wide.Uint128](m), try)
	case unsigned256:
		return store(m, dst, converted[wide.Uint256](m), try)
	default:
		panic(unknownLayout)
	}
}

// results64, results128, results256 and converted return the block's results in one type.
// A row that does not fit that type fails.

func (m *machine) results64() []int64 {
	switch m.result.form {
	case inNarrow:
		return m.result.narrow
	case inWide:
		short, misfits := m.narrowed(m.result.wide)
		rows := block.First(m.count)
		misfits.Keep(&rows)
		m.failed.Include(misfits)
		return short.narrow
	case inLimbs:
		return converted[int64](m)
	default:
		panic(unknownForm)
	}
}

func (m *machine) results128() []wide.Int128 {
	if m.long != nil {
		return converted[wide.Int128](m)
	}
	return m.wideOf(m.result)
}

func (m *machine) results256() []wide.Int256 {
	if m.long != nil {
		return m.long
	}
	dst := block.Take[wide.Int256](&m.arena, m.count)
	for i, x := range m.wideOf(m.result)[:len(dst)] {
		z, sign := &dst[i], x.Hi>>63
		z.W0, z.W1, z.W2, z.W3 = x.Lo, uint64(x.Hi), uint64(sign), sign
	}
	return dst
}

func converted[T wide.Integer](m *machine) []T {
	switch m.result.form {
	case inNarrow:
		return convert[T](m, m.result.narrow)
	case inWide:
		return convert[T](m, m.result.wide)
	case inLimbs:
		return convert[T](m, m.long)
	default:
		panic(unknownForm)
	}
}

func convert[To, From wide.Integer](m *machine, results []From) []To {
	dst := block.Take[To](&m.arena, m.count)
	for i, x := range results[:m.count] {
		var err error
		if dst[i], err = wide.Convert[To](x); err != nil {
			m.failed.Add(i)
		}
	}
	return dst
}

// store is machine.store for a dst whose units are of type T.
// It finds the error before it writes, as dst may be an input.
func store[T wide.Integer](m *machine, dst *Column, results []T, try bool) (failed int, err error) {
	for i := range m.apart.All {
		if _, err := as[T](&m.units[i]); err != nil {
			m.failed.Add(i)
		}
	}
	var stops block.Mask
	if !try || !dst.valid.present() {
		stops = m.failed
	}
	if !dst.valid.present() {
		stops.Include(&m.null)
	}
	end := min(stops.Lowest(), m.count)
	if end < m.count {
		err = m.failure(end, whyStop[T](m, end, try))
	}

	units, written := unitsAs[T](dst)[m.from:][:end], block.First(end)
	copy(units, results)
	m.apart.Keep(&written)
	for i := range m.apart.All {
		units[i], _ = as[T](&m.units[i]) // which is zero if it fails
	}
	m.failed.Keep(&written)
	if dst.valid.present() {
		m.null.Keep(&written)
		m.null.Include(&m.failed)
		dst.valid.setValid(m.from, end)
		for i := range m.null.All {
			dst.valid.setNull(m.from + i)
		}
	}
	return m.failed.Count(), err
}

func whyStop[T wide.Integer](m *machine, i int, try bool) error {
	switch {
	case m.null.Has(i):
		return ErrNull
	case try:
		return fmt.Errorf("%w, so %w", cause[T](m, i), ErrNull)
	}
	return cause[T](m, i)
}
