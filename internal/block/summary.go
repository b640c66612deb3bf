package block

import (
	"math"
	"math/bits"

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

// Summarize adds some rows to their groups' summaries. It stops at a row whose group is out
// of range or whose sum would overflow. It takes the rows that it adds out of the set.
func Summarize(summaries []Summary, groups []uint32, units []int64, rows *Mask) {
	units = units[:len(groups)]
	for word, left := range rows {
		for ; left != 0; left &= left - 1 {
			i := 64*word + bits.TrailingZeros64(left)
			g, x := uint(groups[i]), units[i]
			if g >= uint(len(summaries)) {
				rows[word] = left
				return
			}
			s := &summaries[g]
			sum := s.Sum + x
			if (sum^x)&(sum^s.Sum) < 0 { // the sum's sign differs from both terms'
				rows[word] = left
				return
			}
			s.Count, s.Sum = s.Count+1, sum
			s.Least, s.Greatest = min(s.Least, x), max(s.Greatest, x)
		}
		rows[word] = 0
	}
}

// Summarize128 is [Summarize] for long summaries, none of whose sums can overflow. It counts
// the rows in the short ones.
func Summarize128(short []Summary, long []LongSummary, groups []uint32, units []int128, rows *Mask) {
	long, units = long[:len(short)], units[:len(groups)]
	for word, left := range rows {
		for ; left != 0; left &= left - 1 {
			i := 64*word + bits.TrailingZeros64(left)
			g, sign := uint(groups[i]), units[i].Hi>>63
			if g >= uint(len(short)) {
				rows[word] = left
				return
			}
			short[g].Count++
			s, x := &long[g], wide.Int256{W0: units[i].Lo, W1: uint64(units[i].Hi), W2: uint64(sign), W3: sign}
			s.Sum = s.Sum.WrappingAdd(x)
			if x.Less(s.Least) {
				s.Least = x
			}
			if s.Greatest.Less(x) {
				s.Greatest = x
			}
		}
		rows[word] = 0
	}
}
