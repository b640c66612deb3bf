package fixed_test

import (
	"encoding/json"
	"fmt"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func ExampleParse() {
	fmt.Println(fixed.Parse[int64]("4.5e+02", 2, kernel.Exact))
	fmt.Println(fixed.Parse[int64]("0.125", 2, kernel.HalfEven))
	fmt.Println(fixed.Parse[int64]("0.125", 2, kernel.Exact))
	// Output:
	// 450.00 <nil>
	// 0.12 <nil>
	// 0 parsing "0.125": result is not exact
}

// The product is rounded once. A system that truncates its operands first gets
// another answer, which Rescale reproduces.
func ExampleDecimal_Mul() {
	x, y := fixed.MustParse[int64]("1.234"), fixed.MustParse[int64]("5.6")
	fmt.Println(x.Mul(y, 2, kernel.HalfUp))

	x, _ = x.Rescale(2, kernel.Trunc)
	fmt.Println(x.Mul(y, 2, kernel.HalfUp))
	// Output:
	// 6.91 <nil>
	// 6.89 <nil>
}

func ExampleDecimal_Add() {
	usdc, eth := fixed.MustParse[wide.Uint256]("1.000000"), fixed.MustParse[wide.Uint256]("1e-18")
	_, err := usdc.Add(eth)
	fmt.Println(err)
	// Output: scales differ: 6 and 18
}

func ExampleDecimal_RoundToMultiple() {
	price, tick := fixed.MustParse[int64]("101.3749"), fixed.MustParse[int64]("0.25")
	fmt.Println(price.RoundToMultiple(tick, kernel.Floor))
	// Output: 101.2500 <nil>
}

// A year of interest, compounded each second.
func ExampleDecimal_Pow() {
	fmt.Println(fixed.MustParse[wide.Uint128]("1.000000001").Pow(31_536_000, fixed.RAY, kernel.Floor))
	// Output: 1.032038528297639106730113880 <nil>
}

func ExampleDecimal_Exp() {
	fmt.Println(fixed.MustParse[wide.Int128]("1").Exp(fixed.RAY, kernel.HalfEven))
	// Output: 2.718281828459045235360287471 <nil>
}

func ExampleDecimal_UnmarshalJSON() {
	var order struct{ Price, Size fixed.Decimal[int64] }
	err := json.Unmarshal([]byte(`{"Price": 64210.10, "Size": "0.003"}`), &order)
	fmt.Println(order, err)
	// Output: {64210.10 0.003} <nil>
}

func ExampleDecimal_AddAligned() {
	var total fixed.Decimal[int64]
	total, _ = total.AddAligned(fixed.MustParse[int64]("1"))
	fmt.Println(total.SubAligned(fixed.MustParse[int64]("0.003")))
	// Output: 0.997 <nil>
}

func ExampleDecimal_Trim() {
	x, y := fixed.MustParse[int64]("1.50"), fixed.MustParse[int64]("1.5")
	fmt.Println(x == y, x.Equal(y), x.Trim() == y)
	// Output: false true true
}

// PostgreSQL gives 1/4::numeric twenty fraction digits, which is too many for 64 bits.
func ExampleDecimal_AtScale() {
	var x fixed.Decimal[int64]
	fmt.Println(x.Scan("0.25000000000000000000"))
	err := x.AtScale(4, kernel.Exact).Scan("0.25000000000000000000")
	fmt.Println(x, err)
	// Output:
	// parsing "0.25000000000000000000": result overflows its type
	// 0.2500 <nil>
}
