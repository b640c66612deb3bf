package limb

import (
	"math"

	"github.com/widemath/widemath/wide"
)

// Join64 writes x, which has at most 63 bits, as words.
func (w *Work) Join64(dst []int64, x *Number) { w.join64(dst, w.plane(x, 0), w.plane(x, 1)) }

// Join128 writes x, which has at most 127 bits, as pairs of words.
func (w *Work) Join128(dst []wide.Int128, x *Number) {
	w.join128(dst, w.plane(x, 0), w.plane(x, 1), w.plane(x, 2))
}

// Join256 writes the low 256 bits of each row of x, and calls beyond for each row that they
// do not hold with a sign. Its argument says whether they hold that row without one.
func (w *Work) Join256(dst []wide.Int256, x *Number, beyond func(row int, fitsUnsigned bool)) {
	var planes [6][]int64
	for k := range planes {
		planes[k] = w.plane(x, k)[:len(dst)]
	}
	approx := w.Floats(x)[:len(dst)]
	// The higher limbs of a row that is below this are zero.
	limit := power(260 - x.shift())
	for i := range dst {
		// Each limb's sign borrows from the next, which leaves its low 48 bits as a field.
		a := w.decode(planes[0][i])
		b := w.decode(planes[1][i]) + a>>63
		c := w.decode(planes[2][i]) + b>>63
		d := w.decode(planes[3][i]) + c>>63
		e := w.decode(planes[4][i]) + d>>63
		f := w.decode(planes[5][i]) + e>>63
		dst[i] = wide.Int256{
			W0: field(a) | field(b)<<48,
			W1: field(b)>>16 | field(c)<<32,
			W2: field(c)>>32 | field(d)<<16,
			W3: int64(field(e) | field(f)<<48),
		}
		short, above := math.Abs(approx[i]) < limit, f>>16
		if !short || above != dst[i].W3>>63 {
			beyond(i, short && above == 0)
		}
	}
}

// WrappedMagnitude returns the low 128 bits of one row's magnitude.
func (w *Work) WrappedMagnitude(x *Number, row int) wide.Int128 {
	var limbs [3]int64
	for k := range min(len(limbs), x.count()) {
		if x.constant {
			limbs[k] = x.scalars()[k]
		} else {
			limbs[k] = w.decode(w.plane(x, k)[row])
		}
	}
	z := joined(limbs[0], limbs[1], limbs[2])
	if w.FloatAt(x, row) < 0 {
		return wide.Int128{}.WrappingSub(z)
	}
	return z
}

func field(limb int64) uint64 { return uint64(limb) & (radix - 1) }

// join64 sets dst to the value of two limbs, which fits it.
func join64(dst, low, high []int64) {
	low, high = low[:len(dst)], high[:len(dst)]
	for i := range dst {
		dst[i] = low[i] + high[i]<<radixBits
	}
}

// join128 sets dst to the value of three limbs, which fits it.
func join128(dst []int128, low, middle, high []int64) {
	low, middle, high = low[:len(dst)], middle[:len(dst)], high[:len(dst)]
	for i := range dst {
		dst[i] = joined(low[i], middle[i], high[i])
	}
}

// joined returns the low 128 bits of the value of three limbs.
func joined(low, middle, high int64) int128 {
	borrowed := middle + low>>63
	return int128{Lo: uint64(low + middle<<radixBits), Hi: borrowed>>(64-radixBits) + high<<(2*radixBits-64)}
}
