package oracle

import "math/big"

// Int returns x as a big integer.
func Int(x int64) *big.Int { return big.NewInt(x) }

// Word returns a signed or unsigned word as a big integer.
func Word[T ~int64 | ~uint64](x T) *big.Int {
	if x < 0 {
		return Int(int64(x))
	}
	return new(big.Int).SetUint64(uint64(x))
}

// ToWord returns the low 64 bits of x.
func ToWord[T ~int64 | ~uint64](x *big.Int) T { return T(U64.Wrap(x).Uint64()) }

// WordType returns the range of T.
func WordType[T ~int64 | ~uint64]() Type { return Type{64, ^T(0) < 0} }

// Add returns a + b.
func Add(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

// Sub returns a − b.
func Sub(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }

// Mul returns a·b.
func Mul(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

// Neg returns −a.
func Neg(a *big.Int) *big.Int { return new(big.Int).Neg(a) }

// Pow returns aⁿ for n ≥ 0.
func Pow(a *big.Int, n int) *big.Int { return new(big.Int).Exp(a, Int(int64(n)), nil) }

// Pow2 returns 2ⁿ.
func Pow2(n int) *big.Int { return new(big.Int).Lsh(Int(1), uint(n)) }

// Pow10 returns 10ⁿ.
func Pow10(n int) *big.Int { return Pow(Int(10), n) }
