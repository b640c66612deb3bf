package kernel_test

import (
	"fmt"

	"github.com/widemath/widemath/kernel"
)

func ExampleMulDiv() {
	// Price 4261.48 times size 0.075183, both at eight decimals.
	fmt.Println(kernel.MulDiv(4261_48000000, 7518300, 1e8, kernel.Exact))
	fmt.Println(kernel.MulDiv(10, 1, 3, kernel.Exact))
	fmt.Println(kernel.MulDiv(10, 1, 3, kernel.Ceil))
	// Output:
	// 32039085084 <nil>
	// 0 result is not exact
	// 4 <nil>
}

func ExampleMulDivInt() {
	fmt.Println(kernel.MulDivInt(-5, 1, 2, kernel.HalfEven))
	fmt.Println(kernel.MulDivInt(-5, 1, 2, kernel.Floor))
	// Output:
	// -2 <nil>
	// -3 <nil>
}

func ExampleRatio() {
	fee, _ := kernel.NewRatio(25, 10_000) // 25 basis points
	fmt.Println(fee.Mul(1_000_001, kernel.Ceil))
	// Output: 2501 <nil>
}

func ExampleRoundToMultiple() {
	fmt.Println(kernel.RoundToMultiple(100_37, 25, kernel.Floor)) // a bid on a tick of 0.25
	// Output: 10025 <nil>
}

func ExampleSqrtWide() {
	hi, lo := kernel.MulWide(2e18, 1e18)
	fmt.Println(kernel.SqrtWide(hi, lo, kernel.HalfEven))
	// Output: 1414213562373095049 <nil>
}

func ExampleRounding_Limit() {
	q, rem := uint64(7/2), uint64(7%2)
	if rem > kernel.HalfEven.Limit(q, 2, false) {
		q++
	}
	fmt.Println(q)
	// Output: 4
}
