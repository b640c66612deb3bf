package column

import (
	"math/big"
	"math/bits"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/wide"
)

// A vector is a step's value in each row of a block. If it has neither slice, it is the
// same in every row. Its memory may be the caller's, so no later step writes there.
type vector struct {
	narrow []int64
	wide   []wide.Int128
	same   wide.Int128

	// 2^least ≤ |x| < 2^bits. The lower bound is kept only for divisors, where it is of
	// use, and need not hold in rows that are null or set aside.
	least, bits int
}

// A magnitude of this many bits fits each type with either sign.
const (
	narrowBits = 63
	wideBits   = 127
)

func (v *vector) constant() bool { return v.narrow == nil && v.wide == nil }

// fitsNarrow reports whether v is in 64 bits, or is a constant that can be.
func (v *vector) fitsNarrow() bool { return v.narrow != nil || v.constant() && v.bits <= narrowBits }

func same(x wide.Int128) vector {
	n := x.Magnitude().BitLen()
	return vector{same: x, least: max(n-1, 0), bits: n}
}

var one = same(wide.Int128From64(1))

// giveUp sets every row aside, and returns a harmless value for them.
func (m *machine) giveUp() vector {
	for i := range m.n {
		m.aside.Add(i)
	}
	return one
}

func (m *machine) number(k *big.Int) vector {
	if k.IsInt64() {
		return same(wide.Int128From64(k.Int64()))
	}
	x, err := wide.FromBig[wide.Int128](k)
	if err != nil {
		return m.giveUp()
	}
	return same(x)
}

// spread returns v in a slice, if it is a constant.
func (m *machine) spread(v vector) vector {
	switch {
	case !v.constant():
	case v.fitsNarrow():
		v.narrow = m.narrows.take(m.n)
		fill(v.narrow, int64(v.same.Lo))
	default:
		v.wide = m.widened(v)
	}
	return v
}

// widened returns the values of any vector in 128 bits.
func (m *machine) widened(v vector) []wide.Int128 {
	if v.wide != nil {
		return v.wide
	}
	dst := m.wides.take(m.n)
	if v.constant() {
		fill(dst, v.same)
	} else {
		_ = widemathWiden(dst, v.narrow) // the lengths are equal
	}
	return dst
}

// narrowed returns v in 64 bits, if that sets aside no more than so many rows.
func (m *machine) narrowed(v vector, mostAside int) vector {
	if v.constant() && !v.fitsNarrow() {
		v = m.spread(v)
	}
	if v.wide == nil {
		return v
	}
	var misfits block.Mask
	dst := m.narrows.take(m.n)
	magnitudes := block.Narrow(dst, v.wide, &misfits)
	if !misfits.Empty() {
		misfits.Exclude(&m.null)
		misfits.Exclude(&m.aside)
		if misfits.Count() > mostAside {
			return v
		}
		m.aside.Include(&misfits)
	}
	return vector{narrow: dst, least: v.least, bits: bits.Len64(magnitudes)}
}

// without returns v, which is no constant, with zeros in some rows.
func (m *machine) without(rows *block.Mask, v vector) vector {
	switch {
	case rows.Empty():
	case v.narrow != nil:
		v.narrow = zeroed(m.narrows.take(m.n), v.narrow, rows)
	default:
		v.wide = zeroed(m.wides.take(m.n), v.wide, rows)
	}
	return v
}

func zeroed[T element](dst, src []T, rows *block.Mask) []T {
	var zero T
	copy(dst, src)
	for i := range rows.All {
		dst[i] = zero
	}
	return dst
}
