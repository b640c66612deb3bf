package kernel

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"
)

// Rounding says what to do with a result that is not an integer. The zero value
// is [Exact]. Any value but the eight below makes an operation fail with
// [ErrDomain].
type Rounding uint8

// The rounding modes, with what each makes of 2.5, 3.5, −2.5 and −2.4.
const (
	Exact    Rounding = iota // refuse with ErrInexact
	Trunc                    // toward zero:                  2, 3, −2, −2
	Floor                    // toward −∞:                    2, 3, −3, −3
	Ceil                     // toward +∞:                    3, 4, −2, −2
	Away                     // away from zero:               3, 4, −3, −3
	HalfUp                   // nearest, ties away from zero: 3, 4, −3, −2
	HalfDown                 // nearest, ties toward zero:    2, 3, −2, −2
	HalfEven                 // nearest, ties to even:        2, 4, −2, −2
)

var (
	modeNames = [...]string{"exact", "trunc", "floor", "ceil", "away", "half-up", "half-down", "half-even"}
	errMode   = fmt.Errorf("%w: unknown rounding mode", ErrDomain)
)

// ParseRounding returns the mode that text names, as [Rounding.String] spells
// it. Any other text is an [ErrDomain].
func ParseRounding(text string) (Rounding, error) {
	for r, name := range modeNames {
		if text == name {
			return Rounding(r), nil
		}
	}
	return 0, fmt.Errorf("%w %q (want one of %s)", errMode, text, strings.Join(modeNames[:], ", "))
}

// String returns "exact", "trunc", "floor", "ceil", "away", "half-up",
// "half-down" or "half-even".
func (r Rounding) String() string {
	if r > HalfEven {
		return "Rounding(" + strconv.Itoa(int(r)) + ")"
	}
	return modeNames[r]
}

// MarshalText returns the mode's name, or an [ErrDomain] if it has none.
func (r Rounding) MarshalText() ([]byte, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	return []byte(r.String()), nil
}

// UnmarshalText sets r as [ParseRounding] would. On an error r is unchanged.
func (r *Rounding) UnmarshalText(text []byte) error {
	mode, err := ParseRounding(string(text))
	if err == nil {
		*r = mode
	}
	return err
}

// Check returns an [ErrDomain] unless r is one of the eight modes.
func (r Rounding) Check() error {
	if r > HalfEven {
		return errMode
	}
	return nil
}

// A rule is a mode for one sign, as the terms of the formula in Limit.
type rule struct {
	less, even, shift uint8
	keep              int8
}

// With rem and d integers, 2·rem > d is rem > ⌊d/2⌋, and 2·rem ≥ d is
// rem > ⌊(d−1)/2⌋. Half-even takes the second when the quotient is odd.
var (
	never  = rule{less: 1, keep: -1}
	always = rule{}
	tieOut = rule{less: 1, shift: 1, keep: -1}
	tieIn  = rule{shift: 1, keep: -1}
	toEven = rule{even: 1, shift: 1, keep: -1}

	// rules holds each mode for a positive result, then for a negative one.
	rules = [8][2]rule{
		Exact:    {always, always},
		Trunc:    {never, never},
		Floor:    {never, always},
		Ceil:     {always, never},
		Away:     {always, always},
		HalfUp:   {tieOut, tieOut},
		HalfDown: {tieIn, tieIn},
		HalfEven: {toEven, toEven},
	}
)

// Limit is the rounding rule itself, for code that does its own division. When
// a magnitude divided by d > 0 gives the quotient q, the rounded magnitude is
// q+1 if the remainder exceeds the limit, and q if not; where the limit of
// [Exact] is exceeded the result is inexact. Only the low bit of q is read, and
// negative is the sign of the result.
//
// The limit of a mode that fails [Rounding.Check] means nothing.
func (r Rounding) Limit(q, d uint64, negative bool) uint64 {
	var sign uint64
	if negative {
		sign = 1
	}
	return r.limit(q, d, sign)
}

// limit is Limit with the sign in the low bit of a word.
func (r Rounding) limit(q, d, sign uint64) uint64 {
	t := &rules[r&7][sign&1]
	return (d - uint64(t.less) - q&uint64(t.even)) >> (t.shift & 63) & uint64(t.keep)
}

// carry returns 1 if the magnitude q + rem/d rounds up, and 0 if not. It has no
// branch, since that outcome is a coin toss on real data.
func (r Rounding) carry(q, rem, d, sign uint64) uint64 {
	_, up := bits.Sub64(r.limit(q, d, sign), rem, 0)
	return up
}

// finish returns q + up for an unsigned result.
func (r Rounding) finish(q, up uint64) (uint64, error) {
	if r == Exact && up != 0 {
		return 0, ErrInexact
	}
	if q+up < q {
		return 0, ErrOverflow
	}
	return q + up, nil
}

// finishInt returns ±(q + up), where sign is all ones for minus and 0 for plus.
func (r Rounding) finishInt(q, up, sign uint64) (int64, error) {
	most := 1<<63 - 1 - sign
	if q <= most {
		if r == Exact && up != 0 {
			return 0, ErrInexact
		}
		if q += up; q <= most {
			return int64(q ^ sign - sign), nil
		}
	}
	return 0, ErrOverflow
}

// magnitude returns |x|, which is 2⁶³ for the least int64.
func magnitude(x int64) uint64 {
	sign := x >> 63
	return uint64(x ^ sign - sign)
}
