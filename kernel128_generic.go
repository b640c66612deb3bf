package widemath

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The portable 128-bit routines: the twins of the assembly, under the terms stated on
// routine. A type argument T is int64 or uint64, as the elements are signed or not.

// Mul-div (docs/methods.md §2.4). The product of the magnitudes is divided in two steps, a
// word of the quotient each, and then rounded by stepTerms. Both the product and the divisor
// are shifted left first, which leaves the quotient and its rounding as they are.

func (j *mulDiv128Job) generic(from, to int) int {
	byWord := j.byWord.d != 0
	switch {
	case j.dividesSingly():
		return j.divideSingly(from, to)
	case byWord && j.signed():
		return byWordGeneric[int64](j, from, to)
	case byWord:
		return byWordGeneric[uint64](j, from, to)
	case j.signed():
		return byPairGeneric[int64](j, from, to)
	default:
		return byPairGeneric[uint64](j, from, to)
	}
}

// divideSingly leaves each element to package wide, which uses the divider.
func (j *mulDiv128Job) divideSingly(i, to int) int {
	for ; i < to; i++ {
		a, b, d := *pair(j.a, i), *pair(j.b, i), *pair(j.d, i)
		if j.signed() {
			q, err := a.AsSigned().MulDiv(b.AsSigned(), d.AsSigned(), j.mode)
			if err != nil {
				break
			}
			*pair(j.dst, i) = q.AsUnsigned()
		} else {
			q, err := a.MulDiv(b, d, j.mode)
			if err != nil {
				break
			}
			*pair(j.dst, i) = q
		}
	}
	return i
}

// factors returns where the second factors are. A constant is a slice whose every index is
// masked to 0.
func (j *mulDiv128Job) factors() (b unsafe.Pointer, indexMask int) {
	if j.shape.hasB() {
		return j.b, -1
	}
	return unsafe.Pointer(&j.m), 0
}

// split returns the magnitude and sign of x.
func split[T Word](x *wide.Uint128) (hi, lo, sign uint64) {
	sign = signOfWord(T(x.Hi))
	lo, borrow := bits.Sub64(x.Lo^sign, sign, 0)
	hi, _ = bits.Sub64(x.Hi^sign, sign, borrow)
	return hi, lo, sign
}

// timesWord returns hi:lo·y.
func timesWord(hi, lo, y uint64) (p2, p1, p0 uint64) {
	carried, p0 := bits.Mul64(lo, y)
	p2, p1 = bits.Mul64(hi, y)
	p1, carry := bits.Add64(p1, carried, 0)
	p2, _ = bits.Add64(p2, 0, carry)
	return p2, p1, p0
}

//go:noinline
func byWordGeneric[T Word](j *mulDiv128Job, i, to int) int {
	b, indexMask := j.factors()
	p, t := &j.byWord, j.rule
	_, _, dSign := split[T](&j.div)
	for ; i < to; i++ {
		aHi, aLo, aSign := split[T](pair(j.a, i))
		bHi, bLo, bSign := split[T](pair(b, i&indexMask))
		sign := aSign ^ bSign ^ dSign

		n2, n1, n0 := timesWord(aHi, aLo, bLo)
		n3, upper2, upper1 := timesWord(aHi, aLo, bHi)
		n1, carry := bits.Add64(n1, upper1, 0)
		n2, carry = bits.Add64(n2, upper2, carry)
		if n3|carry != 0 || n2 >= j.absD.Lo {
			break
		}

		qHi, rem := p.finish(p.nearly(shiftedIn(n2, n1, p.shift), shiftedIn(n1, n0, p.shift)))
		qLo, rem := p.finish(p.nearly(rem, n0<<(p.shift&63)))
		if atLimit[T](qHi) || rem&t.exact != 0 {
			break
		}
		qLo, carry = bits.Add64(qLo, t.up(qLo, rem, p.d, sign), 0)
		qHi, _ = bits.Add64(qHi, 0, carry)
		z := pair(j.dst, i)
		z.Hi, z.Lo = withSign128(qHi, qLo, sign)
	}
	return i
}

