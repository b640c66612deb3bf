//go:build !purego

package widemath

import "github.com/widemath/widemath/internal/isa"

func (j *addJob) vector(from, to int) int {
	switch {
	case j.backend == isa.AVX512 && j.subtract:
		return subAVX512(&j.job, from, to)
	case j.backend == isa.AVX512:
		return addAVX512(&j.job, from, to)
	case j.backend == isa.AVX2 && j.subtract:
		return subAVX2(&j.job, from, to)
	case j.backend == isa.AVX2:
		return addAVX2(&j.job, from, to)
	}
	return from
}

func (j *add128Job) vector(from, to int) int {
	switch {
	case j.backend == isa.AVX512 && j.subtract:
		return sub128AVX512(&j.job, from, to)
	case j.backend == isa.AVX512:
		return add128AVX512(&j.job, from, to)
	case j.backend == isa.AVX2 && j.subtract:
		return sub128AVX2(&j.job, from, to)
	case j.backend == isa.AVX2:
		return add128AVX2(&j.job, from, to)
	}
	return from
}

func (j *add128Job) scalar(from, to int) int { return j.generic(from, to) }

//go:noescape
func addAVX512(j *job, from, to int) int

//go:noescape
func addAVX2(j *job, from, to int) int

//go:noescape
func add128AVX512(j *job, from, to int) int

//go:noescape
func add128AVX2(j *job, from, to int) int

//go:noescape
func subAVX512(j *job, from, to int) int

//go:noescape
func subAVX2(j *job, from, to int) int

//go:noescape
func sub128AVX512(j *job, from, to int) int

//go:noescape
func sub128AVX2(j *job, from, to int) int
