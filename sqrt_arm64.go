//go:build !purego

package widemath

import (
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/isa"
)

// The assembly reads this through go_asm.h. Doubles from ⅛ to ¼ are 2⁻⁵⁵ apart.
//
//lint:ignore U1000 only the assembly reads it
const rootOfZeroBits = 0x3fc0000000000000 + uint64((bounds.RootOfZero-0.125)*0x1p55)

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
