package widemath

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/kernel"
)

// A rule is a rounding mode as data, in the forms that the routines read (docs/methods.md
// §1). [kernel.Rounding.Limit] stays the one statement of the modes: a rule is found by
// probing it. Exact is Trunc that stops at a remainder.
type rule struct {
	even     uint64  // 1 for HalfEven
	exact    uint64  // all ones for Exact
	unsigned variant // the loop for unsigned elements

	// The indices are the sign bits of the numerator and of the result. They differ
	// where a routine divides magnitudes, or divides by |d|, and negates afterwards.
	bias [2][2]biasTerms

	step  stepTerms
	float floatBias
	root  rootTerms
}

// modes is the number of rounding modes.
const modes = 8

var rules = func() (all [modes]rule) {
	for r := range all {
		all[r] = newRule(kernel.Rounding(r))
	}
	return all
}()

// A direction is what a mode does with a magnitude. Its value is the limit for a divisor of 4.
type direction uint8

const (
	roundUp direction = iota
	roundTiesUp
	roundTiesDown
	roundDown
)

// mirror returns what the direction does with −x: where x goes up, −x goes down.
func (x direction) mirror() direction { return roundDown - x }

func newRule(r kernel.Rounding) rule {
	var t rule
	if r == kernel.Exact {
		t.exact = math.MaxUint64
		r = kernel.Trunc
	}
	// For an odd quotient, half-even is half-up. Each form mends that by t.even.
	const even, odd, quarters = 0, 1, 4
	plus := direction(r.Limit(odd, quarters, false))
	minus := direction(r.Limit(odd, quarters, true))
	t.even = r.Limit(even, quarters, false) - uint64(plus)
	inspects := t.even|t.exact != 0

	for sign, x := range [2]direction{plus, minus} {
		t.bias[0][sign] = biases[x]
		t.bias[1][sign] = biases[x.mirror()]
		if x != roundDown {
			t.step.counts[sign] = math.MaxUint64
		}
	}
	if plus == roundTiesUp || plus == roundTiesDown {
		t.step.nearest = math.MaxUint64
	}
	t.root = roots[plus]

	if inspects { // the remainder decides, and the sign makes no difference
		t.unsigned = variantUnsigned
		t.bias[1] = t.bias[0]
		return t
	}
	if plus != roundDown {
		t.unsigned = variantBiased
	}
	if plus == roundTiesUp {
		t.step.tie = 1
	}
	t.float = floatBiases[plus]
	if plus == minus {
		t.float.flip = 1 << 63
	}
	return t
}

// biasTerms round by adding to the numerator: the result is ⌊(n + bias)/d⌋, where the bias
// is ⌊(halves·d − less)/2⌋ (§1.2). Half-even is half-up here. After that a zero remainder
// marks a tie if d is even, and the quotient's low bit is cleared.
type biasTerms struct {
	halves, less uint64
	shift        uint64  // the bias is also (d − less) >> shift, which cannot overflow
	lead         float64 // halves/2, for estimates of (n + bias)/d
}

var biases = [...]biasTerms{
	roundUp:       {halves: 2, less: 1, shift: 0, lead: 1},
	roundTiesUp:   {halves: 1, less: 0, shift: 1, lead: 0.5},
	roundTiesDown: {halves: 1, less: 1, shift: 1, lead: 0.5},
	roundDown:     {halves: 0, less: 0, shift: 64, lead: 0},
}

// biasFor returns the terms for a numerator and a result with these signs.
func (t *rule) biasFor(numerator, result uint64) *biasTerms { return &t.bias[numerator&1][result&1] }

// of returns the bias for the divisor d.
func (b *biasTerms) of(d uint64) uint64 { return (d - b.less) >> b.shift }

// ofFraction returns the bias for the divisor 2⁶⁴.
func (b *biasTerms) ofFraction() uint64 { return b.halves<<63 - b.less }

// stepTerms round after dividing magnitudes (§1.3). The nearest modes step up if the
// remainder is more than what it lacks of d, and the others if it is more than nothing.
type stepTerms struct {
	nearest uint64    // all ones in the nearest modes
	tie     uint64    // 1 if every tie goes up
	counts  [2]uint64 // by the result's sign bit: all ones, or 0 if it never goes up
}

// up returns 1 if the magnitude q + rem/d rounds up, and 0 if not.
func (t *rule) up(q, rem, d, sign uint64) (up uint64) {
	if t.step.nearest != 0 {
		return t.upToNearest(q, rem, d)
	}
	_, up = bits.Sub64(0, rem&t.step.counts[sign&1], 0)
	return up
}

func (t *rule) upToNearest(q, rem, d uint64) (up uint64) {
	_, up = bits.Sub64(d-rem, rem+(q&t.even|t.step.tie), 0)
	return up
}

// A floatBias rounds in doubles (§3.2). For a positive n/d, the result is the nearest
// integer, ties to even, to (n + slope·d + nudge)/d. For a negative one, flip is xored
// into that addend.
type floatBias struct {
	slope, nudge float64
	flip         uint64 // the sign bit, if the mode treats both signs alike
}

var floatBiases = [...]floatBias{
	roundUp:       {slope: 0.5, nudge: -0.5},
	roundTiesUp:   {nudge: 0.25},
	roundTiesDown: {nudge: -0.25},
	roundDown:     {slope: -0.5, nudge: 0.5},
}

// rootTerms round a root (§5.1). For x > 0 the result is up plus the largest u with
// u·(u − half) ≤ x − gap. That is u² ≤ x for the floor, (u − ½)² < x for the nearest, and
// u² < x for one less than the ceiling. If t is within ⅛ of √x, the nearest integer to
// t + lead is u or u + 1, and the inequality decides which.
//
// For x = 0 and a gap there is no such u. Routines estimate √⅛ in the place of √0, to within
// 2⁻⁹. The candidate is then 1 for the nearest and 0 for the others, and the same steps give 0.
type rootTerms struct {
	half, gap, up uint64
	lead          float64
}

var roots = [...]rootTerms{
	roundUp:       {gap: 1, up: 1},
	roundTiesUp:   {half: 1, gap: 1, lead: bounds.RootLead},
	roundTiesDown: {half: 1, gap: 1, lead: bounds.RootLead},
	roundDown:     {},
}
