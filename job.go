package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
)

//go:generate go run -C tools/asmgen . ../..

// A job is what the routines of every family are told about an elementwise call. It lives on
// the caller's stack, and assembly reads its fields through go_asm.h. A family that needs
// more puts a job first in a struct of its own.
//
// Its fields are set one by one, because a composite literal is built aside and copied, at
// 15 ns a call. Routines are called by name, because through a table the slices would
// escape to the heap.
type job struct {
	dst, a, b, d unsafe.Pointer // n elements each, where the operation has that slice
	n            int
	rule         *rule
	backend      isa.Backend
	mode         kernel.Rounding
	variant      variant
	stream       bool // vector routines store past the caches
}

// A variant says how much of the general loop a job needs. Each needs more than the one
// before, so a routine may use a later variant's loop for an unsigned job.
type variant uint8

const (
	variantFloor    variant = iota // unsigned, and the remainder is dropped
	variantBiased                  // unsigned, and a bias added before dividing does the rounding
	variantUnsigned                // the remainder has to be looked at
	variantSigned
)

// A shape says which operands of a·b/d are slices, besides a.
type shape uint8

const (
	shapeRatio      shape = 0
	shapeMulDiv     shape = 1 << 0 // b
	shapeDivEach    shape = 1 << 1 // d
	shapeMulDivEach       = shapeMulDiv | shapeDivEach
)

func (s shape) hasB() bool { return s&shapeMulDiv != 0 }
func (s shape) hasD() bool { return s&shapeDivEach != 0 }

// start readies the job for n elements in a valid mode.
func (j *job) start(n int, signed bool, r kernel.Rounding) {
	j.n = n
	j.mode = r
	j.rule = &rules[r%modes]
	j.backend = isa.Current()
	j.variant = j.rule.unsigned
	if signed {
		j.variant = variantSigned
	}
}

// fitsOneCall reports whether a single call of a vector routine may do the whole job. Families
// try that first, as setting up the driver costs as much as some tens of elements.
func (j *job) fitsOneCall() bool { return j.backend != isa.Generic && j.n <= bounds.Chunk }

func (j *job) signed() bool { return j.variant == variantSigned }

// The sizes of the elements of dst, in bytes.
const (
	wordSize = 8
	pairSize = 16
)

// drive runs a range of the job on its three tiers. It returns the element that failed and
// the cause, or else to and nil.
func (j *job) drive(from, to, dstSize int, vector, scalar routine, checked definition) (int, error) {
	var d driver
	d.vector, d.scalar, d.checked = vector, scalar, checked
	d.lanes = j.backend.Lanes()
	if !j.shouldStream(dstSize) {
		return d.run(from, to)
	}
	j.stream = true
	d.head = int(-(uintptr(j.dst)+uintptr(from*dstSize))%cacheLine) / dstSize
	d.vector = func(from, to int) int {
		stop := vector(from, to)
		tally.Add(tally.Streamed, stop-from)
		return stop
	}
	return d.run(from, to)
}

const cacheLine = 64

// shouldStream reports whether dst is larger than the last cache and is no input. Storing
// past the caches then saves reading it in. Such stores must be aligned, so some element
// has to start a cache line. (LastCache is 0 on arm64, whose cores notice a run of
// whole-line stores by themselves.)
func (j *job) shouldStream(dstSize int) bool {
	cache := uint64(tuning.Host.LastCache)
	if uint64(j.n)*uint64(dstSize) <= cache || cache == 0 {
		return false
	}
	inPlace := j.dst == j.a || j.dst == j.b || j.dst == j.d
	return !inPlace && uintptr(j.dst)%uintptr(dstSize) == 0
}

// store sets *dst to x unless there is an error, which it returns.
func store[T element](dst *T, x T, err error) error {
	if err == nil {
		*dst = x
	}
	return err
}
