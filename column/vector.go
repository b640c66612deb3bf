package column

import (
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/limb"
	"github.com/widemath/widemath/wide"
)

// A vector is a step's value in each row of a block. It is made in one form, and keeps any
// other that it is asked for. Its values never change, so steps share it.
//
// Its bounds hold in every row, even in one that is null, fails or is set aside.
type vector struct {
	form   form
	same   wide.Int128
	truth  *block.Mask // the rows that are not zero
	narrow []int64
	wide   []wide.Int128
	limbs  limb.Number

	// x is zero, or 2^least ≤ |x| < 2^bits. Only divisors measure least. A vector that is made on
	// limbs has their bits and no fewer, as those say whether its floats are scaled.
	least, bits int
	nonNegative bool // is known
}

// A form is how a vector was made.
type form uint8

const (
	inConstant form = iota // same, in every row
	inTruth                // 1 or 0
	inNarrow
	inWide
	inLimbs
)

const unknownForm = "column: no case for this form"

// A magnitude of this many bits fits each type with either sign.
const (
	narrowBits = 63
	wideBits   = 127
)

// newVector returns a vector that lasts to the end of the block.
func (m *machine) newVector(f form, length int) *vector {
	if len(m.vectors) == cap(m.vectors) {
		m.vectors = make([]vector, 0, 2*len(m.vectors)+32) // those in use keep the old memory
	}
	m.vectors = m.vectors[:len(m.vectors)+1]
	v := &m.vectors[len(m.vectors)-1]
	v.form, v.bits = f, length
	return v
}

// forgetBlock takes back every vector, and all of the arena.
func (m *machine) forgetBlock() {
	clear(m.vectors)
	m.vectors = m.vectors[:0]
	m.arena.Reset()
}

// Each of these returns a vector in one form, whose magnitudes are below 2^length.

func (m *machine) same(x wide.Int128) *vector {
	v := m.newVector(inConstant, x.Magnitude().BitLen())
	v.same, v.least, v.nonNegative = x, max(v.bits-1, 0), x.Hi >= 0
	return v
}

func (m *machine) small(k int64) *vector { return m.same(wide.Int128From64(k)) }

func (m *machine) ofTruth(rows *block.Mask) *vector {
	v := m.newVector(inTruth, 1)
	v.truth, v.nonNegative = rows, true
	return v
}

func (m *machine) ofNarrow(values []int64, length int) *vector {
	v := m.newVector(inNarrow, length)
	v.narrow = values
	return v
}

func (m *machine) ofWide(values []wide.Int128, length int) *vector {
	v := m.newVector(inWide, length)
	v.wide = values
	return v
}

// ofLimbs takes the results of an operation on limbs, which reports if it could not be done.
func (m *machine) ofLimbs(x limb.Number, ok bool) *vector {
	if !ok {
		return m.giveUp()
	}
	v := m.newVector(inLimbs, x.Bits)
	v.limbs = x
	return v
}

// constantOf returns a constant of any length up to the limit of limbs.
func (m *machine) constantOf(magnitude []uint64, negative bool, length int) *vector {
	if length > wideBits {
		v := m.ofLimbs(m.work.Constant(magnitude, negative, length), true)
		v.least, v.nonNegative = length-1, !negative
		return v
	}
	x := wide.Int128{Lo: magnitude[0], Hi: int64(magnitude[1])}
	if negative {
		x = wide.Int128{}.WrappingSub(x)
	}
	return m.same(x)
}

func (v *vector) constant() bool { return v.form == inConstant }

func (v *vector) is(k int64) bool { return v.constant() && v.same == wide.Int128From64(k) }

// fitsNarrow and fitsWide report whether v can be had in 64 or in 128 bits, without limbs.
func (v *vector) fitsNarrow() bool {
	return v.form == inNarrow || v.form < inNarrow && v.bits <= narrowBits
}

func (v *vector) fitsWide() bool { return v.form <= inWide }

// isTruth reports whether v is known to be 1 or 0.
func (v *vector) isTruth() bool { return v.form == inTruth || v.is(0) || v.is(1) }

func (m *machine) newNarrow() []int64     { return block.Take[int64](&m.arena, m.n) }
func (m *machine) newWide() []wide.Int128 { return block.Take[wide.Int128](&m.arena, m.n) }
func (m *machine) newFloats() []float64   { return block.Take[float64](&m.arena, m.n) }

// narrowOf returns the values of a vector that fits 64 bits.
func (m *machine) narrowOf(v *vector) []int64 {
	switch {
	case v.narrow != nil:
		return v.narrow
	case v.is(0):
		return block.Zeros[:m.n]
	case v.is(1):
		return block.Ones[:m.n]
	}
	v.narrow = m.newNarrow()
	switch v.form {
	case inConstant:
		m.do.Fill(v.narrow, int64(v.same.Lo))
	case inTruth:
		m.do.Select(v.narrow, block.Ones[:m.n], block.Zeros[:m.n], v.truth)
	case inLimbs:
		m.work.Join64(v.narrow, &v.limbs)
	default:
		panic(unknownForm)
	}
	return v.narrow
}

// wideOf returns the values of a vector that fits 128 bits.
func (m *machine) wideOf(v *vector) []wide.Int128 {
	switch {
	case v.wide != nil:
		return v.wide
	case v.is(0):
		return block.Zeros128[:m.n]
	}
	dst := m.newWide()
	switch v.form {
	case inConstant:
		block.Fill(dst, v.same)
	case inTruth, inNarrow:
		_ = widemath.Widen(dst, m.narrowOf(v)) // the lengths are equal
	case inLimbs:
		m.work.Join128(dst, &v.limbs)
	default:
		panic(unknownForm)
	}
	v.wide = dst
	return dst
}

// limbsOf returns the values of any vector.
func (m *machine) limbsOf(v *vector) *limb.Number {
	if v.limbs.Exists() {
		return &v.limbs
	}
	switch v.form {
	case inConstant:
		magnitude := v.same.Magnitude()
		v.limbs = m.work.Constant([]uint64{magnitude.Lo, magnitude.Hi}, v.same.Hi < 0, v.bits)
	case inTruth, inNarrow:
		v.limbs = m.work.Split(firstWord(m.narrowOf(v)), 1, true, v.bits)
	case inWide:
		v.limbs = m.work.Split(firstWord(v.wide), 2, true, v.bits)
	default:
		panic(unknownForm)
	}
	return &v.limbs
}

func firstWord[T wide.Integer](s []T) *int64 { return (*int64)(unsafe.Pointer(&s[0])) }

// shrunk returns v in 64 bits, if it is in more and need not be.
func (m *machine) shrunk(v *vector) *vector {
	switch {
	case v.form == inLimbs && v.bits <= narrowBits:
		return m.ofNarrow(m.narrowOf(v), v.bits)
	case v.form == inWide:
		if short, misfits := m.narrowed(v.wide); misfits.Empty() {
			return short
		}
	}
	return v
}

// measured returns a vector of 64-bit values.
func (m *machine) measured(values []int64) *vector {
	return m.ofNarrow(values, bits.Len64(m.do.Magnitudes(values)))
}

// narrowed returns 128-bit values in 64 bits, but for the misfits, which are zero there.
func (m *machine) narrowed(values []wide.Int128) (short *vector, misfits *block.Mask) {
	dst, misfits := m.newNarrow(), m.arena.Mask()
	return m.ofNarrow(dst, bits.Len64(m.do.Narrow(dst, values, misfits))), misfits
}
