package widemath

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The portable 64-bit routines: the twins of the assembly, under the terms stated on
// routine. The loops are kept out of line, so that each has the registers to itself.

// Go compiles a generic once for each underlying type, so these, like a Word's sign, are
// known when a loop is compiled. It pays for no case but its own.
type (
	// An operand comes from a slice or is a constant.
	operand   interface{ fromSlice | constant }
	fromSlice [1]bool
	constant  [0]bool

	// An operator adds or subtracts.
	operator interface{ plus | minus }
	plus     [0]bool
	minus    [1]bool
)

func isSlice[O operand]() bool {
	var o O
	return len(o) == len(fromSlice{})
}

// pick returns element i of the slice, or else the constant.
func pick[O operand](slice unsafe.Pointer, i int, otherwise uint64) uint64 {
	var o O
	if len(o) == len(constant{}) {
		return otherwise
	}
	return *word(slice, i)
}

// Mul-div.

// generic runs the portable routine of the plan's method.
func (j *mulDivJob) generic(p *scalarPlan, from, to int) int {
	switch {
	case p.method == byRatio:
		return j.ratioGeneric(&p.ratio, from, to)
	case p.method != byReciprocal:
		return j.divide(from, to)
	case j.shape == shapeRatio: // unsigned, with d above 2⁶³
		return reciprocalGeneric[uint64, constant](j, &p.reciprocal, from, to)
	case j.signed():
		return reciprocalGeneric[int64, fromSlice](j, &p.reciprocal, from, to)
	default:
		return reciprocalGeneric[uint64, fromSlice](j, &p.reciprocal, from, to)
	}
}

// ratioGeneric takes two elements a turn where it can, as a loop's own steps are a quarter of
// the work. The last element, and all of Exact, go singly.
func (j *mulDivJob) ratioGeneric(p *ratioPlan, i, to int) int {
	if j.variant <= variantBiased {
		i = ratioBiasedPairs(j.dst, j.a, p, i, to)
	} else if j.rule.exact == 0 {
		i = ratioPairs(j.dst, j.a, p, ^j.rule.even, i, to)
	}
	for ; i < to; i++ {
		x := *word(j.a, i)
		q, f := p.apply(x, p.addQ[x>>63], p.addF[x>>63])
		if x+p.offset > p.span || f&j.rule.exact != 0 {
			break
		}
		*word(j.dst, i) = breakTie(q, f, ^j.rule.even)
	}
	return i
}

//go:noinline
func ratioBiasedPairs(dst, a unsafe.Pointer, p *ratioPlan, i, to int) int {
	for ; i+2 <= to; i += 2 {
		x, y := *word(a, i), *word(a, i+1)
		if x > p.span || y > p.span {
			break
		}
		*word(dst, i), _ = p.apply(x, 0, p.addF[0])
		*word(dst, i+1), _ = p.apply(y, 0, p.addF[0])
	}
	return i
}

//go:noinline
func ratioPairs(dst, a unsafe.Pointer, p *ratioPlan, keep uint64, i, to int) int {
	for ; i+2 <= to; i += 2 {
		x, y := *word(a, i), *word(a, i+1)
		if x+p.offset > p.span || y+p.offset > p.span {
			break
		}
		q, f := p.apply(x, p.addQ[x>>63], p.addF[x>>63])
		*word(dst, i) = breakTie(q, f, keep)
		q, f = p.apply(y, p.addQ[y>>63], p.addF[y>>63])
		*word(dst, i+1) = breakTie(q, f, keep)
	}
	return i
}

// breakTie keeps only these bits of a biased quotient if its remainder is zero (§1.2).
func breakTie(q, rem, keep uint64) uint64 {
	if rem == 0 {
		q &= keep
	}
	return q
}

