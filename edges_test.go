package widemath

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/check/oracle"
)

// A guard that is too loose shows only on an input just past it, and only if no neighbour in
// the same vectors breaks a guard first. So these tests build one element at a time from a
// chosen quotient and remainder, at the edges of the guards, and repeat it through every lane.

// edgeBits are the powers of two at which some routine's guard or choice of method changes.
// They are stated here again so that they stay put if a bound moves.
func edgeBits(t oracle.Type) []int {
	if t.Bits == 64 {
		return []int{0, 1, 13, 16, 32, 35, 36, 37, 49, 50, 51, 52, 53, 62, 63, 64}
	}
	return []int{0, 1, 36, 51, 52, 53, 63, 64, 65, 80, 98, 99, 100, 102, 103, 104, 105, 126, 127, 128}
}

// nearEdge returns a positive number near an edge: on it, a few off, or off by up to half.
// Some have all ones below the 53 bits of a double, or half of that, which rounds worst.
func nearEdge(src oracle.Source, t oracle.Type) *big.Int {
	edges := edgeBits(t)
	x := oracle.Pow2(edges[src.N(len(edges))])
	if src.N(12) == 0 {
		x = oracle.Word([]uint64{1<<64 - 1<<32, 1<<64 - 1<<33, 1<<64 - 1<<16, 1<<63 - 1<<16}[src.N(4)])
	}
	offset := src.Bits(src.N(x.BitLen()))
	switch src.N(5) {
	case 0:
		offset = oracle.Int(int64(src.N(3)))
	case 1:
		offset = src.Bits(src.N(18))
	}
	if src.N(2) == 0 {
		offset = oracle.Neg(offset)
	}
	x = oracle.Add(x, offset)
	if lost := x.BitLen() - 53; lost > 0 && src.N(4) == 0 {
		x.Rsh(x, uint(lost)).Lsh(x, uint(lost))
		x = oracle.Add(x, oracle.Sub(oracle.Pow2(lost-src.N(2)), oracle.Int(1)))
	}
	if x.Sign() <= 0 {
		return oracle.Int(1)
	}
	return x
}

// fitted returns x with a random sign if t has one, or the nearest value of t to that.
func fitted(src oracle.Source, t oracle.Type, x *big.Int) *big.Int {
	if t.Signed && src.N(2) == 0 {
		x = oracle.Neg(x)
	}
	return t.Clamp(x)
}

func quotient(a, b *big.Int) *big.Int { return new(big.Int).Quo(a, b) }

// edgeMulDiv returns positive operands whose divisor, quotient and one factor are near edges,
// and whose remainder is beside zero or a tie as far as that allows.
func edgeMulDiv(src oracle.Source, t oracle.Type) (a, b, d *big.Int) {
	q, b, d := nearEdge(src, t), t.Clamp(nearEdge(src, t)), t.Clamp(nearEdge(src, t))
	if src.N(4) == 0 {
		b = oracle.Int(1)
	}
	rem := src.Near([]*big.Int{oracle.Int(0), quotient(d, oracle.Int(2))}[src.N(2)])
	n := oracle.Add(oracle.Mul(q, d), rem)
	if least := quotient(n, t.Max()); b.Cmp(least) <= 0 && src.N(4) != 0 { // so that a fits
		b = t.Clamp(oracle.Add(least, oracle.Add(oracle.Int(1), src.Bits(src.N(least.BitLen()+1)))))
	}
	a = quotient(n, b)

	// Moving a by less than d gives any remainder, if b has an inverse. Otherwise q is kept.
	inverse := new(big.Int).ModInverse(b, d)
	if inverse != nil && src.N(3) != 0 {
		excess := oracle.Sub(a, oracle.Mul(rem, inverse))
		if moved := oracle.Sub(a, excess.Mod(excess, d)); moved.Sign() >= 0 {
			a = moved
		}
	}
	if src.N(4) == 0 {
		return b, a, d
	}
	return a, b, d
}

// edgeCall returns a call on one element.
func edgeCall(src oracle.Source, op *operation) call {
	t := op.in
	a, b, d := nearEdge(src, t), nearEdge(src, t), oracle.Int(1)
	switch op.family {
	case mulDivs:
		a, b, d = edgeMulDiv(src, t)
	case squareRoots: // beside a square, or the square of a tie
		root := new(big.Int).Sqrt(a)
		a = src.Near(oracle.Mul(root, oracle.Add(root, oracle.Int(int64(src.N(2))))))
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
// a tail. If the element fails, it is put last and in the first bundle of others that do not.
func inEveryLane(t *testing.T, c call) {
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
		mixed.rows[7], mixed.rows[n-1] = failing, failing
		mixed.checkEverywhere(t)
	}
}

func TestEdges(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		count := scaled(60)
		if op.family == mulDivs {
			count = scaled(500)
		}
		for range count {
			inEveryLane(t, edgeCall(src, op))
		}
	})
}

// The same elements among others, past the end of a chunk. The second tuning streams them.
func TestEdgesInLongSlices(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		for range scaled(1) {
			c := edgeCall(src, op)
			c.push(oracle.Int(0), oracle.Int(0), oracle.Int(1))
			edge, long := c.rows[0], c.with(c.rows[1:]).repeated(bounds.Chunk+300)
			for _, at := range []int{src.N(40), bounds.Chunk - 1, bounds.Chunk + src.N(300)} {
				long.rows[at] = edge
			}
			long.checkEverywhere(t)
		}
	})
}
