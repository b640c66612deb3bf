package column

import (
	"github.com/widemath/widemath"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// These loops have the signatures of the 128-bit slice kernels.

func each128(dst []wide.Int128, f func(int) (wide.Int128, error)) error {
	for i := range dst {
		x, err := f(i)
		if err != nil {
			return &widemath.IndexError{Index: i, Err: err}
		}
		dst[i] = x
	}
	return nil
}

func widemathMulRatio128(dst, a []wide.Int128, m, d wide.Int128, r kernel.Rounding) error {
	return each128(dst, func(i int) (wide.Int128, error) { return a[i].MulDiv(m, d, r) })
}

func widemathMulDiv128(dst, a, b []wide.Int128, d wide.Int128, r kernel.Rounding) error {
	return each128(dst, func(i int) (wide.Int128, error) { return a[i].MulDiv(b[i], d, r) })
}

func widemathMulDivEach128(dst, a, b, d []wide.Int128, r kernel.Rounding) error {
	return each128(dst, func(i int) (wide.Int128, error) { return a[i].MulDiv(b[i], d[i], r) })
}

func widemathAdd128(dst, a, b []wide.Int128) error {
	return each128(dst, func(i int) (wide.Int128, error) { return a[i].Add(b[i]) })
}

func widemathSub128(dst, a, b []wide.Int128) error {
	return each128(dst, func(i int) (wide.Int128, error) { return a[i].Sub(b[i]) })
}

func widemathSum128(a []wide.Int128) (sum wide.Int256) {
	for _, x := range a {
		sum = sum.WrappingAdd(extend(x))
	}
	return sum
}

func widemathWiden(dst []wide.Int128, a []int64) error {
	for i, x := range a {
		dst[i] = wide.Int128From64(x)
	}
	return nil
}
