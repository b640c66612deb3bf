package limb

import (
	"unsafe"

	"github.com/widemath/widemath/internal/block"
)

// Split returns integers of 1, 2 or 4 words, which start at src, as limbs. Their magnitudes
// are below 2^bits.
func (w *Work) Split(src *int64, words int, signed bool, bits int) Number {
	var routine splitter
	var count int
	switch need := limbsFor(bits); {
	case words == 1 && need == 1:
		routine, count = w.split1To1, 1
	case words == 1:
		routine, count = w.split1To2, 2
	case words == 2 && need <= 2:
		routine, count = w.split2To2, 2
	case words == 2:
		routine, count = w.split2To3, 3
	case words == 4:
		routine, count = w.split4To6, 6
	default:
		panic("limb: no routine splits integers of this size")
	}
	z := w.fresh(radixBits*(count-1) + 1) // any size that has so many limbs
	z.Bits = bits
	if count == 1 && w.inFloats {
		z.limbs = (*int64)(unsafe.Pointer(z.approx))
	}
	var extension int64
	if signed {
		extension = -1
	}
	routine(w.Floats(&z), z.limbs, w.stride, src, extension)
	return z
}

// Constant returns the number that is the same in every row. The words of its magnitude
// are lowest first, and it is below 2^bits.
func (w *Work) Constant(magnitude []uint64, negative bool, bits int) Number {
	z := Number{Bits: bits, constant: true}
	memory := block.Take[int64](w.arena, z.count()+1)
	z.approx, z.limbs = (*float64)(unsafe.Pointer(&memory[0])), &memory[1]
	word := func(i int) uint64 {
		if i < 0 || i >= len(magnitude) {
			return 0
		}
		return magnitude[i]
	}
	total, scale := 0.0, power(-z.shift())
	for k := range z.scalars() {
		end := radixBits * (k + 1)
		limb := atTop(word(end/64-1)>>(end%64) | word(end/64)<<(64-end%64))
		if negative {
			limb = -limb
		}
		z.scalars()[k] = limb
		total += float64(limb) * scale
		scale *= radix
	}
	*z.approx = total
	return z
}

// atTop returns the limb whose field is at the top of a window of 64 bits. Read with a sign,
// a field that has its top bit set is a radix too low, so the next limb adds that bit (§8.1).
func atTop(window uint64) int64 { return (int64(window)>>(63-radixBits) + 1) >> 1 }

// window returns 64 bits of two words, from a bit of the lower upwards.
func window(low, high int64, from uint) uint64 { return uint64(low)>>from | uint64(high)<<(64-from) }

func lowest(word int64) int64 { return word << (64 - radixBits) >> (64 - radixBits) }

// planeAt returns plane k of n rows.
func planeAt(first *int64, k, stride, n int) []int64 {
	return unsafe.Slice((*int64)(unsafe.Add(unsafe.Pointer(first), 8*k*stride)), n)
}

// Each of these writes the limbs of integers that fit them to planes that are stride words
// apart, and sums them in approx. signed is −1 if the integers have a sign, and 0 if not.

func split1To1(approx []float64, dst *int64, _ int, src *int64, _ int64) {
	limbs := unsafe.Slice(dst, len(approx))
	for i, x := range unsafe.Slice(src, len(approx)) {
		limbs[i], approx[i] = x, float64(x)
	}
}

func split1To2(approx []float64, dst *int64, stride int, src *int64, signed int64) {
	n := len(approx)
	low, high := planeAt(dst, 0, stride, n), planeAt(dst, 1, stride, n)
	for i, x := range unsafe.Slice(src, n) {
		a, b := lowest(x), atTop(window(x, x>>63&signed, 32))
		low[i], high[i], approx[i] = a, b, float64(a)+float64(b)*radix
	}
}

func split2To2(approx []float64, dst *int64, stride int, src *int64, _ int64) {
	n := len(approx)
	low, high := planeAt(dst, 0, stride, n), planeAt(dst, 1, stride, n)
	for i, x := range unsafe.Slice((*[2]int64)(unsafe.Pointer(src)), n) {
		a, b := lowest(x[0]), atTop(window(x[0], x[1], 32))
		low[i], high[i], approx[i] = a, b, float64(a)+float64(b)*radix
	}
}

func split2To3(approx []float64, dst *int64, stride int, src *int64, signed int64) {
	split2To2(approx, dst, stride, src, signed)
	top := planeAt(dst, 2, stride, len(approx))
	for i, x := range unsafe.Slice((*[2]int64)(unsafe.Pointer(src)), len(approx)) {
		top[i] = atTop(window(x[1], x[1]>>63&signed, 16))
		approx[i] += float64(top[i]) * (radix * radix)
	}
}

func split4To6(approx []float64, dst *int64, stride int, src *int64, signed int64) {
	planes := unsafe.Slice(dst, 5*stride+len(approx))
	for i, x := range unsafe.Slice((*[4]int64)(unsafe.Pointer(src)), len(approx)) {
		limbs := [...]int64{
			lowest(x[0]),
			atTop(window(x[0], x[1], 32)),
			atTop(window(x[1], x[2], 16)),
			atTop(uint64(x[2])),
			atTop(window(x[2], x[3], 48)),
			atTop(window(x[3], x[3]>>63&signed, 32)),
		}
		total, scale := 0.0, 1.0
		for k, limb := range limbs {
			planes[k*stride+i] = limb
			total += float64(limb) * scale
			scale *= radix
		}
		approx[i] = total
	}
}
