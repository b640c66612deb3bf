//go:build !purego

package widemath

import (
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
)

// Bounds in the forms that the assembly reads through go_asm.h.
const (
	narrowLimit      = 1 << bounds.NarrowBits
	estimatedDivisor = bounds.EstimatedDivisor - 1<<64

	// Doubles just below 1 are 2⁻⁵³ apart.
	//lint:ignore U1000 only the assembly reads it
	loweredOneBits = 0x3ff0000000000000 - uint64((1-bounds.LoweredOne)*0x1p53)
)

func (j *mulDivJob) vector(from, to int) int {
	if j.backend == isa.NEON && j.absM < narrowLimit && j.absD < 1<<bounds.NarrowDivisorBits {
		return doublesNEON(j, from, to)
	}
	return from
}

// A wide ratio has no routine here: the compiled MUL and UMULH loop models as faster.
func (j *mulDivJob) scalar(p *scalarPlan, from, to int) int {
	var stop int
	switch {
	case j.backend == isa.NEON && j.shape == shapeMulDiv && p.method == byReciprocal:
		stop = mulDivARM64(j, &p.reciprocal, from, to)
	case j.backend == isa.NEON && j.shape.hasD():
		stop = divideARM64(j, from, to)
	default:
		return j.generic(p, from, to)
	}
	tally.Add(tally.Assembly, stop-from)
	return stop
}

//go:noescape
func doublesNEON(j *mulDivJob, from, to int) int

//go:noescape
func divideARM64(j *mulDivJob, from, to int) int

//go:noescape
func mulDivARM64(j *mulDivJob, p *reciprocalPlan, from, to int) int
