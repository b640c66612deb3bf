package wide

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
)

var errNegativeRoot = fmt.Errorf("%w: root of a negative number", kernel.ErrDomain)

// Sqrt returns √x, rounded by r.
func (x Uint128) Sqrt(r kernel.Rounding) (Uint128, error) {
	s, err := kernel.SqrtWide(x.Hi, x.Lo, r)
	if err != nil && errors.Is(err, kernel.ErrOverflow) { // rounded up to 2⁶⁴
		return Uint128{Hi: 1}, nil
	}
	return Uint128{Lo: s}, err
}

// Sqrt returns √x, rounded by r.
func (x Uint256) Sqrt(r kernel.Rounding) (Uint256, error) {
	if x.W2|x.W3 == 0 || r.Check() != nil {
		s, err := x.low().Sqrt(r)
		return s.widen(), err
	}
	s, t := sqrt256(x)
	if r == kernel.Floor || r == kernel.Trunc {
		return s.widen(), nil
	}
	return s.widen().round(t, r)
}

// mulSqrt returns the truncated root of x·y, and its tail.
func (x Uint128) mulSqrt(y Uint128) (Uint128, tail.Tail) { return sqrt256(x.MulWide(y)) }

func (x Uint256) mulSqrt(y Uint256) (Uint256, tail.Tail) {
	hi, lo := x.MulWide(y)
	if hi.IsZero() {
		s, t := sqrt256(lo)
		return s.widen(), t
	}
	return sqrt512(hi, lo)
}

// Both roots below take one Newton step from the root of the upper half.
//
// Let B be the base of a quarter, and shift n by an even count to at least B⁴/4.
// With t = √n and a = B·⌊t/B⌋ ≥ B²/2, the step a + (n − a²)/2a equals
// t + (t − a)²/2a, which lies in [t, t+1). So its floor is ⌊t⌋ or one more, and
// stays so when capped at a + B − 1 and when shifted back. The lowest quarter of n
// is too small to move that floor.

func sqrt256(n Uint256) (Uint128, tail.Tail) {
	var s Uint128
	if n.W2|n.W3 == 0 {
		s.Lo, _ = kernel.SqrtWide(n.W1, n.W0, kernel.Floor)
	} else {
		m, half := n, uint(0)
		if m.W3 == 0 {
			m, half = Uint256{0, n.W0, n.W1, n.W2}, 32
		}
		k := uint(bits.LeadingZeros64(m.W3)) &^ 1
		upper, third := Uint128{shifted(m.W2, m.W1, k), shifted(m.W3, m.W2, k)}, shifted(m.W1, m.W0, k)
		a, _ := kernel.SqrtWide(upper.Hi, upper.Lo, kernel.Floor)
		hi, lo := bits.Mul64(a, a)
		rem, _ := upper.sub(Uint128{lo, hi})
		step := uint64(1<<64 - 1)
		if top := rem.Hi<<63 | rem.Lo>>1; top < a {
			step, _ = bits.Div64(top, rem.Lo<<63|third>>1, a)
		}
		half += k / 2
		s = Uint128{step, a}.unshift(half)
	}
	rem, _ := n.sub(s.MulWide(s))
	return s.rootOf(rem.low(), rem.W2)
}

// sqrt512 needs hi > 0.
func sqrt512(hi, lo Uint256) (Uint256, tail.Tail) {
	k := uint(256-hi.BitLen()) &^ 1
	upper, third := hi.WrappingLsh(k).Or(lo.Rsh(256-k)), lo.WrappingLsh(k).high()
	a, _ := sqrt256(upper)
	rem := upper.WrappingSub(a.MulWide(a))
	halved := join(rem.low(), third).Rsh(1)
	halved.W3 |= rem.W2 << 63
	step, _, _, ok := div128(halved, a)
	if !ok {
		step = Uint128{}.Not()
	}
	s := join(a, step).Rsh(k / 2)
	squareHi, squareLo := s.MulWide(s)
	rem, borrow := lo.sub(squareLo)
	return s.rootOf(rem, hi.W0-squareHi.W0-borrow)
}
