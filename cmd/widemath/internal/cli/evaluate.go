package cli

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var (
	errNeedsScale = fmt.Errorf("%w: pass --scale to round it", kernel.ErrInexact)
	errTooLarge   = fmt.Errorf("%w: it or an operand needs more than 256 bits", kernel.ErrOverflow)
	errOutgrown   = errors.New("the result outgrew its type before its decimals ended")
)

// evaluate works out one result in the narrowest type that holds everything.
func (j *job) evaluate(x operands) (string, error) {
	failure := errTooLarge
	for _, f := range [...]func(*job, operands) (string, error){evaluateAs[wide.Int128], evaluateAs[wide.Int256], evaluateAs[wide.Uint256]} {
		switch result, err := f(j, x); {
		case err == errOutgrown:
			failure = errNeedsScale
		case !errors.Is(err, kernel.ErrOverflow):
			return result, err
		}
	}
	return "", failure
}

func evaluateAs[T fixed.Integer](j *job, x operands) (string, error) {
	if j.command == "round" && !j.exact { // this takes any number of decimals
		z, err := fixed.Parse[T](x[slotA], j.scale, j.mode)
		return z.String(), err
	}
	var v [slots]fixed.Decimal[T]
	for i, text := range x {
		var err error
		if v[i], err = parseOperand[T](text); err != nil {
			return "", err
		}
	}
	if !j.exact {
		z, err := apply(j.command, &v, j.scale, j.mode)
		return z.String(), err
	}
	natural := j.naturalScale(v[slotA].Scale(), v[slotB].Scale(), v[slotD].Scale())
	for to := natural; to <= fixed.MaxScale; to++ {
		z, err := apply(j.command, &v, to, kernel.Exact)
		if to > natural && errors.Is(err, kernel.ErrOverflow) {
			return "", errOutgrown
		}
		if !errors.Is(err, kernel.ErrInexact) {
			return z.String(), err
		}
	}
	return "", errNeedsScale
}

// naturalScale is the fewest decimals that an exact result is written with. It follows
// from the operands', so that 1.50 × 2 is 3.00 and 6 ÷ 2 is 3.
func (j *job) naturalScale(a, b, d fixed.Scale) fixed.Scale {
	if j.command == "sqrt" {
		return (a + 1) / 2
	}
	return min(max(a+b, d)-d, fixed.MaxScale)
}

// parseOperand keeps every decimal, but for zeros past the limit.
func parseOperand[T fixed.Integer](text string) (fixed.Decimal[T], error) {
	x, err := fixed.ParseExact[T](text)
	if errors.Is(err, kernel.ErrDomain) {
		if x, err = fixed.Parse[T](text, fixed.MaxScale, kernel.Exact); errors.Is(err, kernel.ErrInexact) {
			err = fmt.Errorf("a value has more than %d decimals: shorten it first with widemath round", fixed.MaxScale)
		}
	}
	return x, err
}

func apply[T fixed.Integer](command string, v *[slots]fixed.Decimal[T], to fixed.Scale, r kernel.Rounding) (fixed.Decimal[T], error) {
	a, b, d := v[slotA], v[slotB], v[slotD]
	switch command {
	case "sqrt":
		return a.Sqrt(to, r)
	case "div":
		return a.Div(d, to, r)
	case "mul", "round":
		return a.Mul(b, to, r)
	}
	if b.Scale() == d.Scale() && a.Scale() == to {
		return a.MulDiv(b, d, r)
	}
	if product, err := a.Mul(b, min(a.Scale()+b.Scale(), fixed.MaxScale), kernel.Exact); err == nil {
		return product.Div(d, to, r)
	}
	if d.IsZero() {
		return d, kernel.ErrDivideByZero
	}

	// No decimal holds the product. So write the quotient out to one digit more than is
	// kept, and a last one for whether any follow, and let Parse round that.
	n, div := bigUnits(a), bigUnits(d)
	n.Mul(n.Mul(n, bigUnits(b)), bigPow10(int(to+d.Scale())+1))
	sign := strings.Repeat("-", max(-n.Sign()*div.Sign(), 0))
	q, rem := n.QuoRem(n.Abs(n), div.Mul(div.Abs(div), bigPow10(int(a.Scale()+b.Scale()))), new(big.Int))
	return fixed.Parse[T](fmt.Sprintf("%s%v%de-%d", sign, q, rem.Sign(), to+2), to, r)
}

func bigUnits[T fixed.Integer](x fixed.Decimal[T]) *big.Int {
	if units, err := wide.Convert[wide.Int256](x.Units()); err == nil {
		return units.Big()
	}
	units, _ := wide.Convert[wide.Uint256](x.Units())
	return units.Big()
}

func bigPow10(k int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(k)), nil) }
