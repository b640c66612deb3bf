package widemath

import (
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
	var j mulDivJob
	j.dst, j.a = output(dst), input(a)
	j.m, j.div = uint64(m), uint64(d)
	return j.call(shapeRatio, len(dst), signed[T](), r)
}

// MulDiv sets dst[i] to a[i]·b[i]/d, rounded by r.
func MulDiv[T Word](dst, a, b []T, d T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, b) {
		return contractError(dst, a, b)
	}
	var j mulDivJob
	j.dst, j.a = output(dst), input(a)
	j.b, j.div = input(b), uint64(d)
	return j.call(shapeMulDiv, len(dst), signed[T](), r)
}

// DivEach sets dst[i] to a[i]·m/d[i], rounded by r.
func DivEach[T Word](dst, a []T, m T, d []T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, d) {
		return contractError(dst, a, d)
	}
	var j mulDivJob
	j.dst, j.a = output(dst), input(a)
	j.m, j.d = uint64(m), input(d)
	return j.call(shapeDivEach, len(dst), signed[T](), r)
}

// MulDivEach sets dst[i] to a[i]·b[i]/d[i], rounded by r.
func MulDivEach[T Word](dst, a, b, d []T, r kernel.Rounding) error {
	if !conforms(dst, a) || !conforms(dst, b) || !conforms(dst, d) {
		return contractError(dst, a, b, d)
	}
	var j mulDivJob
	j.dst, j.a = output(dst), input(a)
	j.b, j.d = input(b), input(d)
	return j.call(shapeMulDivEach, len(dst), signed[T](), r)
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

// call does the work, once the slices are known to conform.
func (j *mulDivJob) call(s shape, n int, signed bool, r kernel.Rounding) error {
	if err := r.Check(); err != nil {
		return err
	}
	if !s.hasD() && j.div == 0 {
		return kernel.ErrDivideByZero
	}
	j.shape = s
	j.start(n, signed, r)
	j.splitConstants()

	// For a few elements the driver would cost as much as the work, so they go
	// straight to one routine after the other.
	done := 0
	if n < fewDivisions {
		if n >= fewLanes && j.backend != isa.Generic {
			done = j.vector(0, n)
			tally.Add(tally.Vector, done)
		}
		if done < n && !tuning.Host.SlowDivider {
			stop := j.divideGeneric(done, n)
			tally.Add(tally.Scalar, stop-done)
			done = stop
		}
		if done == n {
			return nil
		}
	}
	return indexed(j.run(done, n))
}

// splitConstants works out the fields that follow from m and div.
func (j *mulDivJob) splitConstants() {
	j.absM, j.absD = j.m, j.div
	if j.signed() {
		j.absM, j.absD = abs(j.m), abs(j.div)
		j.sign = signOf(j.m ^ j.div)
	}
	j.tie = j.rule.even &^ j.absD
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
