package widemath

import (
	"testing"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/check/oracle"
)

// A guard that is too loose shows only on an input just past it, and only if no neighbour in
// the same vectors breaks a guard first. So these tests build one element at a time from a
// chosen quotient and remainder, at the edges of the guards, and repeat it through every lane.

// edgeCall returns a call on one element.
func edgeCall(src oracle.Source, op *operation) call {
	t := op.in
	a, b, d := nearEdge(src, t), nearEdge(src, t), oracle.Int(1)
	switch op.family {
	case mulDivs:
		a, b, d = oneOf(src, aimsAt(t)...)(src, t)
	case squareRoots:
		a = hardSquare(src, t)
	case sums: // the sum is near an edge too
		if src.N(2) == 0 {
			a = src.Near(oracle.Sub(a, b))
		}
	}
	a, b, d = fitted(src, t, a), fitted(src, t, b), fitted(src, t, d)
	c := call{op: op, r: src.Mode(), m: b, div: d}
	c.push(a, b, d)
	return c
}

// inEveryLane checks a call on one element, repeated through whole bundles, single vectors and
// a tail. If the element fails, it is put last and at one more place among others that do not.
func inEveryLane(t *testing.T, src oracle.Source, c call) {
	lengths := []int{45}
	if c.op.in.Bits == 128 {
		lengths = append(lengths, fewToNarrow-3)
	}
	if c.rows[0].err == nil {
		for _, n := range lengths {
			c.repeated(n).checkEverywhere(t)
		}
		return
	}
	c.push(oracle.Int(0), oracle.Int(0), oracle.Int(1))
	failing, zeros := c.rows[0], c.with(c.rows[1:])
	for _, n := range lengths {
		mixed := zeros.repeated(n)
		mixed.rows[src.N(n)], mixed.rows[n-1] = failing, failing
		mixed.checkEverywhere(t)
	}
}

// inALongSlice checks a call's one element among zeros, on both sides of a chunk's end. The second
// tuning streams them.
func inALongSlice(t *testing.T, src oracle.Source, c call) {
	c.push(oracle.Int(0), oracle.Int(0), oracle.Int(1))
	edge, long := c.rows[0], c.with(c.rows[1:]).repeated(bounds.Chunk+300)
	for _, at := range []int{src.N(40), bounds.Chunk - 1, bounds.Chunk + src.N(300)} {
		long.rows[at] = edge
	}
	long.checkEverywhere(t)
}

func TestEdges(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		count := scaled(60)
		switch op.family {
		case mulDivs:
			count = scaled(600)
		case squareRoots:
			count = scaled(300)
		}
		for range count {
			inEveryLane(t, src, edgeCall(src, op))
		}
	})
}

func TestEdgesInLongSlices(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		for range scaled(1) {
			inALongSlice(t, src, edgeCall(src, op))
		}
	})
}
