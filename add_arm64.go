//go:build !purego

package widemath

import (
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
)

func (j *addJob) vector(from, to int) int {
	switch {
	case j.backend == isa.NEON && j.subtract:
		return subNEON(&j.job, from, to)
	case j.backend == isa.NEON:
		return addNEON(&j.job, from, to)
	}
	return from
}

// NEON has no carries between lanes, and models as no faster than compiled Go.
func (j *add128Job) vector(from, _ int) int { return from }

func (j *add128Job) scalar(from, to int) int {
	var stop int
	switch {
	case j.backend == isa.Generic:
		return j.generic(from, to)
	case j.subtract:
		stop = sub128ARM64(&j.job, from, to)
	default:
		stop = add128ARM64(&j.job, from, to)
	}
	tally.Add(tally.Assembly, stop-from)
	return stop
}

//go:noescape
func addNEON(j *job, from, to int) int

//go:noescape
func add128ARM64(j *job, from, to int) int

//go:noescape
func subNEON(j *job, from, to int) int

//go:noescape
func sub128ARM64(j *job, from, to int) int
