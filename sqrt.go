package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/kernel"
)

// Sqrt sets dst[i] to √a[i], rounded by r. A negative element fails with
// [kernel.ErrDomain].
func Sqrt[T Word](dst, a []T, r kernel.Rounding) error {
	if !conforms(dst, a) {
		return contractError(dst, a)
	}
	if err := r.Check(); err != nil {
		return err
	}
	var j sqrtJob
	j.dst, j.a = output(dst), input(a)
	j.start(len(dst), signed[T](), r)

	n, done := j.n, 0
	if n >= fewLanes && j.fitsOneCall() {
		done = j.vector(0, n)
		tally.Add(tally.Vector, done)
	}
	if done < n && n-done < fewRoots {
		stop := done + sqrtGeneric[T](as[uint64](dst[done:]), as[uint64](a[done:]), j.rule)
		tally.Add(tally.Scalar, stop-done)
		done = stop
	}
	if done == n {
		return nil
	}
	return indexed(j.run(done, n))
}

// For fewer elements than fewRoots, the driver would cost as much as the work.
const fewRoots = 32

// A sqrtJob is a call of Sqrt.
type sqrtJob struct{ job }

func (j *sqrtJob) run(from, to int) (int, error) {
	return j.drive(from, to, wordSize, j.vector, j.scalar, j.checked)
}

func (j *sqrtJob) scalar(from, to int) int {
	dst, a := unsafe.Slice((*uint64)(j.dst), to)[from:], unsafe.Slice((*uint64)(j.a), to)[from:]
	if j.signed() {
		return from + sqrtGeneric[int64](dst, a, j.rule)
	}
	return from + sqrtGeneric[uint64](dst, a, j.rule)
}

// checked is the definition of Sqrt.
func (j *sqrtJob) checked(i int) error {
	x := *word(j.a, i)
	if j.signed() && int64(x) < 0 {
		return kernel.ErrDomain
	}
	root, err := kernel.Sqrt(x, j.mode)
	return store(word(j.dst, i), root, err)
}

// Sqrt128 is [Sqrt] for 128-bit integers.
func Sqrt128[T Word128](dst, a []T, r kernel.Rounding) error {
	if !conforms(dst, a) {
		return contractError(dst, a)
	}
	if err := r.Check(); err != nil {
		return err
	}
	var j sqrt128Job
	j.dst, j.a = output(dst), input(a)
	j.start(len(dst), signed128[T](), r)
	return indexed(j.runNarrowing(j.narrowed, j.run))
}

// A sqrt128Job is a call of Sqrt128.
type sqrt128Job struct{ job }

func (j *sqrt128Job) run(from, to int) (int, error) {
	return j.drive(from, to, pairSize, j.vector, j.generic, j.checked)
}

// narrowed takes elements that fit 64 bits to the routines of Sqrt.
func (j *sqrt128Job) narrowed(from, to int) int {
	var a block
	var small sqrtJob
	small.job = j.blockJob()
	small.dst, small.a = a.address(), a.address()
	return j.inBlocks(from, to, &a, func(from, n int) int {
		n = j.narrowInto(&a, j.a, from, n)
		done, _ := small.run(0, n)
		return done
	})
}

// checked is the definition of Sqrt128.
func (j *sqrt128Job) checked(i int) error {
	x := *pair(j.a, i)
	if j.signed() && int64(x.Hi) < 0 {
		return kernel.ErrDomain
	}
	root, err := x.Sqrt(j.mode)
	return store(pair(j.dst, i), root, err)
}
