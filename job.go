package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tuning"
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

// A variant says how much of the general loop a job needs. Routines keep a lean
// loop for the first one or two. Beyond that, modes are data.
const (
	variantFloor    = iota // unsigned, and the remainder is dropped
	variantBiased          // unsigned, and a bias added before dividing does the rounding
	variantUnsigned        // the remainder has to be looked at
	variantSigned
)

// A job is one elementwise call. It lives on the caller's stack, and assembly
// reads its fields through go_asm.h.
//
// Three tiers work on it: a vector routine, a scalar routine, and package kernel.
// A routine is given a range that is not empty, finishes a prefix of it, writes
// nothing beyond that prefix and returns where it stopped. It may stop at anything
// that it finds unusual, and must stop before any failure. The last tier names it.
type job struct {
	dst, a, b, d *uint64 // n elements each, or nil where the operation has none
	n            int
	m, div       uint64 // the constant operands, as given
	op           operation
	r            kernel.Rounding
	variant      uint8
	stream       bool // vector routines store past the caches
	backend      isa.Backend
	rule         *rule

	absM, absD uint64 // the magnitudes of the constant operands
	sign       uint64 // all ones if their signs differ
	tie        uint64 // 1 if the mode is half-even and absD is even

	// What a vector routine needs for a constant divisor.
	bias, biasFraction                [2]uint64
	inverse, inverseLow, inverseShift uint64
}

const (
	// chunk bounds the elements of one call into assembly, which the runtime
	// cannot preempt: 32 KiB of each slice, and some tens of microseconds at worst.
	chunk = 4096
	// Below few elements, planning costs more than it saves. Sums are so cheap
	// that the same holds up to fewSums.
	few     = 3
	fewSums = 40
	// Below fewDivisions, a fast divider is quicker than preparing a reciprocal.
	fewDivisions = 16
)

// run does the work, once the slices are known to conform. Fields are set one by
// one because a composite literal is built aside and copied, at 15 ns a call.
func (j *job) run(op operation, signed bool, r kernel.Rounding, n int) error {
	if err := r.Check(); err != nil {
		return err
	}
	if op <= opMulDiv && j.div == 0 {
		return kernel.ErrDivideByZero
	}
	j.op, j.r, j.n = op, r, n
	if signed {
		j.variant = variantSigned
	}
	if n < few {
		return j.checked(0, n)
	}
	t := &rules[r&7]
	j.rule, j.absM, j.absD = t, j.m, j.div
	switch {
	case signed:
		j.absM, j.absD, j.sign = abs(j.m), abs(j.div), signOf(j.m^j.div)
	case t.exact|t.even != 0:
		j.variant = variantUnsigned
	case r != kernel.Floor && r != kernel.Trunc:
		j.variant = variantBiased
	}
	j.tie = t.even &^ j.absD
	j.backend = isa.Current()
	lanes := j.prepareVector()
	i := 0
	if lanes > 0 && n <= chunk {
		if i = j.tryVector(0, n); i == n {
			return nil
		}
	}
	if n < fewDivisions && !tuning.Host.SlowDivider { // no plan pays here, nor another vector
		return j.checked(j.generic(&dividing, i, n), n)
	}
	return j.finish(i, lanes)
}

// finish takes over where the job is long, or its first vector call stopped.
func (j *job) finish(i, lanes int) error {
	var plan scalarPlan
	// An unusual lane costs one vector of scalar work. Where such lanes are the
	// rule the detour grows, so that few vector attempts are wasted.
	detour := lanes
	if lanes == 0 {
		detour = chunk
	} else if j.n > chunk {
		detour = j.prepareStream()
	}
	for {
		for stop := i + min(j.n-i, detour); i < stop; i++ {
			if plan.method == unplanned && !plan.prepare(j, j.n-i) {
				return j.checked(i, j.n)
			}
			if i = j.tryScalar(&plan, i, stop); i == stop {
				break
			}
			if err := j.checked(i, i+1); err != nil {
				return err
			}
		}
		if i == j.n {
			return nil
		}
		if lanes > 0 {
			from, to := i, i+min(j.n-i, chunk)
			switch i = j.tryVector(from, to); {
			case i == to:
				detour = 0
			case i-from >= 4*lanes || detour < lanes:
				detour = lanes
			case i == from:
				detour = min(16*detour, chunk)
			default:
				detour = min(2*detour, chunk)
			}
		}
	}
}

// tryVector and tryScalar are kept out of line because their stack checks are
// the preemption points between calls into assembly.
//
//go:noinline
func (j *job) tryVector(from, to int) int {
	to = j.vector(from, to)
	raceDone(j, from, to)
	return to
}

//go:noinline
func (j *job) tryScalar(p *scalarPlan, from, to int) int {
	to = j.scalar(p, from, to)
	raceDone(j, from, to)
	return to
}

// span returns a range of one of the job's slices.
func span(p *uint64, from, to int) []uint64 {
	if p == nil {
		return nil
	}
	return unsafe.Slice(at(p, from), to-from)
}

func at[T Word](p *T, i int) *T { return (*T)(unsafe.Add(unsafe.Pointer(p), 8*i)) }

// checked is the last tier, and the definition of every operation.
func (j *job) checked(i, end int) error {
	for signed := j.variant == variantSigned; i < end; i++ {
		a, b, d := *at(j.a, i), j.m, j.div
		if j.b != nil {
			b = *at(j.b, i)
		}
		if j.d != nil {
			d = *at(j.d, i)
		}
		var (
			x   uint64
			s   int64
			err error
		)
		switch {
		case j.op < opSqrt && signed:
			s, err = kernel.MulDivInt(int64(a), int64(b), int64(d), j.r)
		case j.op < opSqrt:
			x, err = kernel.MulDiv(a, b, d, j.r)
		case j.op == opSqrt && signed && int64(a) < 0:
			err = kernel.ErrDomain
		case j.op == opSqrt:
			x, err = kernel.Sqrt(a, j.r)
		case j.op == opAdd && signed:
			s, err = kernel.AddInt(int64(a), int64(b))
		case j.op == opAdd:
			x, err = kernel.Add(a, b)
		case signed:
			s, err = kernel.SubInt(int64(a), int64(b))
		default:
			x, err = kernel.Sub(a, b)
		}
		if err != nil {
			return &IndexError{Index: i, Err: err}
		}
		*at(j.dst, i) = x | uint64(s)
	}
	return nil
}

// signOf returns all ones if x is negative as an int64, and 0 if not.
func signOf(x uint64) uint64 { return uint64(int64(x) >> 63) }

// withSign returns −x if sign is all ones, and x if it is 0.
func withSign(x, sign uint64) uint64 { return x ^ sign - sign }

func abs(x uint64) uint64 { return withSign(x, signOf(x)) }
