package widemath

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
)

// The portable routines: the twins of the assembly, under the terms stated on
// job. They are kept out of line so that each loop has the registers to itself.

// An operand is a column or a constant. As type arguments these, like a Word's
// sign, are known when a loop is compiled, so it pays for no other case.
type (
	column   [1]bool
	constant [0]bool
	operand  interface{ column | constant }
)

func pick[O operand](s []uint64, i int, otherwise uint64) uint64 {
	var o O
	if len(o) == 0 {
		return otherwise
	}
	return *at(unsafe.SliceData(s), i)
}

func (j *job) generic(p *scalarPlan, from, to int) int {
	if j.variant == variantSigned {
		return from + runGeneric[int64](j, p, from, to)
	}
	return from + runGeneric[uint64](j, p, from, to)
}

func runGeneric[T Word](j *job, p *scalarPlan, from, to int) int {
	dst, a, b, d := span(j.dst, from, to), span(j.a, from, to), span(j.b, from, to), span(j.d, from, to)
	switch {
	case p.method == byRatio:
		i := 0
		if j.variant <= variantBiased {
			i = mulRatioBiasedGeneric(&dst[0], &a[0], len(a), &p.ratio)
		} else if j.rule.exact == 0 {
			i = mulRatioGeneric(&dst[0], &a[0], len(a), &p.ratio, ^j.rule.even)
		}
		return i + mulRatioSingles(dst[i:], a[i:], &p.ratio, j.rule)
	case p.method == byReciprocal && j.op == opMulRatio:
		return mulDivGeneric[T, constant](dst, a, b, &p.reciprocal, j)
	case p.method == byReciprocal:
		return mulDivGeneric[T, column](dst, a, b, &p.reciprocal, j)
	}
	switch j.op {
	case opMulRatio:
		return divideGeneric[T, constant, constant](dst, a, b, d, j)
	case opMulDiv:
		return divideGeneric[T, column, constant](dst, a, b, d, j)
	case opDivEach:
		return divideGeneric[T, constant, column](dst, a, b, d, j)
	case opMulDivEach:
		return divideGeneric[T, column, column](dst, a, b, d, j)
	case opSqrt:
		return sqrtGeneric[T](dst, a, j.rule)
	case opAdd:
		return addGeneric(as[T](dst), as[T](a), as[T](b))
	}
	return subGeneric(as[T](dst), as[T](a), as[T](b))
}

// as returns the same memory as a slice of another Word.
func as[T, S Word](s []S) []T { return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(s))), len(s)) }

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

// The loops of a ratio take two elements a turn, as their own steps are a quarter of the
// work. They leave the rest, and all of Exact, to mulRatioSingles.

//go:noinline
func mulRatioBiasedGeneric(dst, a *uint64, n int, p *fixedRatio) (i int) {
	for ; i+2 <= n; i += 2 {
		x, y := *at(a, i), *at(a, i+1)
		if x > p.span || y > p.span {
			break
		}
		*at(dst, i), _ = p.apply(x, 0, p.addF[0])
		*at(dst, i+1), _ = p.apply(y, 0, p.addF[0])
	}
	return i
}

//go:noinline
func mulRatioGeneric(dst, a *uint64, n int, p *fixedRatio, notTie uint64) (i int) {
	for ; i+2 <= n; i += 2 {
		x, y := *at(a, i), *at(a, i+1)
		if x+p.offset > p.span || y+p.offset > p.span {
			break
		}
		q, f := p.apply(x, p.addQ[x>>63], p.addF[x>>63])
		*at(dst, i) = settleTie(q, f, notTie)
		q, f = p.apply(y, p.addQ[y>>63], p.addF[y>>63])
		*at(dst, i+1) = settleTie(q, f, notTie)
	}
	return i
}

func settleTie(q, f, notTie uint64) uint64 {
	if f == 0 {
		q &= notTie
	}
	return q
}

//go:noinline
func mulRatioSingles(dst, a []uint64, p *fixedRatio, t *rule) int {
	dst = dst[:len(a)]
	for i, x := range a {
		q, f := p.apply(x, p.addQ[x>>63], p.addF[x>>63])
		if x+p.offset > p.span || f&t.exact != 0 {
			return i
		}
		dst[i] = settleTie(q, f, ^t.even)
	}
	return len(a)
}

