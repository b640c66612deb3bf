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

// The quotient of the second would not fit, so QuoRem fails on it.
func ExampleDecimal_Rem() {
	fmt.Println(fixed.MustParse[int64]("-7.5").Rem(fixed.MustParse[int64]("2.00")))
	fmt.Println(fixed.MustParse[int64]("100").Rem(fixed.MustParse[int64]("3e-18")))
	// Output:
	// -1.50 <nil>
	// 0.000000000000000001 <nil>
}

// Some venues take prices of at most five significant digits.
func ExampleDecimal_RoundSignificant() {
	fmt.Println(fixed.MustParse[int64]("64210.55").RoundSignificant(5, kernel.Floor))
	fmt.Println(fixed.MustParse[int64]("0.00123456").RoundSignificant(5, kernel.HalfEven))
	// Output:
	// 64210.00 <nil>
	// 0.00123460 <nil>
}

func ExampleDecimal_Round() {
	x := fixed.MustParse[int64]("1.256")
	fmt.Println(x.Round(2, kernel.HalfUp))
	fmt.Println(x.Rescale(2, kernel.HalfUp))
	fmt.Println(x.Int(kernel.Ceil))
	// Output:
	// 1.260 <nil>
	// 1.26 <nil>
	// 2 <nil>
}

func ExampleDecimal_DivInt() {
	bill := fixed.MustParse[int64]("100.00")
	share, _ := bill.DivInt(3, kernel.Floor)
	fmt.Println(share)
	fmt.Println(share.MulInt(3))
	// Output:
	// 33.33
	// 99.99 <nil>
}

// A price and a size fit 64 bits, and their product at 18 decimals does not.
func ExampleMulTo() {
	price, size := fixed.MustParse[int64]("3125.05"), fixed.MustParse[int64]("12.5")
	notional, err := fixed.MulTo[wide.Int128](price, size, fixed.WAD, kernel.HalfEven)
	fmt.Println(notional, err)
	fmt.Println(fixed.DivTo[int64](notional, size, price.Scale(), kernel.HalfEven))
	// Output:
	// 39063.125000000000000000 <nil>
	// 3125.05 <nil>
}

func ExampleParseInt64Bytes() {
	message := []byte("44=64210.555|38=2|")
	fmt.Println(fixed.ParseInt64Bytes[fixed.E2](message[3:12], kernel.Floor))
	// Output: 64210.55 <nil>
}

// A node gives an amount in its token's smallest units. A decimal reads text as whole tokens.
func ExampleUint256FromUnits() {
	data := []byte(`"1000000000000000000"`)
	var mistaken fixed.Uint256[fixed.E18]
	err := json.Unmarshal(data, &mistaken)
	fmt.Println(mistaken, err)

	var units wide.Uint256
	err = json.Unmarshal(data, &units)
	fmt.Println(fixed.Uint256FromUnits[fixed.E18](units), err)
	// Output:
	// 1000000000000000000.000000000000000000 <nil>
	// 1.000000000000000000 <nil>
}
