package widemath

import (
	"math/bits"

	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
)

// The portable routines. Each is the twin of the assembly routines of its name,
// under the terms stated on job. The type parameter only carries signedness, so
// that the compiler drops the sign handling from the unsigned loops.

func (j *job) generic(from, to int) int {
	if j.signed {
		return runGeneric[int64](j, from, to)
	}
	return runGeneric[uint64](j, from, to)
}

func runGeneric[T Word](j *job, from, to int) int {
	dst, a := j.dst[from:to], j.a[from:to]
	b, stride := []uint64{j.m}, 0
	if j.b != nil {
		b, stride = j.b[from:to], -1
	}
	switch {
	case j.hasRatio() && j.variant <= variantBiased:
		return from + mulRatioBiasedGeneric(dst, a, &j.ratio)
	case j.hasRatio():
		return from + mulRatioGeneric(dst, a, j)
	case j.op <= opMulDiv:
		return from + mulDivGeneric[T](dst, a, b, stride, j)
	case j.op <= opMulDivEach:
		return from + mulDivEachGeneric[T](dst, a, b, j.d[from:to], stride, j)
	case j.op == opSqrt:
		return from + sqrtGeneric[T](dst, a, j)
	case j.op == opAdd:
		return from + addGeneric[T](dst, a, b)
	}
	return from + subGeneric[T](dst, a, b)
}

// apply returns x·F + addQ:addF as its integer word and first fraction word.
func (p *fixedRatio) apply(x, addQ, addF uint64) (q, f uint64) {
	low, _ := bits.Mul64(x, p.lo)
	q, f = bits.Mul64(x, p.hi)
	addQ += x * p.whole
	f, carry := bits.Add64(f, low, 0)
	q, _ = bits.Add64(q, 0, carry)
	f, carry = bits.Add64(f, addF, 0)
	q, _ = bits.Add64(q, addQ, carry)
	return q, f
}

//go:noinline
func mulRatioBiasedGeneric(dst, a []uint64, p *fixedRatio) int {
	dst = dst[:len(a)]
	for i, x := range a {
		if x > p.span {
			return i
		}
		dst[i], _ = p.apply(x, 0, p.addF[0])
	}
	return len(a)
}

func mulRatioGeneric(dst, a []uint64, j *job) int {
	dst = dst[:len(a)]
	p, odd, exact := &j.ratio, ^j.rule.even, j.rule.exact
	for i, x := range a {
		if x+p.offset > p.span {
			return i
		}
		q, f := p.apply(x, p.addQ[x>>63], p.addF[x>>63])
		if f&exact != 0 {
			return i
		}
		if f == 0 {
			q &= odd
		}
		dst[i] = q
	}
	return len(a)
}

// mulDivGeneric reads b[i&stride], so a stride of 0 makes b a constant.
func mulDivGeneric[T Word](dst, a, b []uint64, stride int, j *job) int {
	dst = dst[:len(a)]
	p := &j.reciprocal
	for i, x := range a {
		y, sign := b[i&stride], uint64(0)
		if signed[T]() {
			x, y, sign = abs(x), abs(y), signOf(x^y^j.div)
		}
		hi, lo := bits.Mul64(x, y)
		lo, carry := bits.Add64(lo, j.bias[sign&1], 0)
		hi, _ = bits.Add64(hi, 0, carry)
		if hi >= j.absD {
			return i
		}
		hi, lo = hi<<(p.shift&63)|lo>>1>>(^p.shift&63), lo<<(p.shift&63)

		// By theorem 2 of the paper, the remainder of the candidate q+1 lies in
		// [c − 2⁶⁴, c) for c = max(2⁶⁴ − d, f). So rem > f catches every negative one,
		// and what is left after adding d back is below 2d.
		q, f := bits.Mul64(hi, p.v)
		f, carry = bits.Add64(f, lo, 0)
		q, _ = bits.Add64(q, hi, carry)
		rem := lo - p.d - q*p.d
		_, over := bits.Sub64(f, rem, 0)
		rem += p.d & -over
		q += 1 - over
		if rem >= p.d {
			q, rem = q+1, rem-p.d
		}

		if j.variant > variantBiased {
			if rem&j.rule.exact != 0 || T(q) < 0 {
				return i
			}
			if rem == 0 {
				q &^= j.tie
			}
		}
		dst[i] = withSign(q, sign)
	}
	return len(a)
}

