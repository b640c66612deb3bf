//go:build !purego

package widemath

import "github.com/widemath/widemath/internal/isa"

func (j *widenJob) vector(from, to int) int {
	switch j.backend {
	case isa.AVX512:
		return widenAVX512(&j.job, from, to)
	case isa.AVX2:
		return widenAVX2(&j.job, from, to)
	}
	return from
}

func (j *narrowJob) vector(from, to int) int {
	switch j.backend {
	case isa.AVX512:
		return narrowAVX512(&j.job, from, to)
	case isa.AVX2:
		return narrowAVX2(&j.job, from, to)
	}
	return from
}

//go:noescape
func widenAVX512(j *job, from, to int) int

//go:noescape
func widenAVX2(j *job, from, to int) int

//go:noescape
func narrowAVX512(j *job, from, to int) int

//go:noescape
func narrowAVX2(j *job, from, to int) int
