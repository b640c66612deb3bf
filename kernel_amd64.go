//go:build !purego

package widemath

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/wide"
)

//go:generate go run -C tools/asmgen . ../..

// Routines are called directly: through a table, the slices would escape.

// The constant divisors of the AVX-512 routines come in two classes. Both bounds
// are derived in tools/asmgen/avx512.go.
const (
	smallDivisor = 1 << 36
	largeDivisor = 15 << 60
)

// prepareVector readies the job's vector routine and returns its width, or 0 if
// it has none.
func (j *job) prepareVector() (lanes int) {
	d, t := j.absD, j.rule
	switch {
	case j.backend == isa.AVX2 && j.absM < 1<<51 && d < 1<<50:
		return 4
	case j.backend != isa.AVX512 || d >= largeDivisor:
		return 0
	case d == 0: // the divisor is no constant
	case d < smallDivisor || j.isPlainDivision():
		if !j.isPlainDivision() {
			s := uint64(bits.Len64(d)-1) & 63
			j.inverseShift = s
			j.inverse, _ = bits.Div64((1<<s-1)>>12, math.MaxUint64>>(12-min(s, 12)), d) // ⌊(2^(52+s) − 1)/d⌋
		}
		if j.variant != variantFloor { // floor quotients, by the sign of the slices' product
			j.bias[0], j.bias[1] = t.bias(d, j.sign, j.sign), t.bias(d, ^j.sign, ^j.sign)
		}
	default:
		if j.op == opMulRatio { // ⌊2⁷⁶·m/d⌋, in two limbs
			var rem uint64
			j.inverse, rem = bits.Div64(j.absM>>40, j.absM<<24, d)
			j.inverseLow, _ = bits.Div64(rem>>12, rem<<52, d)
		} else {
			j.inverse, _ = bits.Div64(1<<20, 0, d) // ⌊2⁸⁴/d⌋
		}
		if j.variant != variantFloor { // magnitudes, by the sign of the result
			for i, sign := range [...]uint64{0, math.MaxUint64} {
				j.bias[i] = t.bias(d, 0, sign)
				j.biasFraction[i] = (max(t.bias(0, 0, sign), 1) - 1) >> 40 // just under 2²⁴·bias/d
			}
		}
	}
	return 8
}

// isPlainDivision reports a MulRatio by 1/d, for the divisors that have a routine of their own.
func (j *job) isPlainDivision() bool {
	return j.m == 1 && j.op == opMulRatio && 1<<16 <= j.div && j.div < 1<<51
}

// prepareStream turns on streaming stores for a dst that is larger than the last
// cache and no input, which saves reading it in. They need alignment, so it
// returns the number of elements before dst's first whole cache line.
func (j *job) prepareStream() (head int) {
	cache := tuning.Host.LastCache
	if cache == 0 || j.n <= cache/8 || j.dst == j.a || j.dst == j.b || j.dst == j.d {
		return 0
	}
	j.stream = true
	return int(-uintptr(unsafe.Pointer(j.dst)) % 64 / 8)
}

func (j *job) vector(from, to int) int {
	if j.backend == isa.AVX512 {
		switch j.op {
		case opMulRatio:
			if j.isPlainDivision() {
				return divideAVX512(j, from, to)
			}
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

func (j *job) scalar(p *scalarPlan, from, to int) int {
	switch {
	case j.backend == isa.Generic:
	case p.method == byRatio:
		return mulRatioBMI2(j, from, to, p)
	case p.method == byReciprocal && j.op == opMulDiv:
		return mulDivBMI2(j, from, to, p)
	}
	return j.generic(p, from, to)
}

func sumAsm(a []uint64, flip uint64) (done int, total, high uint64) {
	if done = prefix(len(a), 32, isa.AVX512); done > 0 {
		total, high = sumAVX512(&a[0], done, flip)
	} else if done = prefix(len(a), 16, isa.AVX2); done > 0 {
		total, high = sumAVX2(&a[0], done, flip)
	}
	return done, total, high
}

func dotAsm(a, b []uint64, signed bool) (done int, lo, hi, top uint64) {
	if done = prefix(len(a), 16, isa.AVX512); done >= 48 {
		// Each of a chunk's 2¹² steps errs by under 2⁻⁵² of a sum below 2¹⁴⁰. So rough is
		// within 2¹⁰¹ of the total, which picks one of its candidates 2¹⁰⁴ apart.
		low, mid, rough := dotAVX512(&a[0], &b[0], done, signed)
		mid = (mid + low>>52) & (1<<52 - 1)
		upper := int64(rough*0x1p-104-float64(int64(mid))*0x1p-52+(0x1p40+0.5)) - 1<<40
		return done, low&(1<<52-1) | mid<<52, mid>>12 | uint64(upper)<<40, uint64(upper >> 24)
	}
	if done = prefix(len(a), 4, isa.AVX2); done > 0 {
		lo, hi, top = dotAMD64(&a[0], &b[0], done, signed)
	}
	return done, lo, hi, top
}

func mulWideAsm(dst []wide.Uint128, a, b []uint64, signed bool) (done int) {
	if done = prefix(len(a), 16, isa.AVX512); done > 0 {
		mulWideAVX512(&dst[0].Lo, &a[0], &b[0], done, signed)
	} else if done = prefix(len(a), 4, isa.AVX2); done > 0 {
		mulWideAMD64(&dst[0].Lo, &a[0], &b[0], done, signed)
	}
	return done
}

//go:noescape
func divideAVX512(j *job, from, to int) int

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
func mulRatioBMI2(j *job, from, to int, p *scalarPlan) int

//go:noescape
func mulDivBMI2(j *job, from, to int, p *scalarPlan) int

//go:noescape
func sumAVX512(a *uint64, n int, flip uint64) (total, high uint64)

//go:noescape
func sumAVX2(a *uint64, n int, flip uint64) (total, high uint64)

//go:noescape
func dotAVX512(a, b *uint64, n int, signed bool) (low, mid uint64, rough float64)

//go:noescape
func dotAMD64(a, b *uint64, n int, signed bool) (lo, hi, top uint64)

//go:noescape
func mulWideAVX512(dst, a, b *uint64, n int, signed bool)

//go:noescape
func mulWideAMD64(dst, a, b *uint64, n int, signed bool)
