package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
)

// MulRatio sets dst[i] to a[i]·m/d, rounded by r. With m = 1 it is a plain
// division.
func MulRatio[T Word](dst, a []T, m, d T, r kernel.Rounding) error {
	if !conforms(dst, a) {
		return contractError(dst, a)
	}
	return mulDiv[T, constant, constant](output(dst), input(a), nil, nil, m, d, len(dst), r)
}

// MulDiv sets dst[i] to a[i]·b[i]/d, rounded by r.
func MulDiv[T Word](dst, a, b []T, d T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return contractError(dst, a, b)
	}
	return mulDiv[T, fromSlice, constant](output(dst), input(a), input(b), nil, 0, d, len(dst), r)
}

// DivEach sets dst[i] to a[i]·m/d[i], rounded by r.
func DivEach[T Word](dst, a []T, m T, d []T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, d) {
		return contractError(dst, a, d)
	}
	return mulDiv[T, constant, fromSlice](output(dst), input(a), nil, input(d), m, 0, len(dst), r)
}

// MulDivEach sets dst[i] to a[i]·b[i]/d[i], rounded by r.
func MulDivEach[T Word](dst, a, b, d []T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, b) || !conforms(dst, d) {
		return contractError(dst, a, b, d)
	}
	return mulDiv[T, fromSlice, fromSlice](output(dst), input(a), input(b), input(d), 0, 0, len(dst), r)
}

// A mulDivJob is a call of any of the four.
type mulDivJob struct {
	job
	shape  shape
	m, div uint64 // the constant operands as given, or 0 in the place of a slice

	absM, absD uint64 // their magnitudes
	sign       uint64 // the sign of their quotient
	tie        uint64 // 1 if the mode is half-even and absD is even
}

const (
	// Below fewLanes elements, a vector routine costs more to enter than it saves.
	fewLanes = 3
	// Below fewDivisions, a fast divider is quicker than preparing a reciprocal.
	fewDivisions = 16
)

// mulDiv does the work of all four, once the slices are known to conform.
func mulDiv[T Word, B, D operand](dst, a, b, d unsafe.Pointer, m, div T, n int, r kernel.Rounding) error {
	if err := r.Check(); err != nil {
		return err
	}
	if !isSlice[D]() && div == 0 {
		return kernel.ErrDivideByZero
	}

	// For a few elements with no vector to fill, a job would cost as much as the work.
	done := 0
	if n < fewLanes || n < fewDivisions && isa.Current() == isa.Generic && !tuning.Host.SlowDivider {
		done = divideGeneric[T, B, D](dst, a, b, d, m, div, &rules[r%modes], n)
		tally.Add(tally.Scalar, done)
		if done == n {
			return nil
		}
	}

	var j mulDivJob
	j.dst, j.a, j.b, j.d = dst, a, b, d
	if isSlice[B]() {
		j.shape |= shapeMulDiv
	}
	if isSlice[D]() {
		j.shape |= shapeDivEach
	}
	j.start(n, signed[T](), r)
	j.setConstants(uint64(m), uint64(div), signOfWord(^T(0)))
	if done == 0 && j.fitsOneCall() {
		done = j.vector(0, n)
		tally.Add(tally.Vector, done)
		if done == n {
			return nil
		}
	}
	if n-done < fewLanes || n < fewDivisions && !tuning.Host.SlowDivider { // nor would the driver pay
		stop := j.divide(done, n)
		tally.Add(tally.Scalar, stop-done)
		done = stop
		if done == n {
			return nil
		}
	}
	return indexed(j.run(done, n))
}

// setConstants sets m and div, and the fields that follow from them. signs is all ones if
// they are signed.
func (j *mulDivJob) setConstants(m, div, signs uint64) {
	mSign, dSign := signOf(m)&signs, signOf(div)&signs
	j.m, j.div = m, div
	j.absM, j.absD = m^mSign-mSign, div^dSign-dSign
	j.sign = mSign ^ dSign
	j.tie = j.rule.even &^ div
}

func (j *mulDivJob) run(from, to int) (int, error) {
	var plan scalarPlan
	scalar := func(from, to int) int {
		if plan.method == unplanned {
			plan.prepare(j, j.n-from)
		}
		return j.scalar(&plan, from, to)
	}
	return j.drive(from, to, wordSize, j.vector, scalar, j.checked)
}

// checked is the definition of the four operations.
func (j *mulDivJob) checked(i int) error {
	a, b, d := *word(j.a, i), j.m, j.div
	if j.shape.hasB() {
		b = *word(j.b, i)
	}
	if j.shape.hasD() {
		d = *word(j.d, i)
	}
	if j.signed() {
		q, err := kernel.MulDivInt(int64(a), int64(b), int64(d), j.mode)
		return store(word(j.dst, i), uint64(q), err)
	}
	q, err := kernel.MulDiv(a, b, d, j.mode)
	return store(word(j.dst, i), q, err)
}
