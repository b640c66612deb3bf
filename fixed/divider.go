package fixed

import (
	"math/bits"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A product of decimals is x·y/10^k in units. For k from 1 to 18, product.go divides
// and rounds with a stored reciprocal and one comparison.
//
// Rounding. Add to the magnitude the bias d − 1 − limit, where d = 10^k and the limit is
// that of kernel.Rounding.Limit for an even quotient, and call the sum n. The rounded
// quotient is then ⌊n/d⌋, but for a half-even tie above an odd number. A tie leaves the
// remainder d − 1, so counting the quotient's low bit into the remainder settles it.
//
// Division, at a width w of 64 or 128 bits. Choose s so that ¼ < 2ˢ/d ≤ ½, and let
// t = ⌊n/2ˢ⌋ and m = ⌊2^(w+s)/d⌋. Then t·m/2ʷ falls short of n/d by under ½ for the floor
// in t, and for t < 2^(w−2) by under ¼ for the floor in m. So its floor q is ⌊n/d⌋ or one
// less, and n − q·d is below 1¾·d, which one word holds. At a tie the fraction of n/d is
// at least 0.9, so q is not the lesser one. In every case the result is q + 1 if the
// remainder, with that low bit, reaches d, and q if not.

// A divider holds those terms for one power of ten and one mode.
type divider struct {
	d          uint64
	reciprocal wide.Uint128 // m for w = 128; its high word is m for w = 64
	topLimit   uint64       // 2^(s−2): t < 2^(w−2) if n's word above w bits is below this
	bias       uint64       // for a positive result
	last       uint64       // d − 1
}

// dividers holds the dividers of 10^k at index k − 1, by mode.
var dividers = func() (all [18][kernel.HalfEven + 1]divider) {
	for i := range all {
		d, s := powers[i+1].W0, shiftFor(i+1)
		high, rem := bits.Div64(1<<s, 0, d)
		low, _ := bits.Div64(rem, 0, d)
		for r := range kernel.HalfEven + 1 {
			all[i][r] = divider{
				d:          d,
				reciprocal: wide.Uint128{Lo: low, Hi: high},
				topLimit:   1 << (s - 2),
				bias:       d - 1 - r.Limit(0, d, false),
				last:       d - 1,
			}
		}
	}
	return all
}()

// hasDivider reports whether dividers covers 10^k and the mode r.
func hasDivider(k int, r kernel.Rounding) bool {
	return uint(k-1) < uint(len(dividers)) && r <= kernel.HalfEven
}

// shiftFor returns s = ⌊k·log₂10⌋ − 1. It is a formula and not a field so that a constant
// k gives a constant shift. For k ≤ 18, k·1701/512 overstates k·log₂10 by under 0.007, and
// the fraction of that is at most 0.97.
func shiftFor(k int) uint { return uint(k*1701>>9 - 1) }

// shiftRight returns the low word of hi:lo >> s, for s < 64. hi moves in two steps so that
// the compiler does not pick x86's double shift, which is slow with a variable count.
func shiftRight(hi, lo uint64, s uint) uint64 { return hi<<1<<(^s&63) | lo>>(s&63) }

// The next two test the mode and read no mask, since it is a constant once they are inlined.

// biasFor returns the bias of a result whose sign is all ones or 0. Only for Floor and Ceil
// does the sign matter, and it swaps their biases of 0 and d − 1.
func (p *divider) biasFor(sign int64, r kernel.Rounding) uint64 {
	if r == kernel.Floor || r == kernel.Ceil {
		return p.bias ^ p.last&uint64(sign)
	}
	return p.bias
}

// lastUnit returns the 0 or 1 that q lacks, from the low words of q and n.
func (p *divider) lastUnit(q, n uint64, r kernel.Rounding) uint64 {
	if r == kernel.HalfEven {
		n += q & 1
	}
	_, up := bits.Sub64(p.last, n-q*p.d, 0)
	return up
}

// inexact reports whether the division left a remainder, from the low words of the result
// and of n. It is for the mode Exact, whose bias is d − 1.
func (p *divider) inexact(q, n uint64) bool { return n-q*p.d != p.last }
