package widemath

import (
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Widen sets dst[i] to a[i]. The two may share no memory.
func Widen(dst []wide.Int128, a []int64) error {
	if !conforms(dst, a) {
		return contractError(dst, a)
	}
	var j widenJob
	j.dst, j.a = output(dst), input(a)
	j.start(len(dst), true, kernel.Exact)
	return indexed(j.run(0, j.n))
}

// Narrow sets dst[i] to a[i]. An element that does not fit fails with
// [kernel.ErrOverflow]. The two may share no memory.
func Narrow(dst []int64, a []wide.Int128) error {
	if !conforms(dst, a) {
		return contractError(dst, a)
	}
	var j narrowJob
	j.dst, j.a = output(dst), input(a)
	j.start(len(dst), true, kernel.Exact)
	return indexed(j.run(0, j.n))
}

// A widenJob is a call of Widen, and a narrowJob of Narrow. They take unsigned elements too,
// for the blocks in block.go.
type (
	widenJob  struct{ job }
	narrowJob struct{ job }
)

func (j *widenJob) run(from, to int) (int, error) {
	return j.drive(from, to, pairSize, j.vector, j.generic, j.checked)
}

func (j *narrowJob) run(from, to int) (int, error) {
	return j.drive(from, to, wordSize, j.vector, j.generic, j.checked)
}

func (j *widenJob) generic(from, to int) int {
	if j.signed() {
		return widenGeneric[int64](j.dst, j.a, from, to)
	}
	return widenGeneric[uint64](j.dst, j.a, from, to)
}

func (j *narrowJob) generic(from, to int) int {
	if j.signed() {
		return narrowGeneric[int64](j.dst, j.a, from, to)
	}
	return narrowGeneric[uint64](j.dst, j.a, from, to)
}

// extension returns the high word that extends lo to 128 bits.
func (j *job) extension(lo uint64) uint64 {
	if j.signed() {
		return signOf(lo)
	}
	return 0
}

// checked is the definition of Widen.
func (j *widenJob) checked(i int) error {
	x := *word(j.a, i)
	*pair(j.dst, i) = wide.Uint128{Lo: x, Hi: j.extension(x)}
	return nil
}

// checked is the definition of Narrow.
func (j *narrowJob) checked(i int) error {
	x := *pair(j.a, i)
	if x.Hi != j.extension(x.Lo) {
		return kernel.ErrOverflow
	}
	*word(j.dst, i) = x.Lo
	return nil
}