//go:noinline
func mulDivGeneric[T Word, B operand](dst, a, b []uint64, p *reciprocal, j *job) int {
	dst = dst[:len(a)]
	for i, x := range a {
		hi, lo := product[T](x, pick[B](b, i, j.m))
		var negative uint64
		if signed[T]() {
			negative = hi >> 63
		}
		lo, carry := bits.Add64(lo, p.addLo[negative], 0)
		hi, _ = bits.Add64(hi, p.addHi, carry)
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
			if rem == 0 {
				q &^= j.tie
			}
			if rem&j.rule.exact != 0 || signed[T]() && q == 0 { // −2⁶³ may have to be negated
				return i
			}
			q = q ^ p.flip - p.sign
		}
		dst[i] = q
	}
	return len(a)
}

// divideGeneric divides each element on its own.
func divideGeneric[T Word, B, D operand](dst, a, b, d []uint64, j *job) int {
	switch {
	case tuning.Host.SlowDivider:
		return divideByEstimates[T, B, D](dst, a, b, d, j)
	case j.variant == variantFloor:
		return divideFloor[B, D](dst, a, b, d, j.m, j.div)
	case j.rule.half != 0:
		return divideNearest[T, B, D](dst, a, b, d, j)
	}
	return divideDirected[T, B, D](dst, a, b, d, j)
}

//go:noinline
func divideFloor[B, D operand](dst, a, b, d []uint64, m, div uint64) int {
	dst = dst[:len(a)]
	for i, x := range a {
		hi, lo := bits.Mul64(x, pick[B](b, i, m))
		div := pick[D](d, i, div)
		if hi >= div {
			return i
		}
		dst[i], _ = bits.Div64(hi, lo, div)
	}
	return len(a)
}

// magnitudes returns |x·y|, |d| and the sign of their quotient.
func magnitudes[T Word](x, y, d uint64) (hi, lo, div, sign uint64) {
	if ^T(0) < 0 {
		sign = uint64(int64(x^y^d) >> 63)
		x, y, d = uint64(max(T(x), -T(x))), uint64(max(T(y), -T(y))), uint64(max(T(d), -T(d)))
	}
	hi, lo = bits.Mul64(x, y)
	return hi, lo, d, sign
}

// atLimit reports whether the magnitude q is the largest T, or beyond.
func atLimit[T Word](q uint64) bool {
	if ^T(0) < 0 {
		return q >= math.MaxInt64
	}
	return q == math.MaxUint64
}

//go:noinline
func divideNearest[T Word, B, D operand](dst, a, b, d []uint64, j *job) int {
	dst = dst[:len(a)]
	even, less := j.rule.even, j.rule.by[0].less
	for i, x := range a {
		hi, lo, div, sign := magnitudes[T](x, pick[B](b, i, j.m), pick[D](d, i, j.div))
		if hi >= div {
			return i
		}
		q, rem := bits.Div64(hi, lo, div)
		if atLimit[T](q) {
			return i
		}
		_, up := bits.Sub64((div-less-q&even)>>1, rem, 0)
		q, _ = bits.Add64(q, 0, up)
		dst[i] = withSign(q, sign)
	}
	return len(a)
}

//go:noinline
func divideDirected[T Word, B, D operand](dst, a, b, d []uint64, j *job) int {
	dst = dst[:len(a)]
	t := j.rule
	for i, x := range a {
		hi, lo, div, sign := magnitudes[T](x, pick[B](b, i, j.m), pick[D](d, i, j.div))
		if hi >= div {
			return i
		}
		q, rem := bits.Div64(hi, lo, div)
		if atLimit[T](q) || rem&t.exact != 0 {
			return i
		}
		_, up := bits.Sub64(t.by[sign&1].keep, rem, 0) // the limit is none or zero
		q, _ = bits.Add64(q, 0, up)
		dst[i] = withSign(q, sign)
	}
	return len(a)
}

//go:noinline
func divideByEstimates[T Word, B, D operand](dst, a, b, d []uint64, j *job) int {
	dst = dst[:len(a)]
	t := j.rule
	for i, x := range a {
		hi, lo, div, sign := magnitudes[T](x, pick[B](b, i, j.m), pick[D](d, i, j.div))
		if hi >= div {
			return i
		}
		q, rem := estimateDiv64(hi, lo, div)
		if atLimit[T](q) || rem&t.exact != 0 {
			return i
		}
		_, up := bits.Sub64(t.by[sign&1].limit(q&t.even, div), rem, 0)
		dst[i] = withSign(q+up, sign)
	}
	return len(a)
}

