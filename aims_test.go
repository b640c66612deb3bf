package widemath

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/widemath/widemath/internal/check/oracle"
)

// Builders of single elements for edges_test.go. Each aims at one kind of fault, and ci/mutants
// shows that they hit.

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

func oneOf[T any](src oracle.Source, choices ...T) T { return choices[src.N(len(choices))] }

// justBelow returns a number of n bits that starts with up to six ones.
func justBelow(src oracle.Source, n int) *big.Int {
	return oracle.Sub(oracle.Pow2(n), src.Bits(max(1, n-1-src.N(6))))
}

// nudge returns how far to put a remainder from a place where the result changes. Most are tiny.
// Others are seen by only one limb or word of a remainder, or by only some of its estimates.
func nudge(src oracle.Source, size int) *big.Int {
	x := oracle.Int(oneOf[int64](src, 0, 0, 1, 1, 2))
	switch src.N(8) {
	case 0:
		x = src.Bits(src.N(size))
	case 1:
		bit := oneOf(src, 35, 49, 51, 52, 62, 62, 63, 64)
		if bit < size {
			x = oracle.Pow2(bit)
		}
	}
	return oneOf(src, x, oracle.Neg(x))
}

// hardRemainder returns a remainder at or near zero or a tie.
func hardRemainder(src oracle.Source, d *big.Int) *big.Int {
	rem := oracle.Add(oneOf(src, oracle.Int(0), quotient(d, oracle.Int(2))), nudge(src, d.BitLen()))
	return rem.Mod(rem, d)
}

// withRemainder lowers a by less than d, so that a·b leaves this remainder. If b has no inverse
// modulo d, or a is too small, it stays.
func withRemainder(a, b, d, rem *big.Int) *big.Int {
	inverse := new(big.Int).ModInverse(b, d)
	if inverse == nil {
		return a
	}
	excess := oracle.Sub(a, oracle.Mul(rem, inverse))
	moved := oracle.Sub(a, excess.Mod(excess, d))
	if moved.Sign() < 0 {
		return a
	}
	return moved
}

// coprimeTo lowers b until it has an inverse modulo d.
func coprimeTo(d, b *big.Int) *big.Int {
	for b.BitLen() > 1 && new(big.Int).GCD(nil, nil, b, d).BitLen() > 1 {
		b = oracle.Sub(b, oracle.Int(1))
	}
	return b
}

// An aim returns the magnitudes of a mul-div's operands.
type aim func(src oracle.Source, t oracle.Type) (a, b, d *big.Int)

// nearEdges aims at guards that are too loose. The divisor, the quotient and one factor are near
// edges, and the remainder is hard as far as that allows.
func nearEdges(src oracle.Source, t oracle.Type) (a, b, d *big.Int) {
	q, b, d := nearEdge(src, t), t.Clamp(nearEdge(src, t)), t.Clamp(nearEdge(src, t))
	if src.N(4) == 0 {
		b = oracle.Int(1)
	}
	rem := hardRemainder(src, d)
	n := oracle.Add(oracle.Mul(q, d), rem)
	least := quotient(n, t.Max())
	if b.Cmp(least) <= 0 && src.N(4) != 0 { // so that a fits
		b = t.Clamp(oracle.Add(least, oracle.Add(oracle.Int(1), src.Bits(src.N(least.BitLen()+1)))))
	}
	a = quotient(n, b)
	if src.N(3) != 0 {
		a = withRemainder(a, b, d, rem)
	}
	if src.N(4) == 0 {
		return b, a, d
	}
	return a, b, d
}

// atALimit aims at a last step that leaves a range. The quotient's floor is exactly the limit of
// a type or a method, or one less. Small divisors make ties and exact results common.
func atALimit(src oracle.Source, t oracle.Type) (a, b, d *big.Int) {
	top := t.Max().BitLen()
	limit := oneOf(src, top, top, 51, 64)
	if t.Bits == 128 {
		limit = oneOf(src, top, top, 64, 99, 104, 128)
	}
	q := oracle.Sub(oracle.Pow2(limit), oracle.Int(int64(src.N(2))))
	for range 8 {
		d = src.Bits(1 + src.N(oneOf(src, 5, min(limit, top)-3)))
		b = oracle.Add(oracle.Mul(d, oracle.Int(int64(1+max(0, limit-top)))), src.Bits(1+src.N(d.BitLen()+1)))
		a = oracle.Add(quotient(oracle.Sub(oracle.Mul(q, d), oracle.Int(1)), b), oracle.Int(1))
		if quotient(oracle.Mul(a, b), d).Cmp(q) == 0 {
			break
		}
	}
	return a, b, d
}

// A corner is the sizes in bits at which a method's estimates err most, or just past its guards.
type corner struct{ a, d, q int }

var corners = map[int][]corner{
	64: {
		{a: 51, d: 8, q: 51}, {a: 51, d: 30, q: 40}, {a: 51, d: 50, q: 51}, // in doubles
		{a: 51, d: 52, q: 50}, {a: 51, d: 55, q: 45}, {a: 20, d: 30, q: 44}, // and an operand too large for one
		{a: 64, d: 13, q: 52}, {a: 64, d: 17, q: 48}, {a: 64, d: 51, q: 13}, // plain division
		{a: 64, d: 36, q: 64}, {a: 64, d: 37, q: 64}, {a: 64, d: 50, q: 64}, {a: 64, d: 64, q: 64}, // coarse and fine
	},
	128: {
		{a: 103, d: 61, q: 99}, {a: 103, d: 66, q: 94}, {a: 103, d: 68, q: 99}, {a: 103, d: 50, q: 102}, {a: 103, d: 50, q: 103}, // in doubles
		{a: 104, d: 103, q: 104}, {a: 104, d: 104, q: 104}, {a: 104, d: 3, q: 105}, {a: 104, d: 54, q: 105}, // in limbs
		{a: 128, d: 64, q: 128}, {a: 128, d: 100, q: 128}, {a: 128, d: 128, q: 128}, // by reciprocals
	},
}