func mulDivEachGeneric[T Word](dst, a, b, d []uint64, stride int, j *job) int {
	dst, d = dst[:len(a)], d[:len(a)]
	slow, t := tuning.Host.SlowDivider, j.rule
	for i, x := range a {
		y, div, sign := b[i&stride], d[i], uint64(0)
		if signed[T]() {
			x, y, div, sign = abs(x), abs(y), abs(div), signOf(x^y^div)
		}
		hi, lo := bits.Mul64(x, y)
		if hi >= div {
			return i
		}
		var q, rem uint64
		if slow {
			q, rem = divideByEstimate(hi, lo, div)
		} else {
			q, rem = bits.Div64(hi, lo, div)
		}
		if j.variant != variantFloor {
			if T(q+1) <= 0 || T(q) < 0 || rem&t.exact != 0 {
				return i
			}
			_, up := bits.Sub64(t.magnitude[sign&1].limit(q&t.even, div), rem, 0)
			q = withSign(q+up, sign)
		}
		dst[i] = q
	}
	return len(a)
}

// divideByEstimate is bits.Div64 without an integer division, for hi < d.
//
// inverse is lowered by 2⁻⁴⁹, more than the six roundings of 2⁻⁵³ on the way to
// an estimate can raise it, so each estimate is low, by under 2⁻⁴⁸ of itself. The
// first leaves a remainder below 2¹⁷·d, so the second is short by at most one.
// (Words are split because only signed conversions are free of branches.)
func divideByEstimate(hi, lo, d uint64) (q, rem uint64) {
	inverse := (1 - 0x1p-49) / (float64(int64(d>>32))*0x1p32 + float64(int64(uint32(d))))
	q = uint64(int64((float64(int64(hi>>1))*0x1p64+float64(int64(hi&1<<62|lo>>2))*2)*inverse)) << 1
	hi, lo = minusProduct(hi, lo, q, d)
	step := uint64(int64((float64(int64(hi<<32|lo>>32))*0x1p32 + float64(int64(uint32(lo)))) * inverse))
	hi, lo = minusProduct(hi, lo, step+1, d) // hi is now all ones if step was right, and 0 if short
	return q + step + 1 + hi, lo + d&hi
}

func minusProduct(hi, lo, q, d uint64) (uint64, uint64) {
	pHi, pLo := bits.Mul64(q, d)
	lo, borrow := bits.Sub64(lo, pLo, 0)
	hi, _ = bits.Sub64(hi, pHi, borrow)
	return hi, lo
}

func sqrtGeneric[T Word](dst, a []uint64, j *job) int {
	dst = dst[:len(a)]
	t, floor := j.rule, j.variant == variantFloor
	for i, x := range a {
		if T(x) < 0 {
			return i
		}
		s := kernel.Isqrt(x)
		if !floor { // as in kernel.Sqrt
			rem := x - s*s
			if rem&t.exact != 0 {
				return i
			}
			s += (t.magnitude[0].limit(0, 2*s+1) - rem) >> 63
		}
		dst[i] = s
	}
	return len(a)
}

func addGeneric[T Word](dst, a, b []uint64) int {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		y := b[i]
		sum := x + y
		if signed[T]() && T((sum^x)&(sum^y)) < 0 || !signed[T]() && sum < x {
			return i
		}
		dst[i] = sum
	}
	return len(a)
}

func subGeneric[T Word](dst, a, b []uint64) int {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		y := b[i]
		diff := x - y
		if signed[T]() && T((x^y)&(x^diff)) < 0 || !signed[T]() && x < y {
			return i
		}
		dst[i] = diff
	}
	return len(a)
}
