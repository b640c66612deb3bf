package fixed_test

import (
	"fmt"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

func ExampleDecimal_PowDecimal() {
	number := fixed.MustParse[int64]
	fmt.Println(number("1.15").PowDecimal(number("12.1666667"), 18, kernel.HalfEven))
	fmt.Println(number("4").PowDecimal(number("2.5"), 0, kernel.Exact))
	// Output:
	// 5.476339866422573026 <nil>
	// 32 <nil>
}

// The growth in a month that compounds to 5% in a year.
func ExampleDecimal_Root() {
	fmt.Println(fixed.MustParse[int64]("1.05").Root(12, 9, kernel.HalfEven))
	// Output: 1.004074124 <nil>
}

func ExampleDecimal_Log10() {
	fmt.Println(fixed.MustParse[int64]("0.001").Log10(0, kernel.Exact))
	fmt.Println(fixed.MustParse[int64]("2").Log10(9, kernel.Floor))
	// Output:
	// -3 <nil>
	// 0.301029995 <nil>
}
