//go:build !purego

package widemath

import (
	"math"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// Routines are called directly: through a table, the slices would escape.

// prepareVector readies the job's vector routine and returns its width, or 0 if
// it has none.
func (j *job) prepareVector() (lanes int) {
	if j.backend != isa.NEON || j.absM >= 1<<51 || j.absD >= 1<<50 {
		return 0
	}
	if j.op <= opMulDiv { // doubles: 1/d in two parts, and the rule's addend
		d, t := float64(int64(j.div)), j.rule
		inverse := 1 / d
		j.inverse, j.inverseLow = math.Float64bits(inverse), math.Float64bits(math.FMA(-d, inverse, 1)*inverse)
		j.bias[0] = math.Float64bits(t.slope*math.Abs(d)+t.nudge) ^ math.Float64bits(d)&(1<<63)&^t.flip
	}
	return 4
}

// Neoverse cores notice a run of whole-line stores and stream it by themselves.
func (j *job) prepareStream() (head int) { return 0 }

func (j *job) vector(from, to int) int {
	switch j.op {
	case opSqrt:
		return sqrtNEON(j, from, to)
	case opAdd, opSub:
		return sumsNEON(j, from, to)
	}
	return narrowNEON(j, from, to)
}

// A wide ratio has no routine here: the compiled MUL and UMULH loop models as faster.
func (j *job) scalar(p *scalarPlan, from, to int) int {
	switch {
	case j.backend == isa.Generic:
	case p.method == byReciprocal && j.op == opMulDiv:
		return mulDivARM64(j, from, to, p)
	case j.d != nil:
		return divideARM64(j, from, to)
	}
	return j.generic(p, from, to)
}

func sumAsm(a []uint64, flip uint64) (done int, total, high uint64) {
	if done = prefix(len(a), 8, isa.NEON); done > 0 {
		total, high = sumNEON(&a[0], done, flip)
	}
	return done, total, high
}

func dotAsm(a, b []uint64, signed bool) (done int, lo, hi, top uint64) {
	if done = prefix(len(a), 2, isa.NEON); done > 0 {
		lo, hi, top = dotARM64(&a[0], &b[0], done, signed)
	}
	return done, lo, hi, top
}

func mulWideAsm(dst []wide.Uint128, a, b []uint64, signed bool) (done int) {
	if done = prefix(len(a), 2, isa.NEON); done > 0 {
		mulWideARM64(&dst[0].Lo, &a[0], &b[0], done, signed)
	}
	return done
}

//go:noescape
func narrowNEON(j *job, from, to int) int

//go:noescape
func sqrtNEON(j *job, from, to int) int

//go:noescape
func sumsNEON(j *job, from, to int) int

//go:noescape
func mulDivARM64(j *job, from, to int, p *scalarPlan) int

//go:noescape
func divideARM64(j *job, from, to int) int

//go:noescape
func sumNEON(a *uint64, n int, flip uint64) (total, high uint64)

//go:noescape
func dotARM64(a, b *uint64, n int, signed bool) (lo, hi, top uint64)

//go:noescape
func mulWideARM64(dst, a, b *uint64, n int, signed bool)
