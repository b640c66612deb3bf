//go:build !purego

package widemath

import "github.com/widemath/widemath/internal/isa"

func (j *addJob) vector(from, to int) int {
	switch {
	case j.backend == isa.NEON && j.subtract:
		return subNEON(&j.job, from, to)
	case j.backend == isa.NEON:
		return addNEON(&j.job, from, to)
	}
	return from
}

func (j *add128Job) vector(from, to int) int {
	switch {
	case j.backend == isa.NEON && j.subtract:
		return sub128NEON(&j.job, from, to)
	case j.backend == isa.NEON:
		return add128NEON(&j.job, from, to)
	}
	return from
}

//go:noescape
func addNEON(j *job, from, to int) int

//go:noescape
func add128NEON(j *job, from, to int) int

//go:noescape
func subNEON(j *job, from, to int) int

//go:noescape
func sub128NEON(j *job, from, to int) int
