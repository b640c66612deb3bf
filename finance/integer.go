package finance

import (
	"fmt"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

const (
	nano = 1_000_000_000
	bps  = 10_000
)

func domain(what string) error { return fmt.Errorf("%w: %s", kernel.ErrDomain, what) }

// whole returns x as a decimal, which has the arithmetic of every integer type.
func whole[T fixed.Integer](x T) fixed.Decimal[T] {
	d, _ := fixed.New(x, 0) // the scale is valid
	return d
}

// widen returns x in the type that holds every amount.
func widen[T Unsigned](x T) wide.Uint256 {
	z, _ := wide.Convert[wide.Uint256](x)
	return z
}

// narrow returns the outcome of a step on widened amounts as a T.
func narrow[T Unsigned](x wide.Uint256, err error) (T, error) {
	if err != nil {
		return *new(T), err
	}
	return wide.Convert[T](x)
}

// A formula keeps the first error of its steps, so that they read as one expression.
// A step that fails gives zero, and no later step can panic on that.
type formula[T any] struct{ err error }

func (f *formula[T]) do(x T, err error) T {
	f.fail(err)
	return x
}

// fail keeps err, which may be nil, unless an earlier step has failed.
func (f *formula[T]) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// result returns x, or zero and the error.
func (f *formula[T]) result(x T) (T, error) {
	if f.err != nil {
		return *new(T), f.err
	}
	return x, nil
}
