package oracle

import (
	"math/big"
	"regexp"

	"github.com/widemath/widemath/kernel"
)

// A Decimal is Units/10^Scale. The operations on decimals below return units.
type Decimal struct {
	Units *big.Int
	Scale int
}

// Rat returns the value of x.
func (x Decimal) Rat() *big.Rat { return new(big.Rat).SetFrac(x.Units, Pow10(x.Scale)) }

// String returns x with exactly Scale fraction digits.
func (x Decimal) String() string { return x.Rat().FloatString(x.Scale) }

// Decimal returns a decimal whose units are a Value of t, at any scale.
func (s Source) Decimal(t Type) Decimal { return Decimal{s.Value(t), s.Scale()} }

// Scale returns a scale up to the limit, and more often a small one.
func (s Source) Scale() int { return s.N(39) >> s.N(3) }

// Round returns x, rounded by r to a scale.
func (t Type) Round(x *big.Rat, scale int, r kernel.Rounding) Result {
	return t.MulDiv(x.Num(), Pow10(scale), x.Denom(), r)
}

// RoundRoot returns x·√radicand, for a radicand that is not negative, rounded by r to a scale.
func (t Type) RoundRoot(x, radicand *big.Rat, scale int, r kernel.Rounding) Result {
	n := Mul(Pow(Mul(x.Num(), Pow10(scale)), 2), radicand.Num())
	d := Mul(Pow(x.Denom(), 2), radicand.Denom())
	// The magnitude in halves is at least this, and less than one more. If it is not exactly
	// this, then half way to the next rounds as it does in every mode.
	halves := new(big.Int).Sqrt(new(big.Int).Quo(Mul(n, Int(4)), d))
	quarters := Add(halves, halves)
	if Mul(Pow(halves, 2), d).Cmp(Mul(n, Int(4))) != 0 {
		quarters.Add(quarters, Int(1))
	}
	return t.MulDiv(quarters, Int(int64(x.Sign())), Int(4), r)
}

// DecimalMul returns x·y.
func (t Type) DecimalMul(x, y Decimal, scale int, r kernel.Rounding) Result {
	return t.Round(new(big.Rat).Mul(x.Rat(), y.Rat()), scale, r)
}

// DecimalDiv returns x/y.
func (t Type) DecimalDiv(x, y Decimal, scale int, r kernel.Rounding) Result {
	return t.MulDiv(x.Units, Pow10(scale+y.Scale), Mul(y.Units, Pow10(x.Scale)), r)
}

// DecimalRem returns the remainder of the truncated x/y, at the larger of their scales.
func DecimalRem(x, y Decimal) Result {
	scale := max(x.Scale, y.Scale)
	return Rem(Mul(x.Units, Pow10(scale-x.Scale)), Mul(y.Units, Pow10(scale-y.Scale)))
}

// Significant returns x, rounded by r to so many digits.
func (t Type) Significant(x *big.Int, digits int, r kernel.Rounding) Result {
	if digits < 1 {
		return Fail(kernel.ErrDomain)
	}
	written := len(new(big.Int).Abs(x).String())
	return t.Multiple(x, Pow10(max(written-digits, 0)), r)
}

// DecimalSqrt returns √x.
func (t Type) DecimalSqrt(x Decimal, scale int, r kernel.Rounding) Result {
	return t.Sqrt(Mul(x.Units, Pow10(2*scale)), Pow10(x.Scale), r)
}

// DecimalPow returns xⁿ, from the whole power.
func (t Type) DecimalPow(x Decimal, n, scale int, r kernel.Rounding) Result {
	num, den := x.Units, Pow10(x.Scale)
	if n < 0 {
		num, den, n = den, num, -n
	}
	return t.MulDiv(Pow(num, n), Pow10(scale), Pow(den, n), r)
}

// precision is the number of fraction bits in Exp and Ln. It leaves hundreds to
// spare beyond any result and any cancellation.
const precision = 1600

// Exp returns eˣ, from the plain series.
func (t Type) Exp(x Decimal, scale int, r kernel.Rounding) Result {
	z, limit := x.Rat(), big.NewRat(200, 1) // at 200, every result is out of range or tiny
	if z.Abs(z).Cmp(limit) > 0 {
		z = limit
	}
	sum := Int(0)
	for k, term := int64(1), Pow2(precision); term.Sign() != 0; k++ {
		sum = Add(sum, term)
		term.Quo(Mul(term, z.Num()), Mul(z.Denom(), Int(k)))
	}
	if x.Units.Sign() < 0 {
		return t.MulDiv(Pow2(precision), Pow10(scale), sum, r)
	}
	return t.MulDiv(sum, Pow10(scale), Pow2(precision), r)
}

// Ln returns the natural logarithm of x.
func (t Type) Ln(x Decimal, scale int, r kernel.Rounding) Result {
	if x.Units.Sign() <= 0 {
		return Fail(kernel.ErrDomain)
	}
	return t.MulDiv(Sub(ln(x.Units), ln(Pow10(x.Scale))), Pow10(scale), Pow2(precision), r)
}

var ln2 = lnRatio(Int(2), Int(1))

func ln(x *big.Int) *big.Int {
	return Add(lnRatio(x, Pow2(x.BitLen())), Mul(ln2, Int(int64(x.BitLen()))))
}

// lnRatio returns ln(a/b) as 2·artanh((a − b)/(a + b)).
func lnRatio(a, b *big.Int) *big.Int {
	num, den, sum := Sub(a, b), Add(a, b), Int(0)
	power := new(big.Int).Quo(Mul(Pow2(precision+1), num), den)
	num, den = Mul(num, num), Mul(den, den)
	for k := int64(1); power.Sign() != 0; k += 2 {
		sum.Add(sum, new(big.Int).Quo(power, Int(k)))
		power.Quo(Mul(power, num), den)
	}
	return sum
}

var grammar = regexp.MustCompile(`^([+-]?)([0-9]*)\.?([0-9]*)(?:[eE]([+-]?[0-9]+))?$`)

// Read returns the digits of text and the power of ten that divides them, which may
// be negative. An exponent is capped where that can change no result.
func Read(text string) (x Decimal, ok bool) {
	m := grammar.FindStringSubmatch(text)
	if m == nil || m[2]+m[3] == "" {
		return x, false
	}
	x.Units, _ = new(big.Int).SetString(m[1]+m[2]+m[3], 10)
	x.Scale = len(m[3])
	if exponent, has := new(big.Int).SetString(m[4], 10); has {
		if most := Int(int64(len(text) + 200)); exponent.CmpAbs(most) > 0 {
			exponent = Mul(most, Int(int64(exponent.Sign())))
		}
		x.Scale -= int(exponent.Int64())
	}
	return x, true
}

// Parse returns the value of text.
func (t Type) Parse(text string, scale int, r kernel.Rounding) Result {
	x, ok := Read(text)
	switch {
	case !ok:
		return Fail(kernel.ErrSyntax)
	case r > kernel.HalfEven || scale > 38:
		return Fail(kernel.ErrDomain)
	case x.Units.Sign() < 0 && !t.Signed:
		return Fail(kernel.ErrOverflow)
	}
	return t.MulDiv(x.Units, Pow10(max(scale-x.Scale, 0)), Pow10(max(x.Scale-scale, 0)), r)
}
