package column_test

import (
	"fmt"
	"log"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func Example() {
	qty := column.Of([]int64{1_500, -250, 40_000}, 3)
	price := column.Of([]int64{64210_55, 3125_07, 142_37}, 2)
	rates := column.Of([]int64{1_0000, 1_0842}, 4) // dollars for a dollar, and for a euro
	currency, account := []uint32{0, 1, 1}, []uint32{0, 0, 1}

	value, err := column.Compile("qty * price * fx", "qty", "price", "fx")
	if err != nil {
		log.Fatal(err)
	}
	cents := make([]wide.Int256, 2)
	err = value.SumBy(cents, account, 2, kernel.HalfEven, qty, price, rates.Take(currency))
	fmt.Println(cents, err)
	// Output: [9546877 617430] <nil>
}

func ExampleCompile() {
	_, err := column.Compile("qty * (price - fee", "qty", "price", "fee")
	fmt.Println(err)
	// Output: formula, at character 19: want ")", found the end
}

func ExampleFormula_Eval() {
	fee, _ := column.Compile("max(amount * rate, 0.30)", "amount", "rate")
	amounts := column.Of([]int64{5_00, 1234_56}, 2)
	rate := column.Constant(fixed.MustParse[int64]("0.029"))

	fees := make([]int64, 2)
	err := fee.Eval(column.Of(fees, 2), kernel.Ceil, amounts, rate)
	fmt.Println(fees, err)
	// Output: [30 3581] <nil>
}

func ExampleFormula_TryEval() {
	average, _ := column.Compile("cost / qty", "cost", "qty")
	cost := column.Of([]int64{100_00, 5_00, 7_00}, 2).WithValid([]byte{0b011}, 0) // the last is null
	qty := column.Of([]int64{3, 0, 1}, 0)

	prices, valid := make([]int64, 3), make([]byte, 1)
	failed, err := average.TryEval(column.Of(prices, 4).WithValid(valid, 0), kernel.HalfEven, cost, qty)
	fmt.Printf("%v %03b %d %v\n", prices, valid[0], failed, err)
	// Output: [333333 0 0] 001 1 <nil>
}

func ExampleFormula_Sum() {
	breach, _ := column.Compile("abs(exposure) > 1e6", "exposure")
	fmt.Println(breach.Sum(0, kernel.Exact, column.Of([]int64{-2_000_000, 999_999, 1_000_001}, 0)))
	// Output: 2 <nil>
}

// Totals are columns, so a mean is one more formula.
func ExampleTotals() {
	amounts := column.Of([]int64{10_00, 20_01, 5_00, 7_00}, 2).WithValid([]byte{0b0111}, 0) // the last is null
	desk := []uint32{0, 0, 1, 2}

	amount, _ := column.Compile("amount", "amount")
	totals := column.NewTotals(3, 2)
	if err := totals.Add(amount, desk, kernel.Exact, amounts); err != nil {
		log.Fatal(err)
	}

	mean, _ := column.Compile("if(count > 0, sum / count, 0)", "sum", "count")
	means := make([]fixed.Int64[fixed.E4], 3)
	err := mean.Eval(column.OfDecimals(means), kernel.HalfEven, totals.Sum(), totals.Count())
	fmt.Println(means, err)
	fmt.Println(totals.Max().At(0))
	// Output:
	// [15.0050 5.0000 0.0000] <nil>
	// 20.01 <nil>
}

// A root is rounded once, with the product around it.
func ExampleCompile_root() {
	risk, _ := column.Compile("-2.33 * value * vol * sqrt(days)", "value", "vol", "days")
	value, vol := column.Of([]int64{1_000_000_00}, 2), column.Of([]int64{125}, 4)
	fmt.Println(risk.Sum(2, kernel.Floor, value, vol, column.Of([]int64{10}, 0)))
	// Output: -92101.34 <nil>
}

func ExampleOfWide() {
	wei := []wide.Uint256{wide.MustParseUint256("123456789012345678901234567890123456789012")}
	interest, _ := column.Compile("balance * 0.035 / 365", "balance")
	fmt.Println(interest.Sum(18, kernel.Floor, column.OfWide(wei, 18)))
	// Output: 11838322234060544552.173177742888550651 <nil>
}
