package block

import (
	"math"

	"github.com/widemath/widemath/wide"
)

// A Summary describes some rows of a group. Count may include rows that the others leave
// to a [LongSummary].
type Summary struct{ Count, Sum, Least, Greatest int64 }

// A LongSummary describes rows of any width.
type LongSummary struct{ Sum, Least, Greatest wide.Int256 }

// The summaries of no rows. Least is above Greatest, so any row replaces both.
var (
	EmptySummary     = Summary{Least: math.MaxInt64, Greatest: math.MinInt64}
	EmptyLongSummary = LongSummary{Least: wide.Int256{W3: math.MinInt64}.Not(), Greatest: wide.Int256{W3: math.MinInt64}}
)

// Long returns s in 256 bits.
func (s *Summary) Long() LongSummary {
	if s.Least > s.Greatest {
		return EmptyLongSummary
	}
	return LongSummary{Sum: wide.Int256From64(s.Sum), Least: wide.Int256From64(s.Least), Greatest: wide.Int256From64(s.Greatest)}
}

// Short returns s in 64 bits with no count, or else an empty summary.
func (s *LongSummary) Short() (short Summary, fits bool) {
	sum, sumErr := wide.Convert[int64](s.Sum)
	least, leastErr := wide.Convert[int64](s.Least)
	greatest, greatestErr := wide.Convert[int64](s.Greatest)
	if sumErr != nil || leastErr != nil || greatestErr != nil {
		return EmptySummary, *s == EmptyLongSummary
	}
	return Summary{Sum: sum, Least: least, Greatest: greatest}, true
}

// Widen makes the range of s include that of other.
func (s *LongSummary) Widen(other *LongSummary) {
	if other.Least.Less(s.Least) {
		s.Least = other.Least
	}
	if s.Greatest.Less(other.Greatest) {
		s.Greatest = other.Greatest
	}
}
