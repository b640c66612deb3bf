package block

import "math/bits"

// SmallTable is the most elements that AVX-512 keeps in registers, where a gather is a
// few permutations.
const SmallTable = 64

// Gather sets dst[i] to table[indices[i]]. It marks the rows whose index is past the end,
// and makes them zero. It takes any number of rows, and a table of any length.
func Gather[T any](dst, table []T, indices []uint32, outOfRange *Mask) {
	var zero T
	dst = dst[:len(indices)]
	for i, index := range indices {
		if uint(index) < uint(len(table)) {
			dst[i] = table[index]
		} else {
			dst[i] = zero
			outOfRange.Add(i)
		}
	}
}

// Pick returns the elements of some rows, in their order.
func Pick[T any](a *Arena, s []T, rows *Mask) []T {
	picked, n := Take[T](a, len(s)), 0
	for word, left := range rows {
		for ; left != 0; left &= left - 1 {
			picked[n] = s[64*word+bits.TrailingZeros64(left)]
			n++
		}
	}
	return picked[:n]
}

// Gather64 is [Gather] for whole turns of 64-bit elements.
func (r *Routines) Gather64(dst, table []int64, indices []uint32, outOfRange *Mask) {
	if r.gather != nil && 0 < len(table) && len(table) <= SmallTable {
		r.gather(dst, indices, table, outOfRange)
	} else {
		Gather(dst, table, indices, outOfRange)
	}
}
