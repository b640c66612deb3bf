package widemath

import "github.com/widemath/widemath/kernel"

// A rule is a rounding mode in the form that the routines read: a quotient q by
// d goes up by one if its remainder exceeds (d − less − q&even) >> shift. The
// terms are found by probing [kernel.Rounding.Limit], which stays the one
// statement of the modes.
type rule struct {
	even  uint64 // 1 for HalfEven
	exact uint64 // all ones for Exact, which never goes up but stops at a remainder

	// Each is indexed by the sign bit of the result. A routine that divides
	// magnitudes uses the first, and one whose q is the signed floor the second.
	magnitude, floor [2]threshold
}

type threshold struct {
	less, shift uint64
	keep        uint64 // 0 where shift is 64, for CPUs that shift modulo 64
}

func (t *threshold) limit(odd, d uint64) uint64 { return (d - t.less - odd) >> (t.shift & 63) & t.keep }

var rules = func() (rules [8]rule) {
	// Indexed by the limit for d = 4: always up, up from a tie, up past a tie, never.
	const all = ^uint64(0)
	byLimit := [4]threshold{{1, 64, 0}, {1, 1, all}, {0, 1, all}, {1, 0, all}}
	for i := range rules {
		r, t := kernel.Rounding(i), &rules[i]
		if r == kernel.Exact {
			r, t.exact = kernel.Trunc, all
		}
		plus, minus := r.Limit(0, 4, false), r.Limit(0, 4, true)
		t.even = plus - r.Limit(1, 4, false)
		t.magnitude = [2]threshold{byLimit[plus], byLimit[minus]}
		// Below zero the floor steps up exactly when the magnitude does not. Parity
		// turns with it, so half-even is its own mirror image.
		t.floor = [2]threshold{byLimit[plus], byLimit[3-minus+t.even]}
	}
	return rules
}()
