package wide_test

import (
	"fmt"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The product has 295 bits, and only the result has to fit.
func ExampleUint256_MulDiv() {
	liquidity, _ := wide.ParseUint256("170141183460469231731687303715884105727")
	price, _ := wide.ParseUint256("0x1000000000000000000000000000000000000000001")
	q96, _ := wide.Uint256From64(1).Lsh(96)
	fmt.Println(liquidity.MulDiv(price, q96, kernel.Ceil))
	// Output: 803469022129495137770981046170581301256379130408528919920640 <nil>
}

func ExampleInt128_MulDiv() {
	x, y, d := wide.Int128From64(-7), wide.Int128From64(1), wide.Int128From64(2)
	fmt.Println(x.MulDiv(y, d, kernel.Floor))
	fmt.Println(x.MulDiv(y, d, kernel.Exact))
	// Output:
	// -4 <nil>
	// 0 result is not exact
}

// A geometric mean, such as the shares of a pool's first deposit.
func ExampleUint128_MulSqrt() {
	x, y := wide.Uint128From64(2e18), wide.Uint128From64(1e18)
	fmt.Println(x.MulSqrt(y, kernel.Floor))
	// Output: 1414213562373095048 <nil>
}

func ExampleConvert() {
	x := wide.Int256From64(-5)
	fmt.Println(wide.Convert[int64](x))
	fmt.Println(wide.Convert[wide.Uint128](x))
	// Output:
	// -5 <nil>
	// 0 result overflows its type
}

// Wei to whole ether.
func ExampleUint256_Div() {
	ether, _ := wide.Pow10[wide.Uint256](18)
	fmt.Println(wide.MustParseUint256("2500000000000000000").Div(ether, kernel.HalfEven))
	// Output: 2 <nil>
}

func ExampleFromBytes() {
	fmt.Println(wide.FromBytes[wide.Int128]([]byte{0xff, 0x38}))
	fmt.Println(wide.FromBytes[wide.Uint128]([]byte{0xff, 0x38}))
	// Output:
	// -200 <nil>
	// 65336 <nil>
}

// Both results are right although the sum and the product pass 2²⁵⁶.
func ExampleUint256_MulMod() {
	most, m := wide.Uint256{}.Not(), wide.Uint256From64(1000) // the first ends in 935
	fmt.Println(most.MulMod(most, m))
	fmt.Println(most.AddMod(most, m))
	// Output:
	// 225 <nil>
	// 870 <nil>
}

func ExampleInt128_Rem() {
	fmt.Println(wide.Int128From64(-7).Rem(wide.Int128From64(2)))
	fmt.Println(wide.Int128From64(-7).Rem(wide.Int128{}))
	// Output:
	// -1 <nil>
	// 0 division by zero
}

func ExampleUint256_Words() {
	type Int [4]uint64 // as in github.com/holiman/uint256
	theirs := Int(wide.MustParseUint256("0x20000000000000001").Words())
	fmt.Println(theirs, wide.Uint256FromWords(theirs))
	// Output: [1 2 0 0] 36893488147419103233
}
