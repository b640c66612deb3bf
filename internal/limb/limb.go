// Package limb does exact arithmetic of any width on a block of rows.
//
// A number is a few signed limbs of 48 bits, lowest first, each at most 2⁴⁷ in magnitude. A
// plane holds one limb of every row, so a routine works on vectors of rows, and the block's
// largest row sets the number of planes. Assembly keeps each limb in a float64, where two
// multiply-adds give a product exactly. The generic twins keep it in an int64, as math.FMA
// is software on some CPUs. So a Number is good only for the Work that made it.
//
// No result depends on the rounding mode of the floating-point unit. A § is a section of
// docs/methods.md, which has the proofs.
package limb

import (
	"math"
	"unsafe"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/isa"
)

const (
	radixBits = bounds.RadixBits
	radix     = 1 << radixBits

	// A column of a product has a term for each limb of the shorter factor, which has at most
	// half the bits: half the limbs, and one more for its spare bits.
	mostLimbs = 2 * (bounds.MostTerms - 1)

	// MostBits is the size of the longest number.
	MostBits = mostLimbs*radixBits - bounds.SpareBits

	// A float holds the value of this many limbs, with room to spare.
	floatLimbs = bounds.FloatLimbs
	// FloatBits is the size of the longest number that [Work.Floats] gives unscaled.
	FloatBits = floatLimbs*radixBits - bounds.SpareBits
)

// limbsFor returns how many limbs hold a magnitude below 2^bits (§8.1).
func limbsFor(bits int) int { return (bits + bounds.SpareBits + radixBits - 1) / radixBits }

// A Number is an integer for each row of a block. It never changes.
type Number struct {
	// Every magnitude is below 2^Bits, which is at most 2^MostBits.
	Bits int

	// The first element of the first plane. A constant has one int64 for each limb instead.
	limbs *int64
	// Each row's value over 2^shift, to within two steps and a little (§8.3). It is zero only
	// if the value is. A constant has just one.
	approx   *float64
	constant bool
}

// Exists reports whether x is not the zero Number, which has no rows.
func (x *Number) Exists() bool { return x.limbs != nil }

func (x *Number) count() int { return limbsFor(x.Bits) }

func (x *Number) shift() int { return radixBits * max(x.count()-floatLimbs, 0) }

// A Work makes numbers for one block, in its arena.
type Work struct {
	*Routines
	block  *block.Routines
	arena  *block.Arena
	n      int // rows
	stride int // words from one plane to the next

	program []instruction
}

// Start readies w for a block of n rows, which is a multiple of the backend's turn.
func (w *Work) Start(b isa.Backend, arena *block.Arena, n int) {
	w.Routines, w.block = &tables[b], block.For(b)
	w.arena, w.n, w.stride = arena, n, block.Stride(n)
}

// fresh returns a number with planes of any value.
func (w *Work) fresh(bits int) Number {
	memory := block.Take[int64](w.arena, limbsFor(bits)*w.stride+w.n)
	return Number{Bits: bits, approx: (*float64)(unsafe.Pointer(&memory[0])), limbs: &memory[w.stride]}
}

// first returns the first element of a plane of a number that is no constant.
func (w *Work) first(x *Number, k int) *int64 {
	return (*int64)(unsafe.Add(unsafe.Pointer(x.limbs), 8*k*w.stride))
}

// scalars returns the limbs of a constant.
func (x *Number) scalars() []int64 { return unsafe.Slice(x.limbs, x.count()) }

// plane returns limb k of each row, which is zero past the last limb.
func (w *Work) plane(x *Number, k int) []int64 {
	switch {
	case k >= x.count() || x.constant && x.scalars()[k] == 0:
		return block.Zeros[:w.n]
	case x.constant:
		plane := block.Take[int64](w.arena, w.n)
		w.block.Fill(plane, w.encode(x.scalars()[k]))
		return plane
	}
	return unsafe.Slice(w.first(x, k), w.n)
}

// encode returns a limb as a plane holds it, and decode is its inverse.
func (w *Work) encode(limb int64) int64 {
	if w.inFloats {
		return int64(math.Float64bits(float64(limb)))
	}
	return limb
}

func (w *Work) decode(word int64) int64 {
	if w.inFloats {
		return int64(math.Float64frombits(uint64(word)))
	}
	return word
}

// Floats returns each row's value, to within three steps. Beyond [FloatBits] they are all
// scaled down, and only their signs are of use.
func (w *Work) Floats(x *Number) []float64 {
	if x.constant {
		return w.filled(*x.approx)
	}
	return unsafe.Slice(x.approx, w.n)
}

// FloatAt returns one row of [Work.Floats].
func (w *Work) FloatAt(x *Number, row int) float64 {
	if x.constant {
		return *x.approx
	}
	return unsafe.Slice(x.approx, w.n)[row]
}

// Float returns what [Work.Floats] has in every row, if x is a constant.
func (x *Number) Float() (value float64, isConstant bool) { return *x.approx, x.constant }

func (w *Work) filled(x float64) []float64 {
	plane := block.Take[int64](w.arena, w.n)
	w.block.Fill(plane, int64(math.Float64bits(x)))
	return block.As[float64](plane, w.n)
}

// Measure lowers x.Bits to within one of what its rows need.
func (w *Work) Measure(x *Number) {
	// A value may have reached the power of two that its float is just below. The limbs that
	// are dropped are zero, since the highest that is not gives nearly half its weight (§8.1).
	if !x.constant && x.shift() == 0 {
		x.Bits = min(x.Bits, w.block.Length(w.Floats(x))+1)
	}
}

// power returns 2ⁿ, for n among the normal floats' exponents.
func power(n int) float64 { return math.Float64frombits(uint64(1023+n) << 52) }
