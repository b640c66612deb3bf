package main

import (
	"fmt"
	"math"

	"github.com/widemath/widemath/internal/bounds"
)

// The generic twins in internal/limb say what each routine does, and §8 has the proofs.
var limbPackage = routineTable{name: "limb", routines: []entry{
	splitRoutine(1, 1), splitRoutine(1, 2), splitRoutine(2, 2), splitRoutine(2, 3), splitRoutine(4, 6),
	{field: "sum", signature: "(approx []float64, program []instruction, scale float64)", body: sumColumns},
	{field: "digit", signature: "(dst []int64, rest, inverse []float64, scale, offset, multiplier float64)", body: digit},
	{field: "decide", signature: "(dst, boundary []int64, rest, inverse, numerator []float64, positive, negative float64)", body: decide},
	{field: "join64", signature: "(dst, low, high []int64)", body: join64},
	{field: "join128", signature: "(dst []int128, low, middle, high []int64)", body: join128},
}}

const (
	radixBits = bounds.RadixBits
	radix     = 1 << radixBits
	// The bits of this, with an integer below 2⁵² in the low ones, are their sum.
	wholeBase = 0x1p52
)

func splitRoutine(words, limbs int) entry {
	return entry{
		field:     fmt.Sprint("split", words, "To", limbs),
		signature: "(approx []float64, dst *int64, stride int, src *int64, signed int64)",
		body:      func(u unit) { split(u, words, limbs) },
	}
}

func split(u unit, wordCount, limbCount int) {
	src := u.rows("src", 64*wordCount)
	planes := []pointer{u.rows("dst", 64)}
	if limbCount == 1 { // which is its own approximation
		eachVector(u, func(i int) {
			biased := u.add(u.load(src, i), floatLiteral(u, shifter))
			u.store(planes[0], i, u.minus(biased, floatLiteral(u, shifter)))
		})
		u.end()
		return
	}
	for len(planes) < limbCount {
		planes = append(planes, u.nextPlane(planes[len(planes)-1], "stride"))
	}
	approx, signed := u.rows("approx", 64), u.splat("signed")
	eachVector(u, func(i int) {
		words := loadWords(u, src, i, wordCount)
		if radixBits*limbCount > 64*wordCount {
			words = append(words, u.and(u.sign(words[wordCount-1]), signed))
		}
		sum := lowestLimb(u, words[0])
		u.store(planes[0], i, sum)
		for k := 1; k < limbCount; k++ {
			limb := higherLimb(u, window(u, words, radixBits*(k+1)-64))
			u.store(planes[k], i, limb)
			u.addProduct(sum, limb, floatLiteral(u, math.Ldexp(1, radixBits*k)))
		}
		u.store(approx, i, sum)
	})
	u.end()
}

// window returns the 64 bits of an integer from one upwards.
func window(u unit, words []op, from int) op {
	k, shift := from/64, uint8(from%64)
	if shift == 0 {
		return words[k]
	}
	return u.or(u.shr(words[k], shift), u.shl(words[k+1], 64-shift))
}

// Flipping the top bit of a limb's field adds radix/2 to its signed value.
func lowestLimb(u unit, word op) op {
	biased := u.xor(u.and(word, u.literal(radix-1)), floatLiteral(u, wholeBase+radix/2))
	return u.minus(biased, floatLiteral(u, wholeBase+radix/2))
}

// higherLimb returns the signed field at the top of a window, plus the bit below it. The
// addition also brings in the bits of wholeBase, which the last shift puts in place.
func higherLimb(u unit, window op) op {
	withBit := u.shr(u.xor(window, u.literal(signBit)), 63-radixBits)
	biased := u.shr(u.add(withBit, u.literal(math.Float64bits(wholeBase)<<1+1)), 1)
	return u.minus(biased, floatLiteral(u, wholeBase+radix/2))
}

