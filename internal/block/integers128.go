package block

import "math/bits"

// Mul128 sets dst[i] to a[i]·b[i], which wraps. Vectors are quicker on limbs.
func Mul128(dst, a []int128, b []int64) {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		// Read as unsigned, a negative b[i] is 2⁶⁴ too large, which adds x.Lo to the high word.
		hi, lo := bits.Mul64(x.Lo, uint64(b[i]))
		dst[i] = int128{Lo: lo, Hi: int64(hi) + x.Hi*b[i] - b[i]>>63&int64(x.Lo)}
	}
}

// Length128 returns a bit length that no magnitude exceeds. It is at least 65, and
// otherwise at most one more than the largest magnitude's.
func (r *Routines) Length128(a []int128) int {
	// If x fits k bits and a sign, |x| ≤ 2ᵏ, which has k + 1 bits.
	return 64 + bits.Len64(r.highBits(a)) + 1
}

// highBits returns the union of the high words, each flipped if it is negative.
func highBits(a []int128) (union uint64) {
	for _, x := range a {
		union |= uint64(x.Hi ^ x.Hi>>63)
	}
	return union
}

// order128 is order for 128-bit elements.
func order128(a, b []int128, below, above *Mask) {
	const top = 1 << 63 // flipping it turns signed order into unsigned
	for word := 0; 64*word < len(a); word++ {
		x := rowsOf(a, word)
		y := rowsOf(b, word)[:len(x)]
		var less, unequal uint64
		for i := len(x) - 1; i >= 0; i-- {
			low, borrow := bits.Sub64(x[i].Lo, y[i].Lo, 0)
			high, borrow := bits.Sub64(uint64(x[i].Hi)^top, uint64(y[i].Hi)^top, borrow)
			less = 2*less + borrow
			unequal = 2*unequal + oneIf(low|high != 0)
		}
		below[word], above[word] = less, unequal&^less
	}
}

// select128 is selectWords for 128-bit elements.
func select128(dst, a, b []int128, first *Mask) {
	for word := 0; 64*word < len(dst); word++ {
		z := rowsOf(dst, word)
		sources, bits := [2][]int128{rowsOf(b, word), rowsOf(a, word)}, first[word]
		for i := range z {
			z[i] = sources[bits&1][i]
			bits >>= 1
		}
	}
}
