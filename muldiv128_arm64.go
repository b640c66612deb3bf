//go:build !purego

package widemath

import (
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
)

// NEON has no product of words, so MUL and UMULH do all the work, and there is no vector plan.
func (j *mulDiv128Job) vector(from, _ int) int { return from }

type vectorPlan128 struct{}

func (j *mulDiv128Job) scalar(from, to int) int {
	var stop int
	switch {
	case j.backend == isa.Generic:
		return j.generic(from, to)
	case j.shape.hasD():
		stop = mulDivEach128ARM64(j, from, to)
	case j.absD.Hi == 0:
		stop = byWord128ARM64(j, from, to)
	default:
		stop = byPair128ARM64(j, from, to)
	}
	tally.Add(tally.Assembly, stop-from)
	return stop
}

//go:noescape
func byWord128ARM64(j *mulDiv128Job, from, to int) int

//go:noescape
func byPair128ARM64(j *mulDiv128Job, from, to int) int

//go:noescape
func mulDivEach128ARM64(j *mulDiv128Job, from, to int) int
