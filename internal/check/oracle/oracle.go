// Package oracle computes expected values with math/big, straight from the
// definitions. It shares no arithmetic with the library: from kernel it takes
// only the names of modes and errors.
package oracle

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/widemath/widemath/kernel"
)

// Modes lists the eight rounding modes.
var Modes = []kernel.Rounding{
	kernel.Exact, kernel.Trunc, kernel.Floor, kernel.Ceil,
	kernel.Away, kernel.HalfUp, kernel.HalfDown, kernel.HalfEven,
}

// A Type is the range of one integer type.
type Type struct {
	Bits   int
	Signed bool
}

// The six integer types.
var (
	U64, I64   = Type{64, false}, Type{64, true}
	U128, I128 = Type{128, false}, Type{128, true}
	U256, I256 = Type{256, false}, Type{256, true}
	Types      = []Type{U64, I64, U128, I128, U256, I256}
)

// String returns the type's name in vector files.
func (t Type) String() string {
	if t.Signed {
		return fmt.Sprint("i", t.Bits)
	}
	return fmt.Sprint("u", t.Bits)
}

// Min returns the least value of t.
func (t Type) Min() *big.Int {
	if t.Signed {
		return Neg(Pow2(t.Bits - 1))
	}
	return Int(0)
}

// Max returns the greatest value of t.
func (t Type) Max() *big.Int { return Add(t.Min(), Sub(Pow2(t.Bits), Int(1))) }

// Holds reports whether x is a value of t.
func (t Type) Holds(x *big.Int) bool { return x.Cmp(t.Min()) >= 0 && x.Cmp(t.Max()) <= 0 }

// Wrap returns the value of t that equals x modulo 2^Bits.
func (t Type) Wrap(x *big.Int) *big.Int {
	return Add(new(big.Int).Mod(Sub(x, t.Min()), Pow2(t.Bits)), t.Min())
}

// A Result is a value or an error. Beside an error the value is zero.
type Result struct {
	Value *big.Int
	Err   error
}

// Fail returns the Result of an error.
func Fail(err error) Result { return Result{Int(0), err} }

// Is reports whether a value and an error are the expected ones.
func (r Result) Is(value *big.Int, err error) bool {
	return errors.Is(err, r.Err) && value.Cmp(r.Value) == 0
}

// String returns the error's text or the value.
func (r Result) String() string {
	if r.Err != nil {
		return r.Err.Error()
	}
	return r.Value.String()
}

// Fit returns x, or an overflow if t does not hold it.
func (t Type) Fit(x *big.Int) Result {
	if !t.Holds(x) {
		return Fail(kernel.ErrOverflow)
	}
	return Result{Value: x}
}

// Quo returns n/d, rounded by r.
func (t Type) Quo(n, d *big.Int, r kernel.Rounding) Result {
	switch {
	case r > kernel.HalfEven:
		return Fail(kernel.ErrDomain)
	case d.Sign() == 0:
		return Fail(kernel.ErrDivideByZero)
	case d.Sign() < 0:
		n, d = Neg(n), Neg(d)
	}
	floor, rem := new(big.Int).DivMod(n, d, new(big.Int))
	if rem.Sign() == 0 {
		return t.Fit(floor)
	}
	return t.between(floor, Add(rem, rem).Cmp(d), r)
}

// MulDiv returns a·b/d, rounded by r.
func (t Type) MulDiv(a, b, d *big.Int, r kernel.Rounding) Result { return t.Quo(Mul(a, b), d, r) }

// Sqrt returns √(n/d) for d > 0, rounded by r.
func (t Type) Sqrt(n, d *big.Int, r kernel.Rounding) Result {
	if r > kernel.HalfEven || n.Sign() < 0 {
		return Fail(kernel.ErrDomain)
	}
	floor := new(big.Int).Sqrt(new(big.Int).Quo(n, d))
	if Mul(Mul(floor, floor), d).Cmp(n) == 0 {
		return t.Fit(floor)
	}
	twiceMid := Add(Add(floor, floor), Int(1))
	return t.between(floor, Mul(n, Int(4)).Cmp(Mul(Mul(twiceMid, twiceMid), d)), r)
}

// between rounds a value strictly between floor and floor+1, which compares
// with their midpoint as half does with 0.
func (t Type) between(floor *big.Int, half int, r kernel.Rounding) Result {
	ceil := Add(floor, Int(1))
	inward, outward, even := floor, ceil, floor
	if floor.Sign() < 0 {
		inward, outward = ceil, floor
	}
	if floor.Bit(0) == 1 {
		even = ceil
	}
	switch {
	case r == kernel.Exact && t.Holds(inward):
		return Fail(kernel.ErrInexact)
	case r == kernel.Exact, r == kernel.Trunc:
		return t.Fit(inward)
	case r == kernel.Floor:
		return t.Fit(floor)
	case r == kernel.Ceil:
		return t.Fit(ceil)
	case r == kernel.Away:
		return t.Fit(outward)
	case half < 0:
		return t.Fit(floor)
	case half > 0:
		return t.Fit(ceil)
	case r == kernel.HalfUp:
		return t.Fit(outward)
	case r == kernel.HalfDown:
		return t.Fit(inward)
	}
	return t.Fit(even)
}

// Multiple returns x rounded by r to a multiple of step.
func (t Type) Multiple(x, step *big.Int, r kernel.Rounding) Result {
	step = new(big.Int).Abs(step)
	q := Type{2 * t.Bits, true}.Quo(x, step, r)
	if q.Err != nil {
		return q
	}
	return t.Fit(Mul(q.Value, step))
}

// QuoRem returns the truncated quotient n/d and its remainder, which fail together.
func (t Type) QuoRem(n, d *big.Int) (q, rem Result) {
	if q = t.Quo(n, d, kernel.Trunc); q.Err != nil {
		return q, q
	}
	return q, Result{Value: Sub(n, Mul(q.Value, d))}
}

// Rem returns the remainder of the truncated n/d, however large that quotient is.
func Rem(n, d *big.Int) Result {
	if d.Sign() == 0 {
		return Fail(kernel.ErrDivideByZero)
	}
	return Result{Value: new(big.Int).Rem(n, d)}
}

// Clamp returns the value of t nearest to x.
func (t Type) Clamp(x *big.Int) *big.Int {
	switch {
	case t.Holds(x):
		return x
	case x.Sign() < 0:
		return t.Min()
	}
	return t.Max()
}
