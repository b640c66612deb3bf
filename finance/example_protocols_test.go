package finance_test

import (
	"fmt"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The tokens that Uniswap v3 takes for liquidity between the prices 1 and 1.21. The roots of
// prices have 96 fraction bits. A pool rounds up what it takes, and down what it pays.
func Example_uniswapV3Amounts() {
	var err error
	try := kernel.Catch[wide.Uint256](&err)
	q96 := try(wide.Uint256From64(1).Lsh(96))
	low := wide.MustParseUint256("79228162514264337593543950336")
	high := wide.MustParseUint256("87150978765690771352898345369")
	liquidity := wide.Uint256From64(1e18)

	span := try(high.Sub(low))
	scaled := try(liquidity.Mul(q96))
	amount0 := try(try(scaled.MulDiv(span, high, kernel.Ceil)).Div(low, kernel.Ceil))
	amount1 := try(liquidity.MulDiv(span, q96, kernel.Ceil))
	fmt.Println(amount0, amount1, err)
	// Output: 90909090909090910 100000000000000000 <nil>
}

// A deposit of 1,000 tokens of 6 decimals in Aave, after a day at 3.5% a year.
func Example_aaveRays() {
	var err error
	try := kernel.Catch[fixed.Decimal[wide.Uint256]](&err)
	number := fixed.MustParse[wide.Uint256]
	index := number("1.023456789012345678901234567")
	rate := number("0.035000000000000000000000000")
	one := number("1.000000000000000000000000000")

	scaled := try(number("1000").Div(index, 6, kernel.HalfUp)) // rayDiv
	interest := try(rate.MulDiv(number("86400"), number("31536000"), kernel.Floor))
	index = try(index.Mul(try(one.Add(interest)), fixed.RAY, kernel.HalfUp)) // rayMul
	balance := try(scaled.Mul(index, 6, kernel.HalfUp))
	fmt.Println(index, balance, err)
	// Output: 1.023554928704442753144416877 1000.095890 <nil>
}

// A swap of 10 tokens into a pool weighted 20:80. It pays out
// reserveOut·(1 − (reserveIn/(reserveIn + in))^(weightIn/weightOut)), with each step rounded
// in the pool's favour. The base is below 1, so a lower exponent gives a higher power.
func Example_weightedSwap() {
	var err error
	try := kernel.Catch[fixed.Decimal[wide.Uint256]](&err)
	number := fixed.MustParse[wide.Uint256]
	reserveIn, reserveOut, in := number("500"), number("1000"), number("10")
	weightIn, weightOut := number("0.2"), number("0.8")

	base := try(reserveIn.Div(try(reserveIn.Add(in)), fixed.WAD, kernel.Ceil))
	exponent := try(weightIn.Div(weightOut, fixed.WAD, kernel.Floor))
	kept := try(base.PowDecimal(exponent, fixed.WAD, kernel.Ceil))
	out := try(reserveOut.Mul(try(number("1").SubAligned(kept)), fixed.WAD, kernel.Floor))
	fmt.Println(out, err)
	// Output: 4.938422520156640000 <nil>
}