//go:noinline
func reciprocalGeneric[T Word, B operand](j *mulDivJob, p *reciprocalPlan, i, to int) int {
	dst, a, b := j.dst, j.a, j.b
	for ; i < to; i++ {
		hi, lo := product[T](*word(a, i), pick[B](b, i, j.m))
		var negative uint64
		if signed[T]() {
			negative = hi >> 63
		}
		lo, carry := bits.Add64(lo, p.addLo[negative], 0)
		hi, _ = bits.Add64(hi, p.addHi, carry)
		if hi >= j.absD {
			break
		}
		shift := p.divisor.shift
		q, rem := p.divisor.finish(p.divisor.nearly(shiftedIn(hi, lo, shift), lo<<(shift&63)))
		if j.variant > variantBiased {
			q = breakTie(q, rem, ^j.tie)
			isLeast := signed[T]() && q == 0 // −2⁶³, which may have to be negated
			if isLeast || rem&j.rule.exact != 0 {
				break
			}
			q = q ^ p.flip - p.sign
		}
		*word(dst, i) = q
	}
	return i
}

// product returns x·y, in two's complement if T is signed.
func product[T Word](x, y uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	if ^T(0) < 0 {
		hi -= signOf(x)&y + signOf(y)&x
	}
	return hi, lo
}

// divide runs divideGeneric on a range of the job that is not empty.
func (j *mulDivJob) divide(from, to int) int {
	if j.signed() {
		return from + divideRange[int64](j, from, to-from)
	}
	return from + divideRange[uint64](j, from, to-from)
}

func divideRange[T Word](j *mulDivJob, from, n int) (done int) {
	at := func(slice unsafe.Pointer) unsafe.Pointer { return unsafe.Pointer(word(slice, from)) }
	dst, a, m, div := at(j.dst), at(j.a), T(j.m), T(j.div)
	switch j.shape {
	case shapeRatio:
		return divideGeneric[T, constant, constant](dst, a, nil, nil, m, div, j.rule, n)
	case shapeMulDiv:
		return divideGeneric[T, fromSlice, constant](dst, a, at(j.b), nil, m, div, j.rule, n)
	case shapeDivEach:
		return divideGeneric[T, constant, fromSlice](dst, a, nil, at(j.d), m, div, j.rule, n)
	case shapeMulDivEach:
		return divideGeneric[T, fromSlice, fromSlice](dst, a, at(j.b), at(j.d), m, div, j.rule, n)
	}
	return 0 // a new shape goes to the next tier
}

// divideGeneric divides each of n elements on its own, and needs no job. It holds the loop of
// the commonest modes itself, which spares short slices a call: floor for unsigned elements,
// and the nearest for signed ones.
//
//go:noinline
func divideGeneric[T Word, B, D operand](dst, a, b, d unsafe.Pointer, m, div T, t *rule, n int) (i int) {
	switch {
	case tuning.Host.SlowDivider:
		return divideByEstimates[T, B, D](dst, a, b, d, m, div, t, n)
	case signed[T]() && t.step.nearest == 0, !signed[T]() && t.unsigned != variantFloor:
		return divideInAnyMode[T, B, D](dst, a, b, d, m, div, t, n)
	}
	for ; i < n; i++ {
		hi, lo, div, sign := magnitudes[T](*word(a, i), pick[B](b, i, uint64(m)), pick[D](d, i, uint64(div)))
		if hi >= div {
			break
		}
		q, rem := bits.Div64(hi, lo, div)
		if signed[T]() {
			if atLimit[T](q) {
				break
			}
			q, _ = bits.Add64(q, 0, t.upToNearest(q, rem, div))
		}
		*word(dst, i) = withSign(q, sign)
	}
	return i
}

