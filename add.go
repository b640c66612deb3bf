package widemath

import (
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Add sets dst[i] to a[i] + b[i].
func Add[T Word](dst, a, b []T) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return contractError(dst, a, b)
	}
	if len(dst) < fewSums {
		return overflowAt(addGeneric[T, plus](output(dst), input(a), input(b), 0, len(dst)), len(dst))
	}
	var j addJob
	j.dst, j.a, j.b = output(dst), input(a), input(b)
	return j.call(len(dst), signed[T]())
}

// Sub sets dst[i] to a[i] − b[i].
func Sub[T Word](dst, a, b []T) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return contractError(dst, a, b)
	}
	if len(dst) < fewSums {
		return overflowAt(addGeneric[T, minus](output(dst), input(a), input(b), 0, len(dst)), len(dst))
	}
	var j addJob
	j.dst, j.a, j.b = output(dst), input(a), input(b)
	j.subtract = true
	return j.call(len(dst), signed[T]())
}

// Sums are so cheap that below fewSums elements a job costs more than its vectors save.
const fewSums = 40

// overflowAt reports how addGeneric ended, when it stopped at i of n elements.
func overflowAt(i, n int) error {
	tally.Add(tally.Scalar, i)
	if i < n {
		return &IndexError{Index: i, Err: kernel.ErrOverflow}
	}
	return nil
}

// An addJob is a call of Add or Sub.
type addJob struct {
	job
	subtract bool
}

func (j *addJob) call(n int, signed bool) error {
	j.start(n, signed, kernel.Exact)
	done := 0
	if j.fitsOneCall() {
		done = j.vector(0, n)
		tally.Add(tally.Vector, done)
	}
	if done == n {
		return nil
	}
	return indexed(j.drive(done, n, wordSize, j.vector, j.scalar, j.checked))
}

func (j *addJob) scalar(from, to int) int {
	switch {
	case j.subtract && j.signed():
		return addGeneric[int64, minus](j.dst, j.a, j.b, from, to)
	case j.subtract:
		return addGeneric[uint64, minus](j.dst, j.a, j.b, from, to)
	case j.signed():
		return addGeneric[int64, plus](j.dst, j.a, j.b, from, to)
	default:
		return addGeneric[uint64, plus](j.dst, j.a, j.b, from, to)
	}
}

// checked is the definition of Add and Sub.
func (j *addJob) checked(i int) error {
	a, b := *word(j.a, i), *word(j.b, i)
	onUnsigned, onSigned := kernel.Add, kernel.AddInt
	if j.subtract {
		onUnsigned, onSigned = kernel.Sub, kernel.SubInt
	}
	if j.signed() {
		result, err := onSigned(int64(a), int64(b))
		return store(word(j.dst, i), uint64(result), err)
	}
	result, err := onUnsigned(a, b)
	return store(word(j.dst, i), result, err)
}

// Add128 is [Add] for 128-bit integers.
func Add128[T Word128](dst, a, b []T) error { return addOrSub128(dst, a, b, false) }

// Sub128 is [Sub] for 128-bit integers.
func Sub128[T Word128](dst, a, b []T) error { return addOrSub128(dst, a, b, true) }

func addOrSub128[T Word128](dst, a, b []T, subtract bool) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return contractError(dst, a, b)
	}
	var j add128Job
	j.dst, j.a, j.b = output(dst), input(a), input(b)
	j.subtract = subtract
	j.start(len(dst), signed128[T](), kernel.Exact)
	return indexed(j.drive(0, j.n, pairSize, j.vector, j.scalar, j.checked))
}

// An add128Job is a call of Add128 or Sub128.
type add128Job struct {
	job
	subtract bool
}

func (j *add128Job) generic(from, to int) int {
	switch {
	case j.subtract && j.signed():
		return add128Generic[int64, minus](j.dst, j.a, j.b, from, to)
	case j.subtract:
		return add128Generic[uint64, minus](j.dst, j.a, j.b, from, to)
	case j.signed():
		return add128Generic[int64, plus](j.dst, j.a, j.b, from, to)
	default:
		return add128Generic[uint64, plus](j.dst, j.a, j.b, from, to)
	}
}

// checked is the definition of Add128 and Sub128.
func (j *add128Job) checked(i int) error {
	a, b := *pair(j.a, i), *pair(j.b, i)
	onUnsigned, onSigned := wide.Uint128.Add, wide.Int128.Add
	if j.subtract {
		onUnsigned, onSigned = wide.Uint128.Sub, wide.Int128.Sub
	}
	if j.signed() {
		result, err := onSigned(a.AsSigned(), b.AsSigned())
		return store(pair(j.dst, i), result.AsUnsigned(), err)
	}
	result, err := onUnsigned(a, b)
	return store(pair(j.dst, i), result, err)
}
