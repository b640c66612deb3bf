// Package tail rounds results of any width. All that a mode needs to know of a
// discarded fraction is where it lies beside 0 and ½.
package tail

import (
	"math/bits"

	"github.com/widemath/widemath/kernel"
)

// A Tail classes the fraction that truncation drops from a magnitude. It rounds
// as that many quarters would.
type Tail uint64

// The four classes.
const (
	None Tail = iota
	Low       // above 0 and below ½
	Half
	High // above ½
)

// Of classes rem/d, for rem < d.
func Of(rem, d uint64) Tail {
	_, below := bits.Sub64(rem, d-rem, 0)
	_, above := bits.Sub64(d-rem, rem, 0)
	return Tail(min(rem, 1) + 1 - below + above)
}

// Beside classes a fraction above 0 that compares with ½ as side does with 0.
func Beside(side int) Tail { return Tail(int(Half) + max(-1, min(side, 1))) }

// Then returns the tail of a fraction that had the tail rest dropped from it
// before it was classed as t. The divisor of t must be even, so that no step
// between two of its remainders crosses ½.
func (t Tail) Then(rest Tail) Tail { return t | min(rest, Low) }

// Up returns 1 if a magnitude with this tail and the low word q rounds up, or is
// inexact under Exact, and otherwise 0.
func (t Tail) Up(r kernel.Rounding, q uint64, negative bool) uint64 {
	if negative {
		t += 8
	}
	return uint64(ups[r&7]) >> ((uint64(t) + q&1*4) & 63) & 1
}

// ups holds the answers of Up for each mode, a bit for each case.
var ups = func() (ups [8]uint16) {
	for r := range ups {
		for i := range uint64(16) {
			if i%4 > kernel.Rounding(r).Limit(i/4, 4, i >= 8) {
				ups[r] |= 1 << i
			}
		}
	}
	return ups
}()
