package column

import (
	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/wide"
)

// A vector is a step's value in each row of a block. If it has neither slice, it is the
// same in every row. Its values never change once it is made, but in rows that are null
// or set aside.
type vector struct {
	narrow   []int64
	wide     []wide.Int128
	same     wide.Int128
	borrowed bool // the slice is the caller's

	// In every row that is not null or set aside, x is zero, or 2^least ≤ |x| < 2^bits.
	// Only divisors measure least.
	least, bits int
}

// A magnitude of this many bits fits each type with either sign.
const (
	narrowBits = 63
	wideBits   = 127
)

func same(x wide.Int128) vector {
	n := x.Magnitude().BitLen()
	return vector{same: x, least: max(n-1, 0), bits: n}
}

var one = same(wide.Int128From64(1))

func (v *vector) constant() bool { return v.narrow == nil && v.wide == nil }

// fitsNarrow reports whether v is in 64 bits, or is a constant that can be.
func (v *vector) fitsNarrow() bool { return v.narrow != nil || v.constant() && v.bits <= narrowBits }

func (v *vector) magnitude(i int) wide.Uint128 {
	switch {
	case v.narrow != nil:
		return wide.Uint128From64(uint64(max(v.narrow[i], -v.narrow[i])))
	case v.wide != nil:
		return v.wide[i].Magnitude()
	}
	return v.same.Magnitude()
}

// giveUp sets every row aside, and gives v a harmless value.
func (m *machine) giveUp(v *vector) {
	for i := range m.n {
		m.aside.Add(i)
	}
	*v = one
}

// narrowValues returns the values of a vector that fits 64 bits.
func (m *machine) narrowValues(v *vector) []int64 {
	if v.narrow != nil {
		return v.narrow
	}
	dst := m.narrows.take(m.n)
	fill(dst, int64(v.same.Lo))
	return dst
}

// wideValues returns the values of any vector in 128 bits.
func (m *machine) wideValues(v *vector) []wide.Int128 {
	if v.wide != nil {
		return v.wide
	}
	dst := m.wides.take(m.n)
	if v.constant() {
		fill(dst, v.same)
	} else {
		_ = widemath.Widen(dst, v.narrow) // the lengths are equal
	}
	return dst
}

// spread puts v in a slice, if it is a constant.
func (m *machine) spread(v *vector) {
	if v.fitsNarrow() {
		v.narrow = m.narrowValues(v)
	} else {
		v.wide = m.wideValues(v)
	}
}

// narrow moves v from 128 bits to 64 and measures it, if that sets aside no more than so
// many rows. It reports whether it did.
func (m *machine) narrow(v *vector, mostAside int) bool {
	if v.wide == nil {
		return false
	}
	dst := m.narrows.take(m.n)
	length := block.Narrow(dst, v.wide, &m.marks)
	if !m.marks.Empty() {
		m.marks.Exclude(&m.null)
		m.marks.Exclude(&m.aside)
		if m.marks.Count() > mostAside {
			return false
		}
		m.aside.Include(&m.marks)
	}
	v.narrow, v.wide, v.borrowed, v.bits = dst, nil, false, length
	return true
}

// zero makes v, which is no constant, zero in some rows that are null or set aside.
func (m *machine) zero(v *vector, rows *block.Mask) {
	switch {
	case rows.Empty():
		return
	case v.narrow != nil:
		v.narrow = zeroed(v.narrow, rows, v.borrowed, &m.narrows)
	default:
		v.wide = zeroed(v.wide, rows, v.borrowed, &m.wides)
	}
	v.borrowed = false
}

func zeroed[T element](s []T, rows *block.Mask, borrowed bool, memory *arena[T]) []T {
	if borrowed {
		s = append(memory.take(len(s))[:0], s...)
	}
	var zero T
	for i := range rows.All {
		s[i] = zero
	}
	return s
}
