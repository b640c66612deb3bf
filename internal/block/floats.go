package block

import "math"

// Errors are counted in steps. In any rounding mode of the floating-point unit, a step
// changes a value by a factor within 1 ± 2⁻⁵², if nothing overflows or underflows. A factor
// of 64 bits adds two: its conversion, and the operation. One of 128 bits adds five (§7.1).

// Float128 returns x to within four steps.
//
// It writes x as high·2⁶⁴ + low with low signed, so that a small negative x has high = 0
// and not a cancellation. Otherwise |x| ≥ |low|, so converting low costs a step at most.
// high is exact up to 2⁵³, and costs two steps beyond, where low is too small to cancel
// any of it. The sum costs one more.
func Float128(x int128) float64 {
	high := float64(x.Hi) + float64(int64(x.Lo>>63))
	return high*0x1p64 + float64(int64(x.Lo))
}

// times sets dst[i] to a[i]·b[i].
func times(dst, a []float64, b []int64) {
	a, b = a[:len(dst)], b[:len(dst)]
	i := 0
	for ; i+4 <= len(dst); i += 4 { // every estimate runs this loop, whose counting is a third of it
		z, x, y := dst[i:i+4:i+4], a[i:i+4:i+4], b[i:i+4:i+4]
		z[0], z[1], z[2], z[3] = x[0]*float64(y[0]), x[1]*float64(y[1]), x[2]*float64(y[2]), x[3]*float64(y[3])
	}
	for ; i < len(dst); i++ {
		dst[i] = a[i] * float64(b[i])
	}
}

// over sets dst[i] to a[i]/b[i].
func over(dst, a []float64, b []int64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] / float64(b[i])
	}
}

// times128 sets dst[i] to a[i]·b[i].
func times128(dst, a []float64, b []int128) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] * Float128(b[i])
	}
}

// over128 sets dst[i] to a[i]/b[i].
func over128(dst, a []float64, b []int128) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] / Float128(b[i])
	}
}

// timesFloats sets dst[i] to a[i]·b[i].
func timesFloats(dst, a []float64, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

// overFloats sets dst[i] to a[i]/b[i].
func overFloats(dst, a []float64, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] / b[i]
	}
}

// timesRoot sets dst[i] to a[i]·√b[i], which takes two steps.
func timesRoot(dst, a []float64, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] * math.Sqrt(b[i])
	}
}

// signs marks the negative rows, and the positive ones.
func signs(a []float64, negative, positive *Mask) {
	for word := 0; 64*word < len(a); word++ {
		x := rowsOf(a, word)
		var less, greater uint64
		for i := len(x) - 1; i >= 0; i-- {
			less = 2*less + oneIf(x[i] < 0)
			greater = 2*greater + oneIf(x[i] > 0)
		}
		negative[word], positive[word] = less, greater
	}
}

// Length returns an n ≥ 0 such that every magnitude is below 2ⁿ: the least one, or 1,025 if
// any is infinite or no number.
func (r *Routines) Length(a []float64) int {
	const fractionBits, bias = 52, 1022
	return max(int(r.largest(a)>>fractionBits)-bias, 0)
}

// largest returns the bits of the largest magnitude. They are in the order of the values.
func largest(a []float64) (most uint64) {
	for _, x := range a {
		most = max(most, math.Float64bits(x)<<1)
	}
	return most >> 1
}
