// Package block holds the loops that package column runs on one block of rows: vector
// routines where they pay, each with a generic twin.
//
// The slices of a call are equally long, and no longer than [Rows] unless a function says
// otherwise. That bounds the time for which assembly holds up the scheduler.
package block

import (
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// Rows is the most rows in a block. Fewer would leave the choice of each step a tenth of
// the time, and with more a formula's working columns would leave the second-level cache.
const Rows = 1024

type int128 = wide.Int128

// Routines are one backend's loops. The generic twin of each says what it does.
//
// They take a positive multiple of Turn rows, and check no length. A mask that one fills
// must be empty. A dst may be exactly one of the operands.
type Routines struct {
	Turn     int
	Assembly bool // most of them are

	Narrow        func(dst []int64, src []int128, misfits *Mask) uint64
	Narrow256     func(dst []int128, src *int64, signed int64, misfits *Mask)
	Magnitudes    func(a []int64) uint64
	Least         func(a []int64) uint64
	Fill          func(dst []int64, x int64)
	Abs           func(dst, a []int64)
	Mul, Min, Max func(dst, a, b []int64)
	Order         func(a, b []int64, below, above *Mask)
	Order128      func(a, b []int128, below, above *Mask)
	Select        func(dst, a, b []int64, first *Mask)
	Select128     func(dst, a, b []int128, first *Mask)

	Times, Over                        func(dst, a []float64, b []int64)
	Times128, Over128                  func(dst, a []float64, b []int128)
	TimesFloats, OverFloats, TimesRoot func(dst, a, b []float64)
	Signs                              func(a []float64, negative, positive *Mask)

	// These are called through a method.
	highBits func(a []int128) uint64
	largest  func(a []float64) uint64
	round    func(dst []int64, t []float64, positive, negative, tolerance float64, doubtful *Mask)
	gather   func(dst []int64, indices []uint32, table []int64, outOfRange *Mask) // or nil
	prefetch func(p *byte, lines int)                                             // or nil
}

var generic = Routines{
	Turn:   1,
	Narrow: narrow, Narrow256: narrow256, Magnitudes: magnitudes, Least: least,
	Fill: Fill[int64], Abs: absolute, Mul: mul, Min: lesser, Max: greater,
	Order: order, Order128: order128, Select: selectWords, Select128: select128,
	Times: times, Over: over, Times128: times128, Over128: over128,
	TimesFloats: timesFloats, OverFloats: overFloats, TimesRoot: timesRoot,
	Signs: signs, highBits: highBits, largest: largest, round: round,
}

// The rows in four vectors, which is a turn of each routine's loop.
var turns = [...]int{isa.NEON: 8, isa.AVX2: 16, isa.AVX512: 32}

var tables = func() (all [len(turns)]Routines) {
	for b := range all {
		r := &all[b]
		*r = generic
		if r.useAssembly(isa.Backend(b)) {
			r.Turn, r.Assembly = turns[b], true
		}
	}
	return all
}()

// For returns the routines of a backend that can run here.
func For(b isa.Backend) *Routines { return &tables[b] }
