package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func checkUint64(c *check, o reader[uint64]) {
	is := integer[uint64](c, "kernel")
	switch c.Op {
	case "muldiv":
		hi, lo := kernel.MulWide(o.a(), o.b())
		ratio, _ := kernel.NewRatio(o.b(), o.c()) // a failed Ratio reports its zero divisor again
		is(kernel.MulDiv(o.a(), o.b(), o.c(), c.r))
		is(kernel.DivWide(hi, lo, o.c(), c.r))
		is(ratio.Mul(o.a(), c.r))
	case "mulrem":
		_, rem, err := kernel.MulDivRem(o.a(), o.b(), o.c())
		is(rem, err)
	case "rem":
		_, rem, err := kernel.MulDivRem(o.a(), 1, o.b())
		is(rem, err)
	case "sqrt":
		is(kernel.Sqrt(o.a(), c.r))
	case "mulsqrt":
		hi, lo := kernel.MulWide(o.a(), o.b())
		is(kernel.SqrtWide(hi, lo, c.r))
	case "add":
		is(kernel.Add(o.a(), o.b()))
	case "sub":
		is(kernel.Sub(o.a(), o.b()))
	case "mul":
		is(kernel.Mul(o.a(), o.b()))
	case "multiple":
		is(kernel.RoundToMultiple(o.a(), o.b(), c.r))
	case "mulwide":
		hi, lo := kernel.MulWide(o.a(), o.b())
		integer[wide.Uint128](c, "kernel")(wide.Uint128{Lo: lo, Hi: hi}, nil)
		inEveryLane(c, "MulWide", [3]uint64{o.a(), o.b()}, func(dst []wide.Uint128, a, b, _ []uint64) error { return widemath.MulWide(dst, a, b) })
	}
	checkSlices(c, o)
}

func checkInt64(c *check, o reader[int64]) {
	is := integer[int64](c, "kernel")
	// The remainders and the root of a product are had by way of 128 bits.
	x := func() wide.Int128 { return wide.Int128From64(o.a()) }
	narrow := func(q, result wide.Int128, err error) {
		if err == nil {
			_, err = wide.Convert[int64](q)
		}
		integer[wide.Int128](c, "wide")(result, err)
	}
	switch c.Op {
	case "muldiv":
		ratio, _ := kernel.NewRatioInt(o.b(), o.c())
		is(kernel.MulDivInt(o.a(), o.b(), o.c(), c.r))
		is(ratio.Mul(o.a(), c.r))
	case "mulrem":
		narrow(x().MulDivRem(wide.Int128From64(o.b()), wide.Int128From64(o.c())))
	case "rem":
		narrow(x().QuoRem(wide.Int128From64(o.b())))
	case "mulsqrt":
		root, err := x().MulSqrt(wide.Int128From64(o.b()), c.r)
		narrow(root, root, err)
	case "add":
		is(kernel.AddInt(o.a(), o.b()))
	case "sub":
		is(kernel.SubInt(o.a(), o.b()))
	case "mul":
		is(kernel.MulInt(o.a(), o.b()))
	case "multiple":
		is(kernel.RoundToMultipleInt(o.a(), o.b(), c.r))
	case "mulwide":
		hi, lo := kernel.MulWideInt(o.a(), o.b())
		integer[wide.Int128](c, "kernel")(wide.Int128{Lo: lo, Hi: hi}, nil)
		inEveryLane(c, "MulWideInt", [3]int64{o.a(), o.b()}, func(dst []wide.Int128, a, b, _ []int64) error { return widemath.MulWideInt(dst, a, b) })
	}
	checkSlices(c, o)
}

type word interface{ int64 | uint64 }

func checkSlices[T word](c *check, o reader[T]) {
	switch c.Op {
	case "muldiv":
		m, div := o.b(), o.c()
		in := [3]T{o.a(), m, div}
		inEveryLane(c, "MulRatio", in, func(dst, a, _, _ []T) error { return widemath.MulRatio(dst, a, m, div, c.r) })
		inEveryLane(c, "MulDiv", in, func(dst, a, b, _ []T) error { return widemath.MulDiv(dst, a, b, div, c.r) })
		inEveryLane(c, "DivEach", in, func(dst, a, _, d []T) error { return widemath.DivEach(dst, a, m, d, c.r) })
		inEveryLane(c, "MulDivEach", in, func(dst, a, b, d []T) error { return widemath.MulDivEach(dst, a, b, d, c.r) })
	case "sqrt":
		inEveryLane(c, "Sqrt", [3]T{o.a()}, func(dst, a, _, _ []T) error { return widemath.Sqrt(dst, a, c.r) })
	case "add":
		inEveryLane(c, "Add", [3]T{o.a(), o.b()}, func(dst, a, b, _ []T) error { return widemath.Add(dst, a, b) })
		inEveryLane(c, "Sum", [3]T{o.a(), o.b()}, func(dst []T, a, b, _ []T) (err error) {
			total, err := wide.Convert[T](widemath.Sum(slices.Concat(a, b)))
			return place(dst, a, b, total, err)
		})
	case "sub":
		inEveryLane(c, "Sub", [3]T{o.a(), o.b()}, func(dst, a, b, _ []T) error { return widemath.Sub(dst, a, b) })
	case "mulwide":
		inEveryLane(c, "Dot", [3]T{o.a(), o.b()}, func(dst []wide.Int256, a, b, _ []T) error {
			total, err := widemath.Dot(a, b)
			return place(dst, a, b, total, err)
		})
	}
}

// place puts a total in the lane whose operands are not zero, or in the first.
func place[R comparable, T word](dst []R, a, b []T, total R, err error) error {
	lane := 0
	for i := range a {
		if a[i]|b[i] != 0 {
			lane = i
		}
	}
	if dst[lane] = total; err != nil {
		return &widemath.IndexError{Index: lane, Err: err}
	}
	return nil
}

// lanes covers the widest bundle of vectors, single vectors after it, and a tail.
const lanes = 32 + 16 + 3

// inEveryLane puts the operands at each position among elements whose result is 0.
func inEveryLane[R comparable, T word](c *check, way string, in [3]T, call func(dst []R, a, b, d []T) error) {
	dst, a, b, d := make([]R, lanes), make([]T, lanes), make([]T, lanes), slices.Repeat([]T{1}, lanes)
	var zero, judged R
	for i := range lanes {
		a[i], b[i], d[i] = in[0], in[1], in[2]
		err := call(dst, a, b, d)
		got := dst[i]
		if i == 0 || err != nil || got != judged || errorNames[c.Want] != nil {
			c.judge(fmt.Sprintf("%s in lane %d", way, i), fmt.Sprint(got), err)
		}
		a[i], b[i], d[i], dst[i], judged = 0, 0, 1, zero, got
		if failed, ok := errors.AsType[*widemath.IndexError](err); ok && failed.Index != i || slices.ContainsFunc(dst, func(x R) bool { return x != zero }) {
			c.fail(fmt.Errorf("%s in lane %d disturbs another lane", way, i))
		}
	}
}
