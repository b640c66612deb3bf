package fixed

import (
	"errors"
	"fmt"

	"github.com/widemath/widemath/internal/inline"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Integer is the type of a decimal's units.
type Integer interface{ wide.Integer }

// Scale is a number of fraction digits. One above [MaxScale] is a [kernel.ErrDomain].
type Scale uint8

// Common scales, and the limit.
const (
	BPS      Scale = 4  // basis points
	PPM      Scale = 6  // parts per million
	Nano     Scale = 9  // billionths
	WAD      Scale = 18 // most tokens
	RAY      Scale = 27 // on-chain rates and indices
	MaxScale Scale = 38
)

// A Decimal is units·10^−scale, for a scale that is known only at run time. Where it is
// known in advance, [Int64], [Int128] and [Uint256] are quicker and simpler to use.
//
// The zero value is 0 at scale 0. [Decimal.Add] and [Decimal.Sub] refuse unequal scales,
// so start a total with [New], or use [Decimal.AddAligned]. == compares units and scale,
// so that 1.0 != 1.00: compare with [Decimal.Equal], and key a map by [Decimal.Trim].
type Decimal[T Integer] struct {
	units T
	scale Scale // at most MaxScale
}

// ErrScaleMismatch reports operands that must share a scale and do not. The error
// that wraps it names both.
var ErrScaleMismatch = errors.New("scales differ")

var errScale = fmt.Errorf("%w: scale above %d", kernel.ErrDomain, MaxScale)

type mismatch struct{ x, y Scale }

func (e *mismatch) Error() string { return fmt.Sprintf("%v: %d and %d", ErrScaleMismatch, e.x, e.y) }
func (e *mismatch) Unwrap() error { return ErrScaleMismatch }

// mismatches holds every such error, so that none is allocated.
var mismatches = func() (all [MaxScale + 1][MaxScale + 1]mismatch) {
	for x := range MaxScale + 1 {
		for y := range MaxScale + 1 {
			all[x][y] = mismatch{x, y}
		}
	}
	return all
}()

// check refuses a scale or a mode that does not exist.
func check(s Scale, r kernel.Rounding) error {
	if s > MaxScale {
		return errScale
	}
	return r.Check()
}

// New returns units·10^−s.
func New[T Integer](units T, s Scale) (Decimal[T], error) {
	if s > MaxScale {
		return Decimal[T]{}, errScale
	}
	return Decimal[T]{units, s}, nil
}

// Convert returns x at the same scale with units of another type, or
// [kernel.ErrOverflow] if that does not hold them.
func Convert[To, From Integer](x Decimal[From]) (Decimal[To], error) {
	units, err := wide.Convert[To](x.units)
	return result(units, x.scale, err)
}

func result[T Integer](units T, s Scale, err error) (Decimal[T], error) {
	if err != nil {
		return Decimal[T]{}, err
	}
	return Decimal[T]{units, s}, nil
}

// Units returns x·10^scale.
func (x Decimal[T]) Units() T { return x.units }

// Scale returns the number of fraction digits.
func (x Decimal[T]) Scale() Scale { return x.scale }

// IsZero reports whether x is 0, at any scale.
func (x Decimal[T]) IsZero() bool { return x.units == *new(T) }

// Sign returns −1, 0 or +1.
func (x Decimal[T]) Sign() int {
	return inline.Value(func() int {
		switch {
		case size[T]() == 8 && is[int64, T]():
			return cmpInt64(as[int64](x.units), 0)
		case size[T]() == 16 && is[wide.Int128, T]():
			return as[wide.Int128](x.units).Sign()
		}
		return compare(x.units, *new(T))
	})
}

// Cmp returns −1, 0 or +1 as x is less than, equal to or greater than y, at any scales.
func (x Decimal[T]) Cmp(y Decimal[T]) int {
	return inline.Value(func() int {
		switch {
		case x.scale != y.scale:
			return x.cmpAligned(y)
		case size[T]() == 8 && is[int64, T](): // the commonest type is spared a call
			return cmpInt64(as[int64](x.units), as[int64](y.units))
		}
		return compare(x.units, y.units)
	})
}

// cmpAligned is Cmp for unequal scales.
func (x Decimal[T]) cmpAligned(y Decimal[T]) int {
	if x.scale > y.scale {
		return -y.cmpAligned(x)
	}
	finer, err := x.Rescale(y.scale, kernel.Exact)
	if err != nil { // x lies beyond every value at y's scale
		return x.Sign()
	}
	return compare(finer.units, y.units)
}

// Less reports whether x < y, at any scales.
func (x Decimal[T]) Less(y Decimal[T]) bool {
	return inline.Value(func() bool {
		switch {
		case x.scale != y.scale:
			return x.cmpAligned(y) < 0
		case size[T]() == 8 && is[int64, T]():
			return as[int64](x.units) < as[int64](y.units)
		}
		return compare(x.units, y.units) < 0
	})
}

// Equal reports whether x and y have one value, at any scales: unlike ==, it holds for
// 1.5 and 1.50.
func (x Decimal[T]) Equal(y Decimal[T]) bool { return x.Cmp(y) == 0 }

// Min returns the lesser of x and y with its own scale, and x if they are equal.
func (x Decimal[T]) Min(y Decimal[T]) Decimal[T] {
	return inline.Outer(func() Decimal[T] {
		switch {
		case size[T]() == 8 && is[int64, T]() && x.scale == y.scale: // no branch on a coin toss
			x.units = as[T](min(as[int64](x.units), as[int64](y.units)))
		case y.Less(x):
			x = y
		}
		return x
	})
}

// Max returns the greater of x and y with its own scale, and x if they are equal.
func (x Decimal[T]) Max(y Decimal[T]) Decimal[T] {
	return inline.Outer(func() Decimal[T] {
		switch {
		case size[T]() == 8 && is[int64, T]() && x.scale == y.scale: // no branch on a coin toss
			x.units = as[T](max(as[int64](x.units), as[int64](y.units)))
		case x.Less(y):
			x = y
		}
		return x
	})
}
