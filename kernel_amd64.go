//go:build !purego

package widemath

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/internal/isa"
)

//go:generate go run -C internal/asmgen . ../..

// Routines are called directly: through a table, the slices would escape.

// The constant divisors of the AVX-512 routines come in two classes. Both bounds
// are derived in internal/asmgen/avx512.go.
const (
	smallDivisor = 1 << 36
	largeDivisor = 15 << 60
)

// lanes returns the width of the job's vector routine, or 0 if it has none.
func (j *job) lanes() int {
	switch {
	case j.backend == isa.AVX512 && j.absD < largeDivisor:
		return 8
	case j.backend == isa.AVX2 && (j.absD|j.absM)>>51 == 0:
		return 4
	}
	return 0
}

func (j *job) prepareVector() {
	switch d := j.absD; {
	case j.backend != isa.AVX512:
	case d < smallDivisor: // ⌊(2^(52+s) − 1)/d⌋, where 2^s ≤ d < 2^(s+1)
		s := uint64(bits.Len64(d)-1) & 63
		j.inverseShift = s
		j.inverse, _ = bits.Div64((1<<s-1)>>12, math.MaxUint64>>(12-min(s, 12)), d)
	default: // ⌊2⁸⁴/d⌋
		j.inverse, _ = bits.Div64(1<<20, 0, d)
	}
}

func (j *job) vector(from, to int) int {
	if j.backend == isa.AVX512 {
		switch j.op {
		case opMulRatio:
			if j.absD < smallDivisor {
				return mulRatioSmallAVX512(j, from, to)
			}
			return mulRatioLargeAVX512(j, from, to)
		case opMulDiv:
			if j.absD < smallDivisor {
				return mulDivSmallAVX512(j, from, to)
			}
			return mulDivLargeAVX512(j, from, to)
		case opDivEach:
			return divEachAVX512(j, from, to)
		case opMulDivEach:
			return mulDivEachAVX512(j, from, to)
		case opSqrt:
			return sqrtAVX512(j, from, to)
		case opAdd:
			return addAVX512(j, from, to)
		}
		return subAVX512(j, from, to)
	}
	switch j.op {
	case opMulRatio:
		return mulRatioAVX2(j, from, to)
	case opMulDiv:
		return mulDivAVX2(j, from, to)
	case opDivEach:
		return divEachAVX2(j, from, to)
	case opMulDivEach:
		return mulDivEachAVX2(j, from, to)
	case opSqrt:
		return sqrtAVX2(j, from, to)
	case opAdd:
		return addAVX2(j, from, to)
	}
	return subAVX2(j, from, to)
}

func (j *job) scalar(from, to int) int {
	switch {
	case j.backend == isa.Generic:
	case j.hasRatio():
		return mulRatioBMI2(j, from, to)
	case j.op == opMulDiv:
		return mulDivBMI2(j, from, to)
	}
	return j.generic(from, to)
}

//go:noescape
func mulRatioSmallAVX512(j *job, from, to int) int

//go:noescape
func mulRatioLargeAVX512(j *job, from, to int) int

//go:noescape
func mulDivSmallAVX512(j *job, from, to int) int

//go:noescape
func mulDivLargeAVX512(j *job, from, to int) int

//go:noescape
func divEachAVX512(j *job, from, to int) int

//go:noescape
func mulDivEachAVX512(j *job, from, to int) int

//go:noescape
func sqrtAVX512(j *job, from, to int) int

//go:noescape
func addAVX512(j *job, from, to int) int

//go:noescape
func subAVX512(j *job, from, to int) int

//go:noescape
func mulRatioAVX2(j *job, from, to int) int

//go:noescape
func mulDivAVX2(j *job, from, to int) int

//go:noescape
func divEachAVX2(j *job, from, to int) int

//go:noescape
func mulDivEachAVX2(j *job, from, to int) int

//go:noescape
func sqrtAVX2(j *job, from, to int) int

//go:noescape
func addAVX2(j *job, from, to int) int

//go:noescape
func subAVX2(j *job, from, to int) int

//go:noescape
func mulRatioBMI2(j *job, from, to int) int

//go:noescape
func mulDivBMI2(j *job, from, to int) int
