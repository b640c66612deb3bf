package limb

import (
	"math"

	"github.com/widemath/widemath/internal/block"
)

// Mul returns x·y, or reports false if that may be too long.
func (w *Work) Mul(x, y *Number) (z Number, ok bool) {
	if x.Bits+y.Bits > MostBits {
		return z, false
	}
	if x.constant {
		x, y = y, x
	}
	if x.constant { // as both are
		x = new(w.Select(x, x, w.arena.Mask()))
	}
	z = w.fresh(x.Bits + y.Bits)
	for k := range z.count() {
		for i := max(k-y.count()+1, 0); i <= min(k, x.count()-1); i++ {
			w.addProduct(w.first(x, i), y, k-i)
		}
		w.endSum(&z, k, k < x.count()+y.count()-1)
	}
	w.run(&z)
	return z, true
}

// Add returns x + sign·y for a sign of 1 or −1, or reports false if that may be too long.
func (w *Work) Add(x, y *Number, sign int64) (z Number, ok bool) {
	if max(x.Bits, y.Bits) >= MostBits {
		return z, false
	}
	z = w.fresh(max(x.Bits, y.Bits) + 1)
	for k := range z.count() {
		w.addLimb(x, k, 1)
		w.addLimb(y, k, sign)
		w.endSum(&z, k, false)
	}
	w.run(&z)
	return z, true
}

// Select returns x in the rows of first, and y in the others.
func (w *Work) Select(x, y *Number, first *block.Mask) Number {
	z := w.fresh(max(x.Bits, y.Bits))
	for k := range z.count() {
		w.block.Select(w.plane(&z, k), w.plane(x, k), w.plane(y, k), first)
	}
	words := func(x *Number) []int64 {
		floats := w.Floats(x)
		if x.shift() != z.shift() {
			scaled := block.Take[float64](w.arena, w.n)
			w.block.TimesFloats(scaled, floats, w.filled(math.Ldexp(1, x.shift()-z.shift())))
			floats = scaled
		}
		return block.As[int64](floats, w.n)
	}
	w.block.Select(words(&z), words(x), words(y), first)
	return z
}
