package oracle

import (
	"math/big"
	"math/rand/v2"

	"github.com/widemath/widemath/kernel"
)

// A Source draws seeded inputs, leaning toward the ones that break arithmetic.
type Source struct{ pcg *rand.PCG }

// NewSource returns the Source of a seed. It draws the same on every platform.
func NewSource(seed uint64) Source { return Source{rand.NewPCG(seed, 0x77696465)} }

// Uint64 returns 64 uniform bits.
func (s Source) Uint64() uint64 { return s.pcg.Uint64() }

// N returns a number in [0, n).
func (s Source) N(n int) int { return int(s.Uint64() % uint64(n)) }

// Mode returns one of the eight rounding modes.
func (s Source) Mode() kernel.Rounding { return Modes[s.N(len(Modes))] }

// Bits returns a number of exactly n bits.
func (s Source) Bits(n int) *big.Int {
	if n <= 0 {
		return Int(0)
	}
	x := Int(1)
	for x.BitLen() < n {
		x.Lsh(x, 64).Or(x, Word(s.Uint64()))
	}
	return x.Rsh(x, uint(x.BitLen()-n))
}

// Near returns x, or a number within two of it.
func (s Source) Near(x *big.Int) *big.Int { return Add(x, Int(int64(s.N(5)-2))) }

// Value returns a value of t: half the time of a random length, and otherwise
// near a limit or a power of two or ten, or made of extreme words.
func (s Source) Value(t Type) *big.Int {
	var x *big.Int
	switch s.N(10) {
	case 0:
		return t.Wrap(s.Near([]*big.Int{t.Min(), Int(0)}[s.N(2)]))
	case 1:
		x = s.Near(Pow2(s.N(t.Bits)))
	case 2:
		x = Pow10(s.N(t.Bits*3/10 + 1))
	case 3, 4:
		x = Int(0)
		for range 1 + s.N((t.Bits+63)/64) {
			words := [...]uint64{0, 1, 1 << 63, 1<<63 - 1, 1<<64 - 1, 1<<64 - 2, 1<<52 - 1, s.Uint64()}
			x.Lsh(x, 64).Or(x, Word(words[s.N(len(words))]))
		}
	default:
		x = s.Bits(1 + s.N(t.Bits))
	}
	return s.signed(t, x)
}

// signed gives x a random sign if t has one.
func (s Source) signed(t Type, x *big.Int) *big.Int {
	if t.Signed && s.N(2) == 0 {
		x = Neg(x)
	}
	return t.Wrap(x)
}

// Factor returns a value a of t for which a·b/d is hard to get right: beside an
// integer, beside a tie, or beside a limit of t. Most such quotients fit t.
func (s Source) Factor(t Type, b, d *big.Int) *big.Int {
	b, d = new(big.Int).Abs(b), new(big.Int).Abs(d)
	if b.Sign() == 0 || d.Sign() == 0 {
		return s.Value(t)
	}
	most := new(big.Int).Quo(Mul(t.Max(), d), b)
	if !t.Holds(most) {
		most = t.Max()
	}
	a := new(big.Int).Mod(s.Bits(t.Bits+8), Add(most, Int(1)))
	switch s.N(16) {
	case 0:
		return s.signed(t, s.Near(most))
	case 1:
		return s.Value(t)
	case 2, 3, 4, 5:
		return s.signed(t, a.Rsh(a, uint(s.N(a.BitLen()+1))))
	case 6, 7:
		return s.signed(t, a)
	}
	// a·b ≡ rem (mod d) has a solution modulo d/g if g = gcd(b, d) divides rem.
	inverse := new(big.Int)
	g := new(big.Int).GCD(inverse, nil, b, d)
	period := new(big.Int).Quo(d, g)
	rem := Add(Mul(new(big.Int).Rsh(period, 1), Int(int64(s.N(2)))), Int(int64(s.N(4)%3-s.N(2))))
	shift := Sub(a, Mul(rem, inverse))
	return s.signed(t, Sub(a, shift.Mod(shift, period)))
}

// MulDiv returns three values of t that make a hard a·b/d.
func (s Source) MulDiv(t Type) (a, b, d *big.Int) {
	b, d = s.Value(t), s.Value(t)
	return s.Factor(t, b, d), b, d
}

// Square returns a value of t, often beside a square or the square of a tie.
func (s Source) Square(t Type) *big.Int {
	if s.N(4) == 0 {
		return s.Value(t)
	}
	root := new(big.Int).Sqrt(new(big.Int).Abs(s.Value(t)))
	return t.Wrap(s.Near(Mul(root, Add(root, Int(int64(s.N(2)))))))
}

// LongDivision returns three values of t for which the division in a·b/d meets a
// remainder just short of d. With b a power of the word, (d − k)·b/d is b − k·b/d,
// whose digits are nearly all ones. So one digit is estimated too high and needs
// the add-back, and the next starts from the same top words as d.
func (s Source) LongDivision(t Type) (a, b, d *big.Int) {
	d = s.Bits(t.Bits - 1 - s.N(t.Bits/2))
	b = Pow2(64*s.N(t.Bits/64) + s.N(2)*s.N(63))
	return s.signed(t, Sub(d, s.Bits(1+s.N(8)))), b, d
}
