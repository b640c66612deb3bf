package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/wide"
)

type word interface{ int64 | uint64 }

// An element is what a slice operation takes.
type element interface{ word | widemath.Word128 }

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

func checkSlices128[T widemath.Word128](c *check, o reader[T]) {
	switch c.Op {
	case "muldiv":
		m, div := o.b(), o.c()
		in := [3]T{o.a(), m, div}
		inEveryLane(c, "MulRatio128", in, func(dst, a, _, _ []T) error { return widemath.MulRatio128(dst, a, m, div, c.r) })
		inEveryLane(c, "MulDiv128", in, func(dst, a, b, _ []T) error { return widemath.MulDiv128(dst, a, b, div, c.r) })
		inEveryLane(c, "MulDivEach128", in, func(dst, a, b, d []T) error { return widemath.MulDivEach128(dst, a, b, d, c.r) })
	case "sqrt":
		inEveryLane(c, "Sqrt128", [3]T{o.a()}, func(dst, a, _, _ []T) error { return widemath.Sqrt128(dst, a, c.r) })
	case "add":
		inEveryLane(c, "Add128", [3]T{o.a(), o.b()}, func(dst, a, b, _ []T) error { return widemath.Add128(dst, a, b) })
		for zeros := range 2 { // an even length, and an odd one
			inEveryLane(c, "Sum128", [3]T{o.a(), o.b()}, func(dst []T, a, b, _ []T) error {
				total, err := wide.Convert[T](widemath.Sum128(slices.Concat(make([]T, zeros), a, b)))
				return place(dst, a, b, total, err)
			})
		}
	case "sub":
		inEveryLane(c, "Sub128", [3]T{o.a(), o.b()}, func(dst, a, b, _ []T) error { return widemath.Sub128(dst, a, b) })
	}
}

// place puts a total in the lane whose operands are not zero, or in the first.
func place[R comparable, T element](dst []R, a, b []T, total R, err error) error {
	var zero T
	lane := 0
	for i := range a {
		if a[i] != zero || b[i] != zero {
			lane = i
		}
	}
	dst[lane] = total
	if err != nil {
		return &widemath.IndexError{Index: lane, Err: err}
	}
	return nil
}

// lanes covers the widest bundle of vectors, single vectors after it, and a tail.
const lanes = 32 + 16 + 3

// inEveryLane puts the operands at each position among elements whose result is 0.
func inEveryLane[R comparable, T element](c *check, way string, in [3]T, call func(dst []R, a, b, d []T) error) {
	var none T
	one, _ := wide.Convert[T](int64(1))
	dst, a, b, d := make([]R, lanes), make([]T, lanes), make([]T, lanes), slices.Repeat([]T{one}, lanes)
	var zero, judged R
	for i := range lanes {
		a[i], b[i], d[i] = in[0], in[1], in[2]
		err := call(dst, a, b, d)
		got := dst[i]
		if i == 0 || err != nil || got != judged || errorNames[c.Want] != nil {
			c.judge(fmt.Sprintf("%s in lane %d", way, i), fmt.Sprint(got), err)
		}
		a[i], b[i], d[i], dst[i], judged = none, none, one, zero, got
		if failed, ok := errors.AsType[*widemath.IndexError](err); ok && failed.Index != i || slices.ContainsFunc(dst, func(x R) bool { return x != zero }) {
			c.fail(fmt.Errorf("%s in lane %d disturbs another lane", way, i))
		}
	}
}
