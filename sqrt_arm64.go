//go:build !purego

package widemath

import "github.com/widemath/widemath/internal/isa"

func (j *sqrtJob) vector(from, to int) int {
	if j.backend == isa.NEON {
		return sqrtNEON(&j.job, from, to)
	}
	return from
}

// NEON has no product of words, so roots of more than 64 bits are left to compiled Go.
func (j *sqrt128Job) vector(from, _ int) int { return from }

//go:noescape
func sqrtNEON(j *job, from, to int) int
