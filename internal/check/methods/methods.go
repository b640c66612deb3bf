// Package methods names the arithmetic that the four types of package wide share, for code
// that checks them all alike.
package methods

import "github.com/widemath/widemath/kernel"

// Wide is that arithmetic.
type Wide[T any] interface {
	Add(T) (T, error)
	Sub(T) (T, error)
	Mul(T) (T, error)
	Div(T, kernel.Rounding) (T, error)
	QuoRem(T) (T, T, error)
	Rem(T) (T, error)
	MulDivRem(T, T) (T, T, error)
	MulDiv(T, T, kernel.Rounding) (T, error)
	Sqrt(kernel.Rounding) (T, error)
	MulSqrt(T, kernel.Rounding) (T, error)
	Neg() (T, error)
	Abs() (T, error)
	Pow(uint64) (T, error)
	Lsh(uint) (T, error)
	Rsh(uint) T
	WrappingLsh(uint) T
	WrappingAdd(T) T
	WrappingSub(T) T
	WrappingMul(T) T
	SaturatingAdd(T) T
	SaturatingSub(T) T
	SaturatingMul(T) T
	And(T) T
	Or(T) T
	Xor(T) T
	Not() T
	Min(T) T
	Max(T) T
	Cmp(T) int
	Less(T) bool
	BitLen() int
}

// Modular is what the unsigned types have besides.
type Modular[T any] interface {
	AddMod(y, m T) (T, error)
	MulMod(y, m T) (T, error)
}
