package block

import (
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// routines are one backend's assembly. Each takes n rows, a positive multiple of
// turnRows, and overwrites those rows' bits in a mask.
type routines struct {
	narrow            func(n int, dst *int64, src *wide.Int128, misfits *uint64) uint64
	magnitudes        func(n int, a *int64) uint64
	highBits          func(n int, a *wide.Int128) uint64
	least             func(n int, a *int64) int64 // less 2⁶³
	mul, min, max     func(n int, dst, a, b *int64)
	compare           func(n int, dst, a, b *int64, below, equal, above int64)
	abs               func(n int, dst, a *int64)
	choose128         func(n int, dst, a, b, yes, no *wide.Int128)
	compare128        func(n int, dst *int64, a, b *wide.Int128, below, equal, above int64)
	times, over       func(n int, t *float64, x *int64)
	times128, over128 func(n int, t *float64, x *wide.Int128)
	round             func(n int, dst *int64, t *float64, positive, negative, tolerance float64, doubtful *uint64)
	gather            func(n int, dst *int64, indices *uint32, table *int64, size int, outOfRange *uint64) // or nil
	prefetch          func(p unsafe.Pointer, lines int)
}

const turnRows = 8

// split returns the backend's routines, and how many of the first rows of a call's inputs
// they take. The generic twin does the rest, which is all of it if that is 0.
func split[T any](a, b []T) (*routines, int) {
	asm := backends[isa.Current()]
	if asm == nil {
		return nil, 0
	}
	raceRead(a)
	raceRead(b)
	return asm, len(a) &^ (turnRows - 1)
}
