package main

import "github.com/mmcloughlin/avo/reg"

// pairs are 128-bit elements with their low and high words in separate vectors. Unpacking
// stays within each 128 bits, which is cheap but shuffles the elements: with eight lanes their
// order is 0, 4, 1, 5, 2, 6, 3, 7. Packing them again restores it.
type pairs struct{ lo, hi vec }

// halvesOfPairs addresses the first and the second half of the elements in flight.
func (g *gen) halvesOfPairs(slice reg.Register) (first, second vec) {
	places := g.vectorsAt(element(slice), 2*g.width)
	for i := range g.width {
		first, second = append(first, places[2*i]), append(second, places[2*i+1])
	}
	return first, second
}

// loadPairs returns the elements in flight of a slice of 128-bit integers.
func (g *gen) loadPairs(slice reg.Register) pairs {
	first, second := g.halvesOfPairs(slice)
	first, second = g.copy(first), g.copy(second)
	return pairs{lo: g.do(g.VPUNPCKLQDQ, second, first), hi: g.do(g.VPUNPCKHQDQ, second, first)}
}

// loadWords returns just their low or their high words, by the instruction that unpacks those.
func (g *gen) loadWords(slice reg.Register, unpack inst) vec {
	first, second := g.halvesOfPairs(slice)
	return g.do(unpack, second, g.copy(first))
}

// packed returns the vectors to store.
func (g *gen) packed(x pairs) (all vec) {
	first, second := g.do(g.VPUNPCKLQDQ, x.hi, x.lo), g.do(g.VPUNPCKHQDQ, x.hi, x.lo)
	for i := range first {
		all = append(all, first[i], second[i])
	}
	return all
}

// limbs are magnitudes below 2¹⁰⁴. Only the low 52 bits of low count, and high has no others.
type limbs struct{ low, high vec }

// upperLimb returns bits 52 to 103 of x. If x has higher ones, they are lost.
func (g *gen) upperLimb(x pairs) vec {
	return g.lo52(g.shr(x.lo, limbBits), g.literal(1<<(64-limbBits)), x.hi)
}

// fromLimbs returns high·2⁵² + low, where both are signed words.
func (g *gen) fromLimbs(low, high vec) pairs {
	return pairs{
		lo: g.add(low, g.shl(high, limbBits)),
		hi: g.sar(g.add(high, g.sar(low, limbBits)), 64-limbBits),
	}
}
