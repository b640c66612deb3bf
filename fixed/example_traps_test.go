package fixed_test

import (
	"encoding/json"
	"fmt"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

// The result has the scale of x, however few digits that is.
func ExampleDecimal_MulDiv() {
	number := fixed.MustParse[int64]
	one, three := number("1"), number("3")
	fmt.Println(number("100").MulDiv(one, three, kernel.HalfEven))
	fmt.Println(number("100.00").MulDiv(one, three, kernel.HalfEven))
	fmt.Println(number("100").MulDivTo(one, three, 4, kernel.HalfEven))
	// Output:
	// 33 <nil>
	// 33.33 <nil>
	// 33.3333 <nil>
}

// The compiler tells scales apart, and not meanings.
func Example_sameScale() {
	type (
		Price = fixed.Int64[fixed.E8]
		Size  = fixed.Int64[fixed.E8]
	)
	price := Price(fixed.MustParseInt64[fixed.E8]("100"))
	size := Size(fixed.MustParseInt64[fixed.E8]("0.5"))
	fmt.Println(price.Add(size))
	// Output: 100.50000000 <nil>
}

// A type that is defined with no equals sign cannot be mixed with another. It keeps its
// encodings, and is converted for arithmetic.
func Example_definedType() {
	type (
		cents = fixed.Int64[fixed.E2]
		Price cents
	)
	var order struct{ Limit Price }
	err := json.Unmarshal([]byte(`{"Limit": "12.34"}`), &order)
	fmt.Println(order.Limit, err)

	doubled, err := cents(order.Limit).MulInt(2)
	order.Limit = Price(doubled)
	text, _ := json.Marshal(order)
	fmt.Println(string(text), err)
	// Output:
	// 12.34 <nil>
	// {"Limit":"24.68"} <nil>
}
