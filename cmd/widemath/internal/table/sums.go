package table

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

// A runningSum adds up one column, to tell whether a row's figure is the sum of those above.
// It is only evidence, so it may wrap, and it leaves out numbers finer than sumScale.
type runningSum struct {
	now    subtotal
	starts []subtotal  // now, as it was wherever a group of rows may have begun
	latest wide.Int128 // the last term other than 0

	byScale [fixed.MaxScale + 1]wide.Int128 // lets add multiply once for each scale; all 0 between calls
}

// A subtotal is a sum in units of sumScale, and how many terms other than 0 it has.
type subtotal struct {
	sum   wide.Int128
	terms int
}

// At this scale sums wrap at 2¹²⁸/10²⁸, or 34 billion, so a near match by chance stays rare.
const sumScale = 28

var toSumScale = func() (powers [fixed.MaxScale + 1]wide.Int128) {
	for scale := range sumScale + 1 {
		powers[scale], _ = wide.Pow10[wide.Int128](sumScale - scale) // 10²⁸ fits
	}
	return powers
}()

func atSumScale(units wide.Int128, scale uint8) wide.Int128 {
	return units.WrappingMul(toSumScale[scale])
}

// add takes in some rows, a run of one scale at a time. Those that are not data hold 0.
func (s *runningSum) add(units []wide.Int128, scales []uint8) {
	terms, latest, seen := 0, 0, uint64(0) // with a bit for each scale
	for i := 0; i < len(units); {
		run, scale := wide.Int128{}, scales[i]
		for ; i < len(units) && scales[i] == scale; i++ {
			run = run.WrappingAdd(units[i])
			if !units[i].IsZero() {
				terms, latest = terms+1, i
			}
		}
		s.byScale[scale], seen = s.byScale[scale].WrappingAdd(run), seen|1<<scale
	}
	for ; seen != 0; seen &= seen - 1 {
		scale := uint8(bits.TrailingZeros64(seen))
		s.now.sum, s.byScale[scale] = s.now.sum.WrappingAdd(atSumScale(s.byScale[scale], scale)), wide.Int128{}
	}
	if terms > 0 {
		s.now.terms += terms
		s.latest = atSumScale(units[latest], scales[latest])
	}
}

// startGroup notes that a later total may count from here. The oldest and the newest
// starts are kept, which are those of the outer and the inner groups.
func (s *runningSum) startGroup() {
	const kept = 16
	if s.starts[len(s.starts)-1] != s.now {
		s.starts = append(s.starts, s.now)
	}
	if len(s.starts) > kept {
		s.starts = slices.Delete(s.starts, kept/2, kept/2+1)
	}
}

// A match is how well a figure agrees with the sum of a group of rows that ends above it.
type match int

const (
	noMatch  match = iota
	nearSum        // as a total would that was added up before its terms were rounded
	oneRow         // the group is one row, or its other rows cancel
	smallSum       // it has one or two digits, so it often agrees by chance
	roundSum       // it has those and then zeros
	preciseSum
)

// match compares a figure with each group or, above the first row, with the sum of those below.
func (s *runningSum) match(units wide.Int128, scale uint8, below wide.Int128) (best match) {
	const mostSlack = 100 // errors of rounding mostly cancel
	value := atSumScale(units, scale)
	for _, start := range s.starts {
		terms := s.now.terms - start.terms
		off := s.now.sum.WrappingSub(start.sum).WrappingSub(value)
		slack := atSumScale(wide.Int128From64(int64(min(terms/2, mostSlack))), scale)
		switch {
		case value.IsZero():
		case off.IsZero() && value == s.latest:
			best = max(best, oneRow)
		case off.IsZero() || s.now.terms == 0 && value == below:
			digits := units.Magnitude().String()
			if len(digits) <= 2 {
				return smallSum
			} else if len(strings.TrimRight(digits, "0")) <= 2 {
				return roundSum
			}
			return preciseSum
		case scale > 0 && !slack.Magnitude().Less(off.Magnitude()):
			best = max(best, nearSum)
		}
	}
	return best
}
