//go:build !purego

package widemath

import "github.com/widemath/widemath/internal/isa"

func (j *sqrtJob) vector(from, to int) int {
	switch j.backend {
	case isa.AVX512:
		return sqrtAVX512(&j.job, from, to)
	case isa.AVX2:
		return sqrtAVX2(&j.job, from, to)
	}
	return from
}

func (j *sqrt128Job) vector(from, to int) int {
	switch j.backend {
	case isa.AVX512:
		return sqrt128AVX512(&j.job, from, to)
	case isa.AVX2:
		return sqrt128AVX2(&j.job, from, to)
	}
	return from
}

//go:noescape
func sqrtAVX512(j *job, from, to int) int

//go:noescape
func sqrtAVX2(j *job, from, to int) int

//go:noescape
func sqrt128AVX512(j *job, from, to int) int

//go:noescape
func sqrt128AVX2(j *job, from, to int) int