//go:noinline
func divideInAnyMode[T Word, B, D operand](dst, a, b, d unsafe.Pointer, m, div T, t *rule, n int) (i int) {
	for ; i < n; i++ {
		hi, lo, div, sign := magnitudes[T](*word(a, i), pick[B](b, i, uint64(m)), pick[D](d, i, uint64(div)))
		if hi >= div {
			break
		}
		q, rem := bits.Div64(hi, lo, div)
		if atLimit[T](q) || rem&t.exact != 0 {
			break
		}
		*word(dst, i) = withSign(q+t.up(q, rem, div, sign), sign)
	}
	return i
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
func atLimit[T Word](q uint64) bool { return T(q+1) <= 0 }

// divideByEstimates is divideInAnyMode for a slow divider.
//
//go:noinline
func divideByEstimates[T Word, B, D operand](dst, a, b, d unsafe.Pointer, m, div T, t *rule, n int) (i int) {
	for ; i < n; i++ {
		hi, lo, div, sign := magnitudes[T](*word(a, i), pick[B](b, i, uint64(m)), pick[D](d, i, uint64(div)))
		if hi >= div {
			break
		}
		q, rem := estimateDiv64(hi, lo, div)
		if atLimit[T](q) || rem&t.exact != 0 {
			break
		}
		*word(dst, i) = withSign(q+t.up(q, rem, div, sign), sign)
	}
	return i
}

// Roots.

// sqrtGeneric follows rootTerms. Its roundings move the estimate by under 2⁻¹⁸, and adding
// ⅛ moves it by under 1/16 for x ≥ 1, which together is within the ⅛ that they allow (§5.2).
//
//go:noinline
func sqrtGeneric[T Word](dst, a []uint64, t *rule) (done int) {
	dst = dst[:len(a)]
	if !signed[T]() && t.unsigned == variantFloor {
		for i, x := range a {
			dst[i] = kernel.Isqrt(x)
		}
		return len(a)
	}
	toNearest := t.root.lead + 0.5 // the conversion truncates
	half, gap, up, exact := t.root.half, t.root.gap, t.root.up, t.exact
	for i, x := range a {
		square := float64(int64(x))
		if !signed[T]() {
			square = toFloat(x)
		} else if T(x) < 0 {
			return i
		}
		u := uint64(int64(math.Sqrt(square+bounds.RootOfZero) + toNearest))
		rem := x - gap - u*(u-half)
		if rem&exact != 0 {
			return i
		}
		dst[i] = u + up + signOf(rem)
	}
	return len(a)
}

// Sums and differences.

// addGeneric stops only at an overflow. It takes four elements a turn, since the loop costs
// as much as the work.
//
//go:noinline
func addGeneric[T Word, S operator](dst, a, b unsafe.Pointer, i, to int) int {
	for ; i+4 <= to; i += 4 {
		x, y, z := four[T](a, i), four[T](b, i), four[T](dst, i)
		if ^T(0) < 0 { // signed tests combine into one branch
			r0, f0 := addSigned[T, S](x[0], y[0])
			r1, f1 := addSigned[T, S](x[1], y[1])
			r2, f2 := addSigned[T, S](x[2], y[2])
			r3, f3 := addSigned[T, S](x[3], y[3])
			if f0|f1|f2|f3 < 0 {
				break
			}
			z[0], z[1], z[2], z[3] = r0, r1, r2, r3
			continue
		}
		switch {
		case !addUnsigned[T, S](&z[0], x[0], y[0]):
			return i
		case !addUnsigned[T, S](&z[1], x[1], y[1]):
			return i + 1
		case !addUnsigned[T, S](&z[2], x[2], y[2]):
			return i + 2
		case !addUnsigned[T, S](&z[3], x[3], y[3]):
			return i + 3
		}
	}
	for ; i < to; i++ {
		x, y, z := T(*word(a, i)), T(*word(b, i)), (*T)(unsafe.Pointer(word(dst, i)))
		if ^T(0) < 0 {
			result, flag := addSigned[T, S](x, y)
			if flag < 0 {
				break
			}
			*z = result
		} else if !addUnsigned[T, S](z, x, y) {
			break
		}
	}
	return i
}

// addSigned returns x ± y, and a flag that is negative if that overflows: if a sum differs
// in sign from both its terms, where x is the sum of x − y and y.
func addSigned[T Word, S operator](x, y T) (result, flag T) {
	var s S
	if len(s) == len(minus{}) {
		return x - y, (x ^ (x - y)) & (x ^ y)
	}
	return x + y, (x ^ (x + y)) & (y ^ (x + y))
}

// addUnsigned sets *dst to x ± y, unless that overflows.
func addUnsigned[T Word, S operator](dst *T, x, y T) bool {
	var s S
	result := x + y
	sum := result
	if len(s) == len(minus{}) {
		result, sum = x-y, x
	}
	if sum < y {
		return false
	}
	*dst = result
	return true
}

// Totals.

// sumGeneric adds each a[i]^flip to sum. Two sums halve the chain of carries.
func sumGeneric(sum wide.Uint128, a []uint64, flip uint64) wide.Uint128 {
	var other wide.Uint128
	p, i := unsafe.Pointer(unsafe.SliceData(a)), 0
	for ; i+4 <= len(a); i += 4 {
		x := four[uint64](p, i)
		sum = sum.WrappingAdd(wide.Uint128{Lo: x[0] ^ flip}).WrappingAdd(wide.Uint128{Lo: x[1] ^ flip})
		other = other.WrappingAdd(wide.Uint128{Lo: x[2] ^ flip}).WrappingAdd(wide.Uint128{Lo: x[3] ^ flip})
	}
	for _, x := range a[i:] {
		sum = sum.WrappingAdd(wide.Uint128{Lo: x ^ flip})
	}
	return sum.WrappingAdd(other)
}

// dotGeneric adds each a[i]·b[i] to top:hi:lo, two a turn.
func dotGeneric[T Word](lo, hi, top uint64, a, b []uint64) wide.Int256 {
	x, y, i := unsafe.Pointer(unsafe.SliceData(a)), unsafe.Pointer(unsafe.SliceData(b)), len(a)
	for ; i >= 2; i -= 2 {
		pHi, pLo := product[T](*word(x, i-1), *word(y, i-1))
		lo, hi, top = accumulate[T](lo, hi, top, pHi, pLo)
		pHi, pLo = product[T](*word(x, i-2), *word(y, i-2))
		lo, hi, top = accumulate[T](lo, hi, top, pHi, pLo)
	}
	if i == 1 {
		pHi, pLo := product[T](*word(x, 0), *word(y, 0))
		lo, hi, top = accumulate[T](lo, hi, top, pHi, pLo)
	}
	return fromWords(lo, hi, top)
}

// accumulate adds pHi:pLo, with its sign if T has one, to top:hi:lo.
func accumulate[T Word](lo, hi, top, pHi, pLo uint64) (uint64, uint64, uint64) {
	if ^T(0) < 0 { // taken first, so that the carries below stay in the flags
		top += signOf(pHi)
	}
	lo, carry := bits.Add64(lo, pLo, 0)
	hi, carry = bits.Add64(hi, pHi, carry)
	top, _ = bits.Add64(top, 0, carry)
	return lo, hi, top
}

func mulWideGeneric[T Word](dst []wide.Uint128, a, b []uint64) {
	products := unsafe.Pointer(unsafe.SliceData(dst))
	p, q, i := unsafe.Pointer(unsafe.SliceData(a)), unsafe.Pointer(unsafe.SliceData(b)), 0
	for ; i+4 <= len(a); i += 4 {
		x, y := four[uint64](p, i), four[uint64](q, i)
		z := (*[4]wide.Uint128)(unsafe.Add(products, pairSize*i))
		z[0].Hi, z[0].Lo = product[T](x[0], y[0])
		z[1].Hi, z[1].Lo = product[T](x[1], y[1])
		z[2].Hi, z[2].Lo = product[T](x[2], y[2])
		z[3].Hi, z[3].Lo = product[T](x[3], y[3])
	}
	for ; i < len(a); i++ {
		dst[i].Hi, dst[i].Lo = product[T](a[i], b[i])
	}
}
