package limb

import (
	"math"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/kernel"
)

// A quotient is long division in the radix of the limbs. Each digit is the nearest integer
// to a float estimate of remainder/divisor, and may be negative. The remainder is exact, so
// the next digit makes up for the last one's error.
//
// The last digit is not a result but the nearest boundary between two: an integer, or a
// half for the half modes. The quotient is less than 1 from it, and the remainder's sign
// says on which side, or that it is exactly there. So no row is in doubt (§8.4).

// Quotient returns n/d, rounded by mode. No row of d is zero. It reports false if the
// quotient is too long.
//
// If inexact is not nil, the mode is no half mode, and it marks the rows that were rounded.
// Under Exact those have some value that is less than 1 from their quotient.
func (w *Work) Quotient(n, d *Number, mode kernel.Rounding, inexact *block.Mask) (q Number, ok bool) {
	numerator, inverse := w.Floats(n), w.inverse(d)
	ratio := block.Take[float64](w.arena, w.n)
	w.block.TimesFloats(ratio, numerator, inverse)
	// The estimate is below 2^length, so the rounded quotient is below twice that. It takes a
	// length of 1 for that: a quotient just above 1 may have an estimate below 1, and round to 2.
	measured := w.block.Length(ratio)
	length := min(max(measured+n.shift()-d.shift(), 1), n.Bits+1)
	digits := length/radixBits + 1
	if max(measured, length) > bounds.QuotientBits || d.Bits+radixBits*(digits-1)+1 > MostBits {
		return q, false
	}

	// The planes hold each digit negated, so that its products are added.
	planes := block.Take[int64](w.arena, digits*w.stride)
	negated := func(j int) []int64 { return planes[j*w.stride:][:w.n] }
	rest := *n
	for j := digits - 1; j > 0; j-- {
		w.digit(negated(j), w.Floats(&rest), inverse, power(rest.shift()-d.shift()-radixBits*j), 0, -1)
		rest = w.remainder(&rest, 1, negated(j), j, d, d.Bits+radixBits*j)
	}
	// Everything is doubled for the last digit, which makes a half whole.
	rule, last := &rules[mode], negated(0)
	w.digit(last, w.Floats(&rest), inverse, power(rest.shift()-d.shift()), rule.boundary, -2)
	rest = w.remainder(&rest, 2, last, 0, d, d.Bits+1)
	w.decide(last, last, w.Floats(&rest), inverse, numerator, rule.positive, rule.negative)
	if inexact != nil {
		positive := w.arena.Mask()
		w.block.Signs(w.Floats(&rest), inexact, positive)
		inexact.Include(positive)
	}

	q = w.fresh(length + 1)
	w.addPlane(&last[0], 1)
	for k := range q.count() {
		if 0 < k && k < digits {
			w.addPlane(&negated(k)[0], -1)
		}
		w.endSum(&q, k, false)
	}
	w.run(&q)
	return q, true
}

func (w *Work) inverse(d *Number) []float64 {
	if d.constant {
		return w.filled(1 / *d.approx)
	}
	inverse := block.Take[float64](w.arena, w.n)
	w.block.OverFloats(inverse, block.FloatOnes[:w.n], w.Floats(d))
	return inverse
}

// remainder returns multiplier·rest + digit·radix^place·d, which is below 2^bits.
func (w *Work) remainder(rest *Number, multiplier int64, digit []int64, place int, d *Number, bits int) Number {
	z := w.fresh(bits)
	for k := range z.count() {
		w.addLimb(rest, k, multiplier)
		if place <= k && k < place+d.count() {
			w.addProduct(&digit[0], d, k-place)
		}
		w.endColumn(&z, k)
	}
	w.run(&z)
	return z
}

// To every mode, a quotient that is less than 1 to one side of its boundary is the same as one
// that is ¼ from it. Adding an offset, by the quotient's sign, turns each mode into
// rounding that stand-in to the nearest integer, with ties to even.
var rules = [...]struct{ boundary, positive, negative float64 }{
	kernel.Exact:    {},
	kernel.Trunc:    {positive: -3.0 / 8, negative: 3.0 / 8},
	kernel.Floor:    {positive: -3.0 / 8, negative: -3.0 / 8},
	kernel.Ceil:     {positive: 3.0 / 8, negative: 3.0 / 8},
	kernel.Away:     {positive: 3.0 / 8, negative: -3.0 / 8},
	kernel.HalfUp:   {boundary: 0.5, positive: 1.0 / 8, negative: -1.0 / 8},
	kernel.HalfDown: {boundary: 0.5, positive: -1.0 / 8, negative: 1.0 / 8},
	kernel.HalfEven: {boundary: 0.5},
}

// digit takes the number nearest to rest·inverse·scale that is offset below an integer, and
// sets dst to that times multiplier.
func digit(dst []int64, rest, inverse []float64, scale, offset, multiplier float64) {
	rest, inverse = rest[:len(dst)], inverse[:len(dst)]
	for i := range dst {
		dst[i] = int64((math.RoundToEven(rest[i]*inverse[i]*scale+offset) - offset) * multiplier)
	}
}

// decide sets dst to the last digit of a rounded quotient. boundary is −2 times that digit's
// nearest boundary, and rest has the sign of what is left beyond it.
func decide(dst, boundary []int64, rest, inverse, numerator []float64, positive, negative float64) {
	n := len(dst)
	boundary, rest, inverse, numerator = boundary[:n], rest[:n], inverse[:n], numerator[:n]
	offsets := [2]int64{int64(8 * positive), int64(8 * negative)}
	for i := range dst {
		// None of this has a branch, which would be a coin toss.
		divisor, r := math.Float64bits(inverse[i]), math.Float64bits(rest[i])
		side := (int64(r^divisor)>>63 | 1) * int64(min(r<<1, 1))
		eighths := -4*boundary[i] + 2*side + offsets[(math.Float64bits(numerator[i])^divisor)>>63]
		dst[i] = (eighths + 3 + eighths>>3&1) >> 3
	}
}