// byPairGeneric takes a constant divisor of two words, or a slice of any divisors.
//
//go:noinline
func byPairGeneric[T Word](j *mulDiv128Job, i, to int) int {
	b, indexMask := j.factors()
	p, t := &j.byPair, j.rule
	dHi, dLo, dSign := split[T](&j.div)
	for ; i < to; i++ {
		aHi, aLo, aSign := split[T](pair(j.a, i))
		bHi, bLo, bSign := split[T](pair(b, i&indexMask))

		n2, n1, n0 := timesWord(aHi, aLo, bLo)
		n3, upper2, upper1 := timesWord(aHi, aLo, bHi)
		n1, carry := bits.Add64(n1, upper1, 0)
		n2, carry = bits.Add64(n2, upper2, carry)
		n3, _ = bits.Add64(n3, 0, carry)

		if j.shape.hasD() {
			dHi, dLo, dSign = split[T](pair(j.d, i))
		}
		if n3 > dHi || n3 == dHi && n2 >= dLo { // as is every product, if the divisor is zero
			break
		}
		if j.shape.hasD() {
			if dHi == 0 {
				dHi, dLo = dLo, 0
				n3, n2, n1, n0 = n2, n1, n0, 0
			}
			p.prepare(dHi, dLo)
		}

		shift := p.shift
		qHi, remHi, remLo := p.divide(shiftedIn(n3, n2, shift), shiftedIn(n2, n1, shift), shiftedIn(n1, n0, shift))
		qLo, remHi, remLo := p.divide(remHi, remLo, n0<<(shift&63))
		if atLimit[T](qHi) || (remHi|remLo)&t.exact != 0 {
			break
		}

		// This is rule.up on two words.
		sign := aSign ^ bSign ^ dSign
		lackLo, borrow := bits.Sub64(p.lo, remLo, 0)
		lackHi, _ := bits.Sub64(p.hi, remHi, borrow)
		nearest, counts := t.step.nearest, t.step.counts[sign&1]
		_, borrow = bits.Sub64(lackLo&nearest, remLo&counts, qLo&t.even|t.step.tie)
		_, up := bits.Sub64(lackHi&nearest, remHi&counts, borrow)

		qLo, carry = bits.Add64(qLo, 0, up)
		qHi, _ = bits.Add64(qHi, 0, carry)
		z := pair(j.dst, i)
		z.Hi, z.Lo = withSign128(qHi, qLo, sign)
	}
	return i
}

// Roots.

// generic stops at a root that rounds up to 2⁶⁴, as well as at a failure.
func (j *sqrt128Job) generic(i, to int) int {
	most := uint64(math.MaxUint64)
	if j.signed() {
		most = math.MaxInt64
	}
	for ; i < to; i++ {
		x := pair(j.a, i)
		root, err := kernel.SqrtWide(x.Hi, x.Lo, j.mode)
		if err != nil || x.Hi > most {
			break
		}
		*pair(j.dst, i) = wide.Uint128{Lo: root}
	}
	return i
}

// Sums and differences.

//go:noinline
func add128Generic[T Word, S operator](dst, a, b unsafe.Pointer, i, to int) int {
	for ; i < to; i++ {
		x, y := *pair(a, i), *pair(b, i)
		var (
			s             S
			lo, hi, carry uint64
			flag          uint64 // as in addSigned
		)
		if len(s) == len(minus{}) {
			lo, carry = bits.Sub64(x.Lo, y.Lo, 0)
			hi, carry = bits.Sub64(x.Hi, y.Hi, carry)
			flag = (x.Hi ^ hi) & (x.Hi ^ y.Hi)
		} else {
			lo, carry = bits.Add64(x.Lo, y.Lo, 0)
			hi, carry = bits.Add64(x.Hi, y.Hi, carry)
			flag = (x.Hi ^ hi) & (y.Hi ^ hi)
		}
		if T(flag) < 0 || !signed[T]() && carry != 0 {
			break
		}
		*pair(dst, i) = wide.Uint128{Lo: lo, Hi: hi}
	}
	return i
}

// sum128Generic adds the elements to top:hi:lo, each with flip xored into its high word.
func sum128Generic(lo, hi, top uint64, a []wide.Uint128, flip uint64) (_, _, _ uint64) {
	for ; len(a) >= 2; a = a[2:] {
		lo, hi, top = accumulate[uint64](lo, hi, top, a[0].Hi^flip, a[0].Lo)
		lo, hi, top = accumulate[uint64](lo, hi, top, a[1].Hi^flip, a[1].Lo)
	}
	if len(a) == 1 {
		return accumulate[uint64](lo, hi, top, a[0].Hi^flip, a[0].Lo)
	}
	return lo, hi, top
}

// Changes of width.

// extended returns x as 128 bits.
func extended[T Word](x uint64) wide.Uint128 { return wide.Uint128{Lo: x, Hi: signOfWord(T(x))} }

// widenGeneric and narrowGeneric take two elements a turn, since the loop costs as much as the work.
//
//go:noinline
func widenGeneric[T Word](dst, a unsafe.Pointer, i, to int) int {
	for ; i+2 <= to; i += 2 {
		z := (*[2]wide.Uint128)(unsafe.Pointer(pair(dst, i)))
		z[0], z[1] = extended[T](*word(a, i)), extended[T](*word(a, i+1))
	}
	if i < to {
		*pair(dst, i) = extended[T](*word(a, i))
	}
	return to
}

//go:noinline
func narrowGeneric[T Word](dst, a unsafe.Pointer, i, to int) int {
	for ; i+2 <= to; i += 2 {
		x := (*[2]wide.Uint128)(unsafe.Pointer(pair(a, i)))
		first, second := x[0].Lo, x[1].Lo
		if x[0].Hi != extended[T](first).Hi || x[1].Hi != extended[T](second).Hi {
			break
		}
		*word(dst, i), *word(dst, i+1) = first, second
	}
	for ; i < to && *pair(a, i) == extended[T](pair(a, i).Lo); i++ {
		*word(dst, i) = pair(a, i).Lo
	}
	return i
}
