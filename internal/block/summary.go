package block

import (
	"math"
	"math/bits"

	"github.com/widemath/widemath/wide"
)

// A Summary describes some rows of a group, if they and their sum fit 64 bits.
type Summary struct{ Count, Sum, Least, Greatest int64 }

// A Summary128 describes rows of 128 bits, and takes one cache line. Its sum has room for as
// many as Count has.
type Summary128 struct {
	Count           int64
	sum             [3]uint64
	least, greatest int128
}

// A Summary256 describes rows of any width. With none, only its Count and Sum have a meaning.
type Summary256 struct {
	Count                int64
	Sum, Least, Greatest wide.Int256
}

// The summaries of no rows. Any row replaces both of their extremes.
var (
	EmptySummary    = Summary{Least: math.MaxInt64, Greatest: math.MinInt64}
	EmptySummary128 = Summary128{least: int128{Hi: math.MinInt64}.Not(), greatest: int128{Hi: math.MinInt64}}
)

// Wide returns s in 256 bits.
func (s *Summary) Wide() Summary256 {
	return Summary256{Count: s.Count, Sum: wide.Int256From64(s.Sum), Least: wide.Int256From64(s.Least), Greatest: wide.Int256From64(s.Greatest)}
}

// Wide returns s in 256 bits.
func (s *Summary128) Wide() Summary256 {
	least, _ := wide.Convert[wide.Int256](s.least) // both fit
	greatest, _ := wide.Convert[wide.Int256](s.greatest)
	sum := wide.Int256{W0: s.sum[0], W1: s.sum[1], W2: s.sum[2], W3: int64(s.sum[2]) >> 63}
	return Summary256{Count: s.Count, Sum: sum, Least: least, Greatest: greatest}
}

// Include adds the rows of other to s. The sum wraps.
func (s *Summary256) Include(other *Summary256) {
	if other.Count == 0 {
		return
	}
	if s.Count == 0 || other.Least.Less(s.Least) {
		s.Least = other.Least
	}
	if s.Count == 0 || s.Greatest.Less(other.Greatest) {
		s.Greatest = other.Greatest
	}
	s.Count += other.Count
	s.Sum = s.Sum.WrappingAdd(other.Sum)
}

// Summarize adds units[i] to the summary of groups[i]. It stops at a group that is out of range
// or whose sum would overflow, and returns how many rows it added.
func Summarize(summaries []Summary, groups []uint32, units []int64) int {
	units = units[:len(groups)]
	for i, g := range groups {
		if uint(g) >= uint(len(summaries)) {
			return i
		}
		s, x := &summaries[g], units[i]
		sum := s.Sum + x
		if (sum^x)&(sum^s.Sum) < 0 { // the sum's sign differs from both terms'
			return i
		}
		s.Sum = sum
		s.Count++
		// A group soon has few new extremes, so these branches are well predicted.
		if x < s.Least {
			s.Least = x
		}
		if x > s.Greatest {
			s.Greatest = x
		}
	}
	return len(groups)
}

// Summarize128 is [Summarize] for rows of 128 bits, whose sums cannot overflow.
func Summarize128(summaries []Summary128, groups []uint32, units []int128) int {
	units = units[:len(groups)]
	for i, g := range groups {
		if uint(g) >= uint(len(summaries)) {
			return i
		}
		s, x := &summaries[g], units[i]
		low, carry := bits.Add64(s.sum[0], x.Lo, 0)
		middle, carry := bits.Add64(s.sum[1], uint64(x.Hi), carry)
		high, _ := bits.Add64(s.sum[2], uint64(x.Hi>>63), carry)
		s.sum[0], s.sum[1], s.sum[2] = low, middle, high
		s.Count++
		if below(x, s.least) {
			s.least = x
		}
		if below(s.greatest, x) {
			s.greatest = x
		}
	}
	return len(groups)
}

func below(x, y int128) bool {
	const top = 1 << 63 // flipping it turns signed order into unsigned
	_, borrow := bits.Sub64(x.Lo, y.Lo, 0)
	_, borrow = bits.Sub64(uint64(x.Hi)^top, uint64(y.Hi)^top, borrow)
	return borrow != 0
}
