package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// MulRatio128 is [MulRatio] for 128-bit integers. The product is kept at 256 bits, so only
// the result can overflow.
func MulRatio128[T Word128](dst, a []T, m, d T, r kernel.Rounding) error {
	if !conforms(dst, a) {
		return contractError(dst, a)
	}
	var j mulDiv128Job
	j.dst, j.a = output(dst), input(a)
	j.m, j.div = bitsOf(m), bitsOf(d)
	return j.call(shapeRatio, len(dst), signed128[T](), r)
}

// MulDiv128 is [MulDiv] for 128-bit integers. The product is kept at 256 bits, so only the
// result can overflow.
func MulDiv128[T Word128](dst, a, b []T, d T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return contractError(dst, a, b)
	}
	var j mulDiv128Job
	j.dst, j.a = output(dst), input(a)
	j.b, j.div = input(b), bitsOf(d)
	return j.call(shapeMulDiv, len(dst), signed128[T](), r)
}

// MulDivEach128 is [MulDivEach] for 128-bit integers. The product is kept at 256 bits, so
// only the result can overflow.
func MulDivEach128[T Word128](dst, a, b, d []T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, b) || !conforms(dst, d) {
		return contractError(dst, a, b, d)
	}
	var j mulDiv128Job
	j.dst, j.a = output(dst), input(a)
	j.b, j.d = input(b), input(d)
	return j.call(shapeMulDivEach, len(dst), signed128[T](), r)
}

// bitsOf returns the bits of x.
func bitsOf[T Word128](x T) wide.Uint128 { return *(*wide.Uint128)(unsafe.Pointer(&x)) }

// A mulDiv128Job is a call of any of the three.
type mulDiv128Job struct {
	job
	shape  shape
	m, div wide.Uint128 // the constant operands as given, or 0 in the place of a slice
	absD   wide.Uint128

	// The scalar routines' plan for a constant divisor: one of these, by its size.
	byWord wordDivisor
	byPair pairDivisor

	//lint:ignore U1000 it is empty on CPUs that have no such routine
	vectorPlan128 // what the CPU's vector routine keeps between calls, if it has one
}

// call does the work, once the slices are known to conform.
func (j *mulDiv128Job) call(s shape, n int, signed bool, r kernel.Rounding) error {
	if err := r.Check(); err != nil {
		return err
	}
	if !s.hasD() && j.div.IsZero() {
		return kernel.ErrDivideByZero
	}
	j.shape = s
	j.start(n, signed, r)
	j.absD = j.magnitude(j.div)
	if j.m.Hi != j.extension(j.m.Lo) || j.div.Hi != j.extension(j.div.Lo) {
		return indexed(j.run(0, j.n))
	}
	return indexed(j.runNarrowing(j.narrowed, j.run))
}

func (j *mulDiv128Job) magnitude(x wide.Uint128) wide.Uint128 {
	if j.signed() {
		return x.AsSigned().Magnitude()
	}
	return x
}

func (j *mulDiv128Job) run(from, to int) (int, error) {
	return j.drive(from, to, pairSize, j.vector, j.plannedScalar, j.checked)
}

// plannedScalar runs the scalar routine, and first prepares a constant divisor if this is
// the first time. A prepared divisor is never zero.
func (j *mulDiv128Job) plannedScalar(from, to int) int {
	switch {
	case j.shape.hasD(), j.byWord.d != 0, j.byPair.hi != 0:
	case j.absD.Hi == 0:
		j.byWord.prepare(j.absD.Lo)
	default:
		j.byPair.prepare(j.absD.Hi, j.absD.Lo)
	}
	return j.scalar(from, to)
}

// dividesSingly reports a slice of divisors and a fast divider, which two divisions serve
// better than a reciprocal for each element.
func (j *mulDiv128Job) dividesSingly() bool { return j.shape.hasD() && !tuning.Host.SlowDivider }

// narrowed takes elements that fit 64 bits to the 64-bit routines. Where one of those fails,
// perhaps only for want of width, it stops and leaves the verdict to the 128-bit ones.
func (j *mulDiv128Job) narrowed(from, to int) int {
	var a, b, d block
	var small mulDivJob
	small.job = j.blockJob()
	small.dst, small.a = a.address(), a.address()
	small.b, small.d = b.address(), d.address()
	small.shape = j.shape
	small.setConstants(j.m.Lo, j.div.Lo, j.extension(signBit))
	return j.inBlocks(from, to, &a, func(from, n int) int {
		n = j.narrowInto(&a, j.a, from, n)
		if j.shape.hasB() {
			n = j.narrowInto(&b, j.b, from, n)
		}
		if j.shape.hasD() {
			n = j.narrowInto(&d, j.d, from, n)
		}
		done, _ := small.run(0, n)
		return done
	})
}

// checked is the definition of the three operations.
func (j *mulDiv128Job) checked(i int) error {
	a, b, d := *pair(j.a, i), j.m, j.div
	if j.shape.hasB() {
		b = *pair(j.b, i)
	}
	if j.shape.hasD() {
		d = *pair(j.d, i)
	}
	if j.signed() {
		q, err := a.AsSigned().MulDiv(b.AsSigned(), d.AsSigned(), j.mode)
		return store(pair(j.dst, i), q.AsUnsigned(), err)
	}
	q, err := a.MulDiv(b, d, j.mode)
	return store(pair(j.dst, i), q, err)
}
