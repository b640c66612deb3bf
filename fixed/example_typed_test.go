package fixed_test

import (
	"encoding/json"
	"fmt"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

type (
	Price = fixed.Int64[fixed.E2]
	Size  = fixed.Int64[fixed.E8]
	Cash  = fixed.Int64[fixed.E6]
)

// A purchase and its fee, with one check for errors.
func Example() {
	price, size := fixed.MustParseInt64[fixed.E2]("64210.55"), fixed.MustParseInt64[fixed.E8]("0.0153421")
	balance, rate := fixed.MustParseInt64[fixed.E6]("1000"), fixed.MustParseInt64[fixed.E4]("0.0005")

	var err error
	cash := kernel.Catch[Cash](&err)
	notional := cash(fixed.MulInt64[fixed.E6](price, size, kernel.HalfEven))
	fee := cash(fixed.MulInt64[fixed.E6](notional, rate, kernel.Ceil))
	balance = cash(cash(balance.Sub(notional)).Sub(fee))
	fmt.Println(notional, fee, balance, err)
	// Output: 985.124679 0.492563 14.382758 <nil>
}

// Every spelling of a price is one key, and a total starts from the zero value.
func ExampleInt64() {
	var orders []struct {
		Price Price
		Size  Size
	}
	err := json.Unmarshal([]byte(`[{"Price": "1.5", "Size": 2}, {"Price": 1.500, "Size": "0.25"}]`), &orders)

	size := kernel.Catch[Size](&err)
	levels := map[Price]Size{}
	for _, order := range orders {
		levels[order.Price] = size(levels[order.Price].Add(order.Size))
	}
	fmt.Println(levels, err)
	// Output: map[1.50:2.25000000] <nil>
}

// A share of a payment, in proportion to two sizes.
func ExampleMulDivInt64() {
	payment := fixed.MustParseInt64[fixed.E6]("100")
	part, whole := fixed.MustParseInt64[fixed.E8]("0.1"), fixed.MustParseInt64[fixed.E8]("0.3")
	fmt.Println(fixed.MulDivInt64[fixed.E2](payment, part, whole, kernel.Floor))
	// Output: 33.33 <nil>
}

// Decimal leads from any type to any other.
func ExampleInt64FromDecimal() {
	tokens := fixed.MustParseUint256[fixed.E18]("1.234567890123456789")
	fmt.Println(fixed.Int64FromDecimal[fixed.E8](tokens.Decimal(), kernel.Floor))
	// Output: 1.23456789 <nil>
}

// A slice of decimals goes to the slice functions and to package column as it lies.
func ExampleInt64Units() {
	prices := []Price{fixed.MustParseInt64[fixed.E2]("100.10"), fixed.MustParseInt64[fixed.E2]("0.99")}
	sizes := []Size{fixed.MustParseInt64[fixed.E8]("0.5"), fixed.MustParseInt64[fixed.E8]("3")}

	// Raise every price by 5%, in place.
	units := fixed.Int64Units(prices)
	err := widemath.MulRatio(units, units, 105, 100, kernel.HalfUp)
	fmt.Println(prices, err)

	formula, _ := column.Compile("price * size", "price", "size")
	values := make([]Cash, len(prices))
	err = formula.Eval(column.Of(fixed.Int64Units(values), Cash{}.Scale()), kernel.HalfEven,
		column.Of(units, Price{}.Scale()), column.Of(fixed.Int64Units(sizes), Size{}.Scale()))
	fmt.Println(values, err)
	// Output:
	// [105.11 1.04] <nil>
	// [52.555000 3.120000] <nil>
}

func ExampleInt128Units() {
	type Token = fixed.Int128[fixed.E18]
	balances := []Token{fixed.MustParseInt128[fixed.E18]("1000000"), fixed.MustParseInt128[fixed.E18]("0.000000000000000007")}

	// Take two thirds of each, in place.
	units := fixed.Int128Units(balances)
	err := widemath.MulRatio128(units, units, wide.Int128From64(2), wide.Int128From64(3), kernel.Floor)
	fmt.Println(balances, err)

	formula, _ := column.Compile("balance / 2", "balance")
	fmt.Println(formula.Sum(2, kernel.HalfEven, column.Of(units, Token{}.Scale())))
	// Output:
	// [666666.666666666666666666 0.000000000000000004] <nil>
	// 333333.33 <nil>
}

func ExampleJSONNumber() {
	price := fixed.MustParseInt64[fixed.E2]("1.5")
	text, err := json.Marshal(struct {
		Quoted Price
		Bare   fixed.JSONNumber[Price]
	}{Quoted: price, Bare: fixed.JSONNumber[Price]{V: price}})
	fmt.Println(string(text), err)
	// Output: {"Quoted":"1.50","Bare":1.50} <nil>
}

func ExampleFmtScanner() {
	var price Price
	var size Size
	_, err := fmt.Sscan("101.5 0.25", fixed.FmtScanner(&price), fixed.FmtScanner(&size))
	fmt.Println(price, size, err)
	// Output: 101.50 0.25000000 <nil>
}