// inACorner aims at estimates that are too rough, and at corrections that are seldom needed. The
// operands fill a corner, and a·b/d is a hair from an integer or a tie.
func inACorner(src oracle.Source, t oracle.Type) (a, b, d *big.Int) {
	c, top := oneOf(src, corners[t.Bits]...), t.Max().BitLen()
	a, d = justBelow(src, min(c.a, top)), justBelow(src, min(c.d, top))
	if src.N(2) == 0 { // a divisor just above a power of two has the roughest reciprocal
		d = oracle.Sub(oracle.Mul(oracle.Int(3), oracle.Pow2(d.BitLen()-1)), d)
	}
	q := justBelow(src, c.q)
	if c.q == t.Bits {
		q = justBelow(src, top)
	}
	b = coprimeTo(d, t.Clamp(quotient(oracle.Mul(q, d), a)))
	if b.BitLen() <= 2 {
		b = oracle.Int(1)
	}
	return withRemainder(a, b, d, hardRemainder(src, d)), b, d
}

// ofChosenDigits aims at the corrections of long division. With b at or beside d, the quotient
// has the words of a, which are often extreme, and the remainder is zero or small.
func ofChosenDigits(src oracle.Source, t oracle.Type) (a, b, d *big.Int) {
	a = oracle.Int(0)
	for range wordsOf(t) {
		digit := oneOf(src, 0, 1, math.MaxUint64, src.Uint64(), src.Uint64(), src.Uint64())
		a = oracle.Add(a.Lsh(a, 64), oracle.Word(digit))
	}
	size := 8 + src.N(t.Max().BitLen()-8)
	d = oracle.Add(oracle.Pow2(size), src.Bits(size-src.N(8)))
	return a.And(a, t.Max()), oneOf(src, d, d, src.Near(d)), d
}

// besideAHalf aims at fractions that are too short to tell a tie. One factor is 1, and the divisor
// is within one of a power of two, or near 2⁶⁴.
func besideAHalf(src oracle.Source, t oracle.Type) (a, b, d *big.Int) {
	d = oracle.Add(oracle.Pow2(oneOf(src, 36, 52, 63, 63)), oracle.Int(int64(src.N(3)-1)))
	if src.N(4) == 0 {
		d = oracle.Sub(oracle.Pow2(64), src.Bits(1+src.N(34)))
	}
	d = t.Clamp(d)
	n := oracle.Add(quotient(d, oracle.Int(2)), oneOf(src, oracle.Int(1), nudge(src, 20)))
	if src.N(3) == 0 { // the least remainder that a signed number of d's size cannot hold
		n = oracle.Pow2(d.BitLen() - 1)
	}
	q := src.Bits(oneOf(src, 0, t.Max().BitLen()-d.BitLen()))
	n = oracle.Add(n, oracle.Mul(q, d))
	if src.N(2) == 0 {
		return oracle.Int(1), n, d
	}
	return n, oracle.Int(1), d
}

// roundedWorst aims at the margins of a coarse quotient. Of many words with a quotient at or near
// the type's limit, it takes those whose five roundings to doubles add up furthest.
func roundedWorst(src oracle.Source, t oracle.Type) (a, b, d *big.Int) {
	top := t.Max().BitLen()
	size := oneOf(src, 36, 38, 60, top-1)
	q := t.Max().Uint64() - oneOf(src, 0, src.Uint64()>>8)
	dFrom := oneOf[uint64](src, 1<<(size-1), 1<<size-1<<(size-5))
	bFrom := uint64(1) << oneOf(src, size, top-1)
	worst := -1.0
	for range 400 {
		y, z := bFrom+src.Uint64()%(bFrom/16), dFrom+src.Uint64()>>(69-size)
		hi, lo := bits.Mul64(q, z)
		x, _ := bits.Div64(hi, lo, y)
		x += 2 // so that the quotient is past q
		miss := math.Abs(estimateError(x, y, z))
		if miss > worst {
			worst, a, b, d = miss, oracle.Word(x), oracle.Word(y), oracle.Word(z)
		}
	}
	return a, b, d
}

// estimateError returns the relative error of a·b·(1/d) in doubles, before its last rounding.
func estimateError(a, b, d uint64) float64 {
	lost := func(x uint64) float64 { return float64(int64(x-2*uint64(float64(x)/2))) / float64(x) }
	x, y, z := float64(a), float64(b), float64(d)
	product := float64(x * y)
	return lost(a) + lost(b) - lost(d) + math.FMA(x, y, -product)/product + math.FMA(-1/z, z, 1)
}

// aimsAt returns the aims for a type, each as often as it is to be used.
func aimsAt(t oracle.Type) []aim {
	aims := []aim{nearEdges, nearEdges, nearEdges, inACorner, inACorner, inACorner, atALimit, ofChosenDigits}
	if t.Bits == 64 {
		return append(aims, besideAHalf, roundedWorst)
	}
	return aims
}

// hardSquare returns a number at or near a square, or the square of a tie. Some roots are within
// a few places of a double from the largest.
func hardSquare(src oracle.Source, t oracle.Type) *big.Int {
	x := nearEdge(src, t)
	if src.N(6) == 0 {
		x = oracle.Sub(t.Max(), src.Bits(t.Bits-52-src.N(5)))
	}
	root := new(big.Int).Sqrt(x)
	square := oracle.Mul(root, oracle.Add(root, oracle.Int(int64(src.N(2)))))
	return oracle.Add(square, nudge(src, root.BitLen()))
}
