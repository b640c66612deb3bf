package widemath

import "github.com/widemath/widemath/kernel"

// A rule is a rounding mode in the forms that the routines read. Its terms are
// found by probing [kernel.Rounding.Limit], which stays the one statement of the
// modes. Exact is Trunc that stops at a remainder.
type rule struct {
	even  uint64 // 1 for HalfEven
	exact uint64 // all ones for Exact

	// A magnitude q by d goes up if its remainder exceeds the limit. The index is
	// the result's sign bit.
	by [2]threshold

	// A positive n/d is rounded by taking the nearest integer, ties to even, of
	// (n + slope·d + nudge)/d. For a negative one, flip is xored into the addend.
	slope, nudge float64
	flip         uint64

	// The rounded root of x > 0 is up plus the largest u with u·(u − half) ≤ x − gap:
	// that is u² ≤ x for the floor, (u − ½)² < x for the nearest, and u² < x for one
	// less than the ceiling. If t is within ⅛ of √x, the nearest integer to t + lead
	// is u or u+1 and at most 2³², and the inequality decides. x = 0 comes out right
	// if ⅛ is estimated in its place.
	half, gap, up uint64
	lead          float64
}

type threshold struct {
	less, shift uint64
	keep        uint64 // 0 where shift is 64, for CPUs that shift modulo 64
}

// limit takes odd = q&even.
func (t *threshold) limit(odd, d uint64) uint64 { return (d - t.less - odd) >> (t.shift & 63) & t.keep }

// bias returns the b for which ⌊(n + b)/d⌋ is n/d rounded, where d = 0 stands for
// 2⁶⁴. The arguments are the signs of n and of the result, as masks; they differ
// if the caller goes on to negate. Half-even is half-up here, after which a zero
// remainder marks a tie if d is even, and the quotient's low bit is cleared.
func (t *rule) bias(d, n, result uint64) uint64 {
	by := &t.by[result&1]
	limit := by.limit(t.even, d)
	if d == 0 && by.shift == 1 {
		limit = 1<<63 - by.less - t.even
	}
	if n != 0 && t.even|t.exact == 0 {
		return limit // below zero, the floor steps up exactly when the magnitude does not
	}
	return d - 1 - limit
}

var rules = func() (rules [8]rule) {
	// Indexed by the limit for d = 4: always up, up from a tie, up past a tie, never.
	const all = ^uint64(0)
	byLimit := [4]rule{
		{by: [2]threshold{{1, 64, 0}}, slope: 0.5, nudge: -0.5, gap: 1, up: 1},
		{by: [2]threshold{{1, 1, all}}, nudge: 0.25, half: 1, gap: 1, lead: 0.25},
		{by: [2]threshold{{0, 1, all}}, nudge: -0.25, half: 1, gap: 1, lead: 0.25},
		{by: [2]threshold{{1, 0, all}}, slope: -0.5, nudge: 0.5},
	}
	for i := range rules {
		r, exact := kernel.Rounding(i), uint64(0)
		if r == kernel.Exact {
			r, exact = kernel.Trunc, all
		}
		plus, minus := r.Limit(0, 4, false), r.Limit(0, 4, true)
		t := byLimit[plus]
		t.by[1], t.exact = byLimit[minus].by[0], exact
		if t.even = plus - r.Limit(1, 4, false); t.even|exact != 0 {
			t.slope, t.nudge = 0, 0
		}
		if plus == minus {
			t.flip = 1 << 63
		}
		rules[i] = t
	}
	return rules
}()
