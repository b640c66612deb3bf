package block

import "unsafe"

// abs returns |x|, which is 2⁶³ for the least int64.
func abs(x int64) uint64 { return uint64(max(x, -x)) }

// narrow copies the elements of src that fit 64 bits, and returns the union of the bits of
// their magnitudes. It marks the others as misfits, and makes them zero.
func narrow(dst []int64, src []int128, misfits *Mask) (magnitudes uint64) {
	src = src[:len(dst)]
	for i := range dst {
		low, high := int64(src[i].Lo), src[i].Hi
		if high != low>>63 {
			misfits.Add(i)
			low = 0
		}
		dst[i] = low
		magnitudes |= abs(low)
	}
	return magnitudes
}

// narrow256 is narrow from four words to two. signed is −1 if they have a sign, and 0 if not.
func narrow256(dst []int128, src *int64, signed int64, misfits *Mask) {
	for i, x := range unsafe.Slice((*[4]int64)(unsafe.Pointer(src)), len(dst)) {
		sign := x[1] >> 63
		fill := sign & signed
		dst[i] = int128{Lo: uint64(x[0]), Hi: x[1]}
		if sign != fill || x[2] != fill || x[3] != fill {
			misfits.Add(i)
			dst[i] = int128{}
		}
	}
}

// magnitudes returns the union of the bits of all magnitudes.
func magnitudes(a []int64) (union uint64) {
	for _, x := range a {
		union |= abs(x)
	}
	return union
}

// least returns the least magnitude.
func least(a []int64) uint64 {
	least := uint64(1 << 63)
	for _, x := range a {
		least = min(least, abs(x))
	}
	return least
}

// absolute sets dst[i] to |a[i]|, which wraps.
func absolute(dst, a []int64) {
	a = a[:len(dst)]
	for i := range dst {
		dst[i] = int64(abs(a[i]))
	}
}

// mul sets dst[i] to a[i]·b[i], which wraps.
func mul(dst, a, b []int64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

// lesser sets dst[i] to the lesser of a[i] and b[i].
func lesser(dst, a, b []int64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = min(a[i], b[i])
	}
}

// greater sets dst[i] to the greater of a[i] and b[i].
func greater(dst, a, b []int64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = max(a[i], b[i])
	}
}

// order marks the rows where a is below b, and those where it is above.
func order(a, b []int64, below, above *Mask) {
	for word := 0; 64*word < len(a); word++ {
		x := rowsOf(a, word)
		y := rowsOf(b, word)[:len(x)]
		var less, greater uint64
		for i := len(x) - 1; i >= 0; i-- {
			less = 2*less + oneIf(x[i] < y[i])
			greater = 2*greater + oneIf(x[i] > y[i])
		}
		below[word], above[word] = less, greater
	}
}

// selectWords takes a's element in the rows of first, and b's in the others.
func selectWords(dst, a, b []int64, first *Mask) {
	for word := 0; 64*word < len(dst); word++ {
		z := rowsOf(dst, word)
		x, y, bits := rowsOf(a, word)[:len(z)], rowsOf(b, word)[:len(z)], first[word]
		for i := range z {
			chosen, other := y[i], x[i]
			if bits&1 != 0 {
				chosen = other
			}
			z[i] = chosen
			bits >>= 1
		}
	}
}
