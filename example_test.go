package widemath_test

import (
	"errors"
	"fmt"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Prices and sizes have 8 decimals. Their products need more than 64 bits.
func ExampleMulDiv() {
	prices := []int64{64_210_55000000, 64_210_56000000}
	sizes := []int64{1_50000000, -3}
	notionals := make([]int64, 2)
	err := widemath.MulDiv(notionals, prices, sizes, 1e8, kernel.HalfEven)
	fmt.Println(notionals, err)
	// Output: [9631582500000 -192632] <nil>
}

// A fee of 25 basis points, rounded up, in place.
func ExampleMulRatio() {
	type Cents uint64
	amounts := []Cents{1, 400, 123456}
	err := widemath.MulRatio(amounts, amounts, 25, 10_000, kernel.Ceil)
	fmt.Println(amounts, err)
	// Output: [1 1 309] <nil>
}

// What lies before the failure is finished, and the rest is untouched.
func ExampleIndexError() {
	x := []uint64{10, 20, 30}
	err := widemath.DivEach(x, x, 1, []uint64{5, 0, 5}, kernel.Exact)
	if failed, ok := errors.AsType[*widemath.IndexError](err); ok {
		fmt.Println(failed.Index, errors.Is(err, kernel.ErrDivideByZero), x)
	}
	// Output: 1 true [2 20 30]
}

func ExampleDot() {
	x := []int64{-1 << 63, -1 << 63}
	fmt.Println(widemath.Dot(x, x))
	// Output: 170141183460469231731687303715884105728 <nil>
}

// DECIMAL(38, 18) columns, whose product needs 256 bits before it is scaled back.
func ExampleMulDiv128() {
	prices := []wide.Int128{wide.MustParseInt128("1234500000000000000000")} // 1234.5
	sizes := []wide.Int128{wide.MustParseInt128("-2345500000000000000000")} // −2345.5
	one := wide.Int128From64(1e18)

	values := make([]wide.Int128, len(prices))
	err := widemath.MulDiv128(values, prices, sizes, one, kernel.HalfEven)
	fmt.Println(values, err)
	// Output: [-2895519750000000000000000] <nil>
}

func ExampleNarrow() {
	column := []wide.Int128{wide.Int128From64(-5), {Hi: 1}}
	words := make([]int64, len(column))
	err := widemath.Narrow(words, column)
	fmt.Println(words, err)
	// Output: [-5 0] element 1: result overflows its type
}
