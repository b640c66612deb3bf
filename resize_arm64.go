//go:build !purego

package widemath

import "github.com/widemath/widemath/internal/isa"

func (j *widenJob) vector(from, to int) int {
	if j.backend == isa.NEON {
		return widenNEON(&j.job, from, to)
	}
	return from
}

func (j *narrowJob) vector(from, to int) int {
	if j.backend == isa.NEON {
		return narrowNEON(&j.job, from, to)
	}
	return from
}

//go:noescape
func widenNEON(j *job, from, to int) int

//go:noescape
func narrowNEON(j *job, from, to int) int
