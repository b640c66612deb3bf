package verify

import (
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
