package widemath

import (
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
)

type operation uint8

const (
	opMulRatio operation = iota // this and the next have a constant divisor
	opMulDiv
	opDivEach
	opMulDivEach
	opSqrt
	opAdd
	opSub
)

// A job is one elementwise call. It lives on the caller's stack, and assembly
// reads its fields through go_asm.h.
//
// Three tiers work on it: a vector routine, a scalar routine, and package kernel.
// A routine is given a range, finishes a prefix of it, writes nothing beyond
// that prefix and returns where it stopped. It may stop at anything that it
// finds unusual, and must stop before any failure. Only kernel names errors.
type job struct {
	dst, a, b, d []uint64 // nil where the operation has none
	m, div       uint64   // the constant operands, as given
	op           operation
	r            kernel.Rounding
	signed       bool
	backend      isa.Backend
	plan
}

const (
	// chunk bounds the elements of one call into assembly, which the runtime
	// cannot preempt: 32 KiB of each slice, and some tens of microseconds at worst.
	chunk = 4096
	// few is the length below which planning costs more than it saves.
	few = 3
)

// run checks the contract for j.a and two more inputs, then does the work.
func (j *job) run(b, d []uint64) error {
	if err := checkSlices(j.dst, j.a, b, d); err != nil {
		return err
	}
	if err := j.r.Check(); err != nil {
		return err
	}
	if j.op <= opMulDiv && j.div == 0 {
		return kernel.ErrDivideByZero
	}
	n := len(j.dst)
	if n < few {
		return j.checked(0, n)
	}
	j.backend = isa.Current()
	j.prepare()
	for i := 0; i < n; {
		end := i + min(n-i, chunk)
		if err := j.runChunk(i, end); err != nil {
			return err
		}
		i = end
	}
	return nil
}

// runChunk is kept out of line because its stack check is the preemption point
// between calls into assembly.
//
//go:noinline
func (j *job) runChunk(i, end int) error {
	// An unusual lane costs one vector of scalar work. Where such lanes are the
	// rule the detour grows, so that few vector attempts are wasted.
	lanes := j.lanes()
	detour := lanes
	for i < end {
		stop := end
		if lanes > 0 {
			from := i
			i = j.vector(i, end)
			raceDone(j, from, i)
			if i-from >= 2*lanes {
				detour = lanes
			}
			stop = i + min(end-i, detour)
			detour = min(4*detour, chunk)
		}
		for i < stop {
			if !j.prepareScalar(len(j.dst) - i) {
				return j.checked(i, end)
			}
			from := i
			i = j.scalar(i, stop)
			raceDone(j, from, i)
			if i < stop {
				if err := j.checked(i, i+1); err != nil {
					return err
				}
				i++
			}
		}
	}
	return nil
}

// checked is the last tier, and the definition of every operation.
func (j *job) checked(i, end int) error {
	for ; i < end; i++ {
		a, b, d := j.a[i], j.m, j.div
		if j.b != nil {
			b = j.b[i]
		}
		if j.d != nil {
			d = j.d[i]
		}
		var (
			x   uint64
			s   int64
			err error
		)
		switch {
		case j.op < opSqrt && j.signed:
			s, err = kernel.MulDivInt(int64(a), int64(b), int64(d), j.r)
		case j.op < opSqrt:
			x, err = kernel.MulDiv(a, b, d, j.r)
		case j.op == opSqrt && j.signed && int64(a) < 0:
			err = kernel.ErrDomain
		case j.op == opSqrt:
			x, err = kernel.Sqrt(a, j.r)
		case j.op == opAdd && j.signed:
			s, err = kernel.AddInt(int64(a), int64(b))
		case j.op == opAdd:
			x, err = kernel.Add(a, b)
		case j.signed:
			s, err = kernel.SubInt(int64(a), int64(b))
		default:
			x, err = kernel.Sub(a, b)
		}
		if err != nil {
			return &IndexError{Index: i, Err: err}
		}
		j.dst[i] = x | uint64(s)
	}
	return nil
}
