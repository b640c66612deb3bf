package block

import (
	"math/bits"

	"github.com/widemath/widemath/wide"
)

// AddBy adds units[i] to sums[groups[i]], which wraps. It stops at a group that is out of
// range, and returns how many rows it added. sums may have any length.
func AddBy(sums []int64, groups []uint32, units []int64) int {
	units = units[:len(groups)]
	end := uint(len(sums))
	i := 0
	for ; i+4 <= len(groups); i += 4 { // a third quicker than one at a time
		g, x := groups[i:i+4:i+4], units[i:i+4:i+4]
		a, b, c, d := uint(g[0]), uint(g[1]), uint(g[2]), uint(g[3])
		if a >= end || b >= end || c >= end || d >= end {
			break
		}
		sums[a] += x[0]
		sums[b] += x[1]
		sums[c] += x[2]
		sums[d] += x[3]
	}
	for ; i < len(groups) && uint(groups[i]) < end; i++ {
		sums[groups[i]] += units[i]
	}
	return i
}

// AddBy256 is [AddBy] for wide units and totals. It also stops before an overflow.
func AddBy256(totals []wide.Int256, groups []uint32, units []wide.Int128) int {
	units = units[:len(groups)]
	for i, g := range groups {
		if uint(g) >= uint(len(totals)) {
			return i
		}
		total, x := &totals[g], units[i]
		sign := x.Hi >> 63
		w0, carry := bits.Add64(total.W0, x.Lo, 0)
		w1, carry := bits.Add64(total.W1, uint64(x.Hi), carry)
		w2, carry := bits.Add64(total.W2, uint64(sign), carry)
		w3, _ := bits.Add64(uint64(total.W3), uint64(sign), carry)
		if (int64(w3)^total.W3)&(int64(w3)^sign) < 0 { // the sum's sign differs from both terms'
			return i
		}
		total.W0, total.W1, total.W2, total.W3 = w0, w1, w2, int64(w3)
	}
	return len(groups)
}
