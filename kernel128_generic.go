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
	sign = uint64(T(x.Hi) >> 63 >> 1)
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

// sum128Generic adds the low words to lows, and each high word xored with flip to highs.
func sum128Generic(lows, highs wide.Uint128, a []wide.Uint128, flip uint64) (_, _ wide.Uint128) {
	for _, x := range a {
		lows = lows.WrappingAdd(wide.Uint128{Lo: x.Lo})
		highs = highs.WrappingAdd(wide.Uint128{Lo: x.Hi ^ flip})
	}
	return lows, highs
}

// Changes of width. signs is all ones for signed elements, and 0 for unsigned ones.

func (j *widenJob) generic(i, to int) int {
	dst, a, signs := j.dst, j.a, j.extension(math.MaxUint64)
	for ; i < to; i++ {
		x := *word(a, i)
		*pair(dst, i) = wide.Uint128{Lo: x, Hi: signOf(x) & signs}
	}
	return i
}

func (j *narrowJob) generic(i, to int) int {
	dst, a, signs := j.dst, j.a, j.extension(math.MaxUint64)
	for ; i < to; i++ {
		x := *pair(a, i)
		if x.Hi != signOf(x.Lo)&signs {
			break
		}
		*word(dst, i) = x.Lo
	}
	return i
}