// sumColumns keeps a column's sum as low + high − splitter. Floats near the splitter are
// a radix apart, so high takes the multiples of radix in a product, and low the rest.
func sumColumns(u unit) {
	const splitter = shifter * radix
	approx := u.rows("approx", 64)
	u.eachTurn(func() {
		var low, high, total [turnVectors]op
		for i := range turnVectors {
			low[i], high[i], total[i] = u.constant(0), floatConstant(u, splitter), u.constant(0)
		}
		scale := u.splat("scale")
		addProduct := func(i int, x, y op) {
			before := u.copy(high[i])
			u.addProduct(high[i], x, y)
			rest := u.minus(before, high[i])
			u.addProduct(rest, x, y)
			u.plusOnto(low[i], rest)
		}

		product := func(in instruction) {
			x, y := in.plane(xField), in.plane(yField)
			for i := range turnVectors {
				addProduct(i, u.load(x, i), u.load(y, i))
			}
		}
		carry := func(in instruction) {
			dst := in.plane(xField)
			for i := range turnVectors {
				carried := u.nearest(u.times(low[i], floatLiteral(u, 1.0/radix)))
				u.subProduct(low[i], carried, floatLiteral(u, radix))
				u.store(dst, i, low[i])
				u.addProduct(total[i], low[i], scale)
				u.assign(low[i], floatLiteral(u, -shifter))
				u.addProduct(low[i], high[i], floatLiteral(u, 1.0/radix))
				u.plusOnto(low[i], carried)
				u.assign(high[i], floatLiteral(u, splitter))
			}
			u.assign(scale, u.times(scale, floatLiteral(u, radix)))
		}
		addend := func(in instruction) {
			x, multiplier := in.plane(xField), in.splat(multiplierField)
			for i := range turnVectors {
				u.addProduct(low[i], u.load(x, i), multiplier)
			}
		}
		multiple := func(in instruction) {
			x, multiplier := in.plane(xField), in.splat(multiplierField)
			for i := range turnVectors {
				addProduct(i, u.load(x, i), multiplier)
			}
		}
		top := func(in instruction) {
			dst := in.plane(xField)
			for i := range turnVectors {
				u.store(dst, i, low[i])
				u.addProduct(total[i], low[i], scale)
			}
		}
		stop := func(instruction) {
			for i := range turnVectors {
				u.store(approx, i, total[i])
			}
		}
		u.interpret("program", []func(instruction){product, carry, addend, multiple, top, stop})
	})
	u.end()
}

func digit(u unit) {
	dst, rest, inverse := u.rows("dst", 64), u.rows("rest", 64), u.rows("inverse", 64)
	scale, offset, multiplier := u.splat("scale"), u.splat("offset"), u.splat("multiplier")
	eachVector(u, func(i int) {
		shifted := u.copy(offset)
		u.addProduct(shifted, u.times(u.load(rest, i), u.load(inverse, i)), scale)
		u.store(dst, i, u.times(u.minus(u.nearest(shifted), offset), multiplier))
	})
	u.end()
}

func decide(u unit) {
	dst, boundary, rest := u.rows("dst", 64), u.rows("boundary", 64), u.rows("rest", 64)
	inverse, numerator := u.rows("inverse", 64), u.rows("numerator", 64)
	positive, negative, zero := u.splat("positive"), u.splat("negative"), u.constant(0)
	eachVector(u, func(i int) {
		divisorSign := u.and(u.load(inverse, i), u.literal(signBit))
		r := u.xor(u.load(rest, i), divisorSign)
		quarter := u.or(u.and(r, u.literal(signBit)), floatLiteral(u, 0.25))
		side := u.choose(u.below(zero, magnitude(u, r)), quarter, zero)
		offset := u.choose(u.below(u.xor(u.load(numerator, i), divisorSign), zero), negative, positive)
		standIn := u.plus(side, offset)
		u.addProduct(standIn, u.load(boundary, i), floatLiteral(u, -0.5))
		u.store(dst, i, u.nearest(standIn))
	})
	u.end()
}

func join64(u unit) {
	dst, low, high := u.rows("dst", 64), u.rows("low", 64), u.rows("high", 64)
	eachVector(u, func(i int) {
		u.store(dst, i, u.add(toInteger(u, u.load(low, i)), u.shl(toInteger(u, u.load(high, i)), radixBits)))
	})
	u.end()
}

func join128(u unit) {
	const middleShift = 64 - radixBits
	dst, low, middle, high := u.rows("dst", 128), u.rows("low", 64), u.rows("middle", 64), u.rows("high", 64)
	eachVector(u, func(i int) {
		a, b, c := toInteger(u, u.load(low, i)), toInteger(u, u.load(middle, i)), toInteger(u, u.load(high, i))
		// A negative low limb borrows 1. The bias makes the shift that follows an unsigned one.
		biased := u.add(u.add(b, u.sign(a)), u.literal(radix))
		highWord := u.add(u.sub(u.shr(biased, middleShift), u.literal(radix>>middleShift)), u.shl(c, 2*radixBits-64))
		storePair(u, dst, i, u.add(a, u.shl(b, radixBits)), highWord)
	})
	u.end()
}
