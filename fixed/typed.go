package fixed

import (
	"math"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// This file has what the generated Int64, Int128 and Uint256 call, in terms of units.

//go:generate go run ../tools/widegen

// Typed constrains a type parameter D, written D Typed[D], to [Int64], [Int128] and
// [Uint256] at any scale. Each of those is laid out in memory as its units.
type Typed[D any] interface {
	Scale() Scale
	is(D) // a pointer, or a struct that embeds one of the three, has this for another D
}

// unitsAt returns the units of x at another scale and width, rounded once.
func unitsAt[To, From Integer](x Decimal[From], to Scale, r kernel.Rounding) (To, error) {
	// Usually one of the two types holds both x and the result.
	if size[To]() >= size[From]() {
		widened, err := Convert[To](x)
		if err == nil {
			z, err := widened.Rescale(to, r)
			return z.units, err
		}
	} else {
		z, err := x.Rescale(to, r)
		if err == nil {
			return wide.Convert[To](z.units)
		}
	}
	if err := check(to, r); err != nil {
		return *new(To), err
	}
	abs, negative := split(x.units)
	z, err := round[To](truncated{abs: abs}.shift(int(to)-int(x.scale)), negative, to, r)
	return z.units, err
}

func absInt64(x int64) (int64, error) {
	if x == math.MinInt64 {
		return 0, kernel.ErrOverflow
	}
	return max(x, -x), nil
}

func quoRemInt64(x, y int64) (q, rem int64, err error) {
	switch {
	case y == 0:
		return 0, 0, kernel.ErrDivideByZero
	case y == -1 && x == math.MinInt64:
		return 0, 0, kernel.ErrOverflow
	}
	return x / y, x % y, nil
}

func remInt64(x, y int64) (int64, error) {
	if y == 0 {
		return 0, kernel.ErrDivideByZero
	}
	return x % y, nil // Go gives 0 for the least value and −1
}
