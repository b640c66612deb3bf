package widemath

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/kernel"
)

// withWideOperand returns n elements that fit 64 bits, and one more row whose a, b or d, as
// which is 0, 1 or 2, is a bit too wide. Its low word alone would give another answer.
func withWideOperand(src oracle.Source, op *operation, n, which int) (narrow call, wide *row) {
	c := workloads[128][0].call(src, op, kernel.HalfEven, n)
	operands := []*big.Int{src.Bits(44), src.Bits(36), src.Bits(36)}
	operands[which].SetBit(operands[which], 64, 1)
	c.push(operands[0], operands[1], operands[2])
	return c.with(c.rows[:n]), c.rows[n]
}

// eachNarrowing runs a subtest for each operation that narrows its blocks.
func eachNarrowing(t *testing.T, test func(t *testing.T, op *operation, src oracle.Source)) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		if op.in.Bits == 128 && op.rounds() {
			test(t, op, src)
		}
	})
}

// One wide operand stops a block at any place. The job's own tiers start there, so a streaming
// call has to find its alignment anew.
func TestBlockStopsAtAWideOperand(t *testing.T) {
	const n = blockSize + 60
	eachNarrowing(t, func(t *testing.T, op *operation, src oracle.Source) {
		for which, isSlice := range []bool{true, op.shape.hasB(), op.shape.hasD()} {
			if !isSlice {
				continue
			}
			for _, at := range []int{0, 1, 2, 3, 8, 21, blockSize - 1, blockSize, n - 1} {
				c, wide := withWideOperand(src, op, n, which)
				c.rows[at] = wide
				c.checkEverywhere(t)
			}
		}
	})
}

// After a stretch of wide values narrowing resumes, and later outliers cost one block each.
func TestBlocksResume(t *testing.T) {
	const n, stretch = 40 * blockSize, 3 * blockSize
	outliers := []int{10 * blockSize, 20*blockSize + 5, 30*blockSize + 77}
	eachNarrowing(t, func(t *testing.T, op *operation, src oracle.Source) {
		c, wide := withWideOperand(src, op, n, 0)
		for i := range stretch {
			c.rows[i] = wide
		}
		for _, at := range outliers {
			c.rows[at] = wide
		}
		// The stretch is covered by a run of one block and a longer one.
		want := n - (1+growthWhileWide+len(outliers))*blockSize
		for s := range everywhere {
			counts := c.counted(t, s, 0)
			if counts[tally.Narrowed] != want {
				t.Errorf("%v: tallies are %v, want %d narrowed", s, counts, want)
			}
		}
	})
}