// estimateDiv64 is bits.Div64 without an integer division, for hi < d.
//
// inverse is lowered by 2⁻⁴⁹, more than the six roundings of 2⁻⁵³ on the way to
// an estimate can raise it, so each estimate is low, by under 2⁻⁴⁸ of itself. The
// first leaves a remainder below 2¹⁷·d, so the second is short by at most one.
// (Words are split because only signed conversions are free of branches.)
func estimateDiv64(hi, lo, d uint64) (q, rem uint64) {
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

//go:noinline
func sqrtGeneric[T Word](dst, a []uint64, t *rule) int {
	dst = dst[:len(a)]
	if !signed[T]() && t.gap|t.exact == 0 {
		for i, x := range a {
			dst[i] = kernel.Isqrt(x)
		}
		return len(a)
	}
	lead, half, gap, up, exact := t.lead+0.5, t.half, t.gap, t.up, t.exact
	for i, x := range a {
		f := float64(int64(x))
		if !signed[T]() {
			f = float64(int64(x>>32))*0x1p32 + float64(int64(uint32(x)))
		} else if T(x) < 0 {
			return i
		}
		u := uint64(int64(math.Sqrt(f+0.125) + lead))
		rem := x - gap - u*(u-half)
		if rem&exact != 0 {
			return i
		}
		dst[i] = u + up + signOf(rem)
	}
	return len(a)
}

// addGeneric and subGeneric stop only at a failure.
func addGeneric[T Word](dst, a, b []T) int {
	return sumsGeneric[T, plus](unsafe.SliceData(dst), unsafe.SliceData(a), unsafe.SliceData(b), len(a))
}

func subGeneric[T Word](dst, a, b []T) int {
	return sumsGeneric[T, minus](unsafe.SliceData(dst), unsafe.SliceData(a), unsafe.SliceData(b), len(a))
}

type (
	plus  [0]bool
	minus [1]bool
)

// sumsGeneric takes four elements a turn, since the loop costs as much as the work.
//
//go:noinline
func sumsGeneric[T Word, S plus | minus](dst, a, b *T, n int) (i int) {
	for ; i+4 <= n; i += 4 {
		x, y, z := four(a, i), four(b, i), four(dst, i)
		if ^T(0) < 0 { // signed tests combine into one branch
			r0, f0 := sumFlagged[T, S](x[0], y[0])
			r1, f1 := sumFlagged[T, S](x[1], y[1])
			r2, f2 := sumFlagged[T, S](x[2], y[2])
			r3, f3 := sumFlagged[T, S](x[3], y[3])
			if f0|f1|f2|f3 < 0 {
				break
			}
			z[0], z[1], z[2], z[3] = r0, r1, r2, r3
			continue
		}
		switch {
		case !sumOne[T, S](&z[0], x[0], y[0]):
			return i
		case !sumOne[T, S](&z[1], x[1], y[1]):
			return i + 1
		case !sumOne[T, S](&z[2], x[2], y[2]):
			return i + 2
		case !sumOne[T, S](&z[3], x[3], y[3]):
			return i + 3
		}
	}
	for i < n && sumOne[T, S](at(dst, i), *at(a, i), *at(b, i)) {
		i++
	}
	return i
}

func four[T Word](p *T, i int) *[4]T { return (*[4]T)(unsafe.Add(unsafe.Pointer(p), 8*i)) }

// sumFlagged returns x ± y, and a flag that is negative if that overflows a signed T.
func sumFlagged[T Word, S plus | minus](x, y T) (result, flag T) {
	var s S
	if len(s) == 1 {
		return x - y, (x ^ (x - y)) & (x ^ y)
	}
	return x + y, (x ^ (x + y)) & (y ^ (x + y))
}

// sumOne sets *dst to x ± y, unless that overflows.
func sumOne[T Word, S plus | minus](dst *T, x, y T) bool {
	var s S
	result := x + y
	sum := result
	if len(s) == 1 { // x − y overflows if adding y back does
		result = x - y
		sum, x = x, result
	}
	if ^T(0) < 0 && (sum^x)&(sum^y) < 0 || ^T(0) > 0 && sum < y {
		return false
	}
	*dst = result
	return true
}
