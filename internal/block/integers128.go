package block

import (
	"math/bits"

	"github.com/widemath/widemath/wide"
)

// Mul128 sets dst[i] to a[i]·b[i], which wraps.
func Mul128(dst, a []wide.Int128, b []int64) {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		// Read as unsigned, a negative b[i] is 2⁶⁴ too large, which adds x.Lo to the high word.
		hi, lo := bits.Mul64(x.Lo, uint64(b[i]))
		dst[i] = wide.Int128{Lo: lo, Hi: int64(hi) + x.Hi*b[i] - b[i]>>63&int64(x.Lo)}
	}
}

// less128 returns all ones if x < y, and 0 if not. It has no branch, since on real data
// that would be a coin toss.
func less128(x, y wide.Int128) int64 {
	const top = 1 << 63 // flipping it turns signed order into unsigned
	_, borrow := bits.Sub64(x.Lo, y.Lo, 0)
	_, borrow = bits.Sub64(uint64(x.Hi)^top, uint64(y.Hi)^top, borrow)
	return -int64(borrow)
}

// Min128 is [Min] for 128-bit elements.
func Min128(dst, a, b []wide.Int128) { choose128(dst, a, b, a, b) }

// Max128 is [Max] for 128-bit elements.
func Max128(dst, a, b []wide.Int128) { choose128(dst, a, b, b, a) }

// choose128 sets dst[i] to yes[i] where a[i] < b[i], and to no[i] elsewhere.
func choose128(dst, a, b, yes, no []wide.Int128) {
	dst, b, yes, no = dst[:len(a)], b[:len(a)], yes[:len(a)], no[:len(a)]
	asm, n := split(a, b)
	if n > 0 {
		asm.choose128(n, &dst[0], &a[0], &b[0], &yes[0], &no[0])
	}
	for i := uint(n); i < uint(len(a)); i++ {
		less, x, y := less128(a[i], b[i]), yes[i], no[i]
		dst[i] = wide.Int128{Lo: y.Lo ^ (x.Lo^y.Lo)&uint64(less), Hi: y.Hi ^ (x.Hi^y.Hi)&less}
	}
}

// Compare128 is [Compare] for 128-bit elements.
func Compare128(dst []int64, a, b []wide.Int128, below, equal, above int64) {
	dst, b = dst[:len(a)], b[:len(a)]
	asm, n := split(a, b)
	if n > 0 {
		asm.compare128(n, &dst[0], &a[0], &b[0], below, equal, above)
	}
	for i := uint(n); i < uint(len(a)); i++ {
		dst[i] = equal ^ (equal^below)&less128(a[i], b[i]) ^ (equal^above)&less128(b[i], a[i])
	}
}
