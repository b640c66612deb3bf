package widemath

import (
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/tally"
)

// A routine is given a range of elements, which may be empty. It finishes a prefix of the
// range, writes nothing beyond that, and returns where it stopped. It may stop at anything
// that it finds unusual, and must stop before any failure. So an operation that has no
// routine on some backend returns from, and the next tier does its work.
type routine func(from, to int) (stop int)

// A definition computes element i with package kernel or wide, or says why it cannot.
type definition func(i int) error

// A driver shares out the elements of one call among the three tiers (docs/methods.md,
// "Tiers"). It deals in indices alone.
type driver struct {
	vector  routine // stops at the end, or after a multiple of lanes
	scalar  routine
	checked definition

	lanes int // the elements in one vector
	head  int // the elements before the first vector
}

// Where the vector routine stops, the scalar one takes one vector's worth and hands back.
// If such stops are the rule, its runs grow, so that few vector attempts are wasted.
const (
	goodRun           = 4 // after this many vectors, a stop counts as an outlier
	growthAfterFew    = 2
	growthAfterNoWork = 16
)

// run does elements i to n−1, or returns the first that fails and the cause.
//
// Every scalar run after the head is a multiple of lanes, as is a chunk. So each vector call
// starts a multiple of lanes past the head, which keeps streaming stores aligned.
func (d *driver) run(i, n int) (int, error) {
	end := i + min(n-i, d.head)
	scalarRun := 0
	for {
		for i < end {
			stop := d.scalar(i, end)
			tally.Add(tally.Scalar, stop-i)
			i = stop
			if i == end {
				break
			}
			tally.Add(tally.Checked, 1)
			if err := d.checked(i); err != nil {
				return i, err
			}
			i++
		}
		if i == n {
			return n, nil
		}

		from, to := i, i+min(n-i, bounds.Chunk)
		i = d.vector(from, to)
		tally.Add(tally.Vector, i-from)
		switch {
		case i == to:
			scalarRun = 0
		case scalarRun == 0 || i-from >= goodRun*d.lanes:
			scalarRun = d.lanes
		case i > from:
			scalarRun = min(growthAfterFew*scalarRun, bounds.Chunk)
		default:
			scalarRun = min(growthAfterNoWork*scalarRun, bounds.Chunk)
		}
		end = i + min(n-i, scalarRun)
	}
}
