package finance_test

import (
	"fmt"

	"github.com/widemath/widemath/finance"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A principal must be a whole number of units.
func Example_totalUnits() {
	principal, _ := finance.BaseUnits("10000", 2)
	unitValue, _ := finance.BaseUnits("100", 2)
	fmt.Println(kernel.MulDiv(principal, 1, unitValue, kernel.Exact))
	fmt.Println(kernel.MulDiv(principal+1, 1, unitValue, kernel.Exact))
	// Output:
	// 100 <nil>
	// 0 result is not exact
}

// A stable pool's three layers: raw, scaled and math.
func Example_scaleLayers() {
	scaled, _ := kernel.MulDiv(1e12, 1, 1000, kernel.Floor)
	math, _ := kernel.MulDiv(scaled, 1e9, 1000, kernel.Floor)
	back, _ := kernel.MulDiv(math, 1000, 1e9, kernel.Floor)
	raw, _ := kernel.Mul(back, 1000)
	fmt.Println(scaled, math, back, raw)
	// Output: 1000000000 1000000000000000 1000000000 1000000000000
}

// A perpetual market's input is rounded half-up, and its mul-div has 128-bit operands
// and a 64-bit result.
func Example_perpetualScales() {
	fmt.Println(fixed.Parse[int64]("140.0000005", fixed.PPM, kernel.HalfUp))

	rate, _ := fixed.New[int64](500, fixed.BPS)
	rate, _ = rate.Rescale(fixed.Nano, kernel.Exact)
	fmt.Println(rate.Units())

	x, _ := wide.ParseUint128("100000000000000000000")
	q, _ := x.MulDiv(x, wide.Uint128{Hi: 1000}, kernel.Ceil)
	fmt.Println(wide.Convert[uint64](q))
	fmt.Println(kernel.MulDivInt(-6, 1, 3, kernel.Ceil))
	// Output:
	// 140.000001 <nil>
	// 50000000
	// 542101086242752218 <nil>
	// -2 <nil>
}

func ExampleSplitFee() {
	fmt.Println(finance.SplitFee[uint64](1999, 30, 10_000, kernel.Ceil))
	// Output: 6 1993 <nil>
}

func ExampleAllocate() {
	parts := make([]int64, 3)
	err := finance.Allocate(parts, 100, []int64{1, 1, 1})
	fmt.Println(parts, err)
	// Output: [34 33 33] <nil>
}

func ExampleVault() {
	v := finance.Vault[uint64]{Assets: 1000, Shares: 300}
	shares, _ := v.Deposit(100)
	assets, _ := v.Redeem(shares - 1)
	fmt.Println(shares, assets, v)
	// Output: 30 96 {1004 301}
}

// A pool's fee growth is the same, with liquidity as the units.
func ExampleIndex() {
	var coupons finance.Index
	var first, second finance.Holding
	coupons.Issue(&first, 100)
	coupons.Fund(5000)
	coupons.Transfer(&first, &second, 40)
	coupons.Fund(5000)
	fmt.Println(coupons.Claim(&first))
	fmt.Println(coupons.Claim(&second))
	// Output:
	// 8000 <nil>
	// 2000 <nil>
}

// Each funding is worth 0.9 to the small holder, and no fraction of that is lost.
func ExampleRewards() {
	var rewards finance.Rewards[uint64]
	var small, large finance.Stake[uint64]
	rewards.Issue(&small, 9)
	rewards.Issue(&large, 91)
	for range 3 {
		rewards.Fund(10)
		fmt.Println(rewards.Claim(&small))
	}
	// Output:
	// 0 <nil>
	// 1 <nil>
	// 1 <nil>
}

// The first depositor donates a million, and half of it goes to the virtual shares.
func ExampleVirtualVault() {
	var v finance.VirtualVault[uint64]
	donor, _ := v.Deposit(1)
	v.Assets += 1_000_000
	saver, _ := v.Deposit(400_000)
	fmt.Println(v.Redeem(donor))
	fmt.Println(v.Redeem(saver))
	// Output:
	// 500001 <nil>
	// 399999 <nil>
}

func ExampleDebt() {
	var debt finance.Debt[uint64]
	first, _ := debt.Borrow(1000)
	debt.Borrow(2000)
	debt.Assets += 100 // interest
	fmt.Println(debt.RepayShares(first))
	// Output: 1034 <nil>
}

// A debt is closed by its shares. Repay of the amount owed clears some that others owe, and
// fails if there are no others.
func ExampleDebt_RepayShares() {
	var debt finance.Debt[uint64]
	first, _ := debt.Borrow(1000)
	second, _ := debt.Borrow(2000)
	debt.Assets += 100 // interest

	wrong := debt
	owed, _ := debt.RepayShares(first)
	cleared, _ := wrong.Repay(owed)
	fmt.Println(owed, "clears", cleared-first, "shares too many")

	wrong = debt
	owed, _ = debt.RepayShares(second)
	_, err := wrong.Repay(owed)
	fmt.Println(owed, "fails:", err)
	fmt.Println("closed by shares:", debt.Assets, debt.Shares)
	// Output:
	// 1034 clears 655917 shares too many
	// 2066 fails: result overflows its type: more is taken out than there is
	// closed by shares: 0 0
}

// The short is due 700,000.9954.
func ExampleFunding_PaymentPrecise() {
	var funding finance.Funding
	short := finance.Position{Base: -1_000_001_422}
	opened := funding.Checkpoint(short)
	funding.Accrue(wide.Int128From64(5_000_000))
	fmt.Println(funding.Payment(short, opened, 140_000_000, kernel.Ceil))
	fmt.Println(funding.PaymentPrecise(short, opened, 140_000_000, kernel.Ceil))
	// Output:
	// -700001 <nil>
	// -700000 <nil>
}

// A balanced pool of five tokens, which nine-decimal roots reject.
func ExampleTorus_CheckPrecise() {
	const x = 16_583_592_135
	state, _ := finance.NewMoments([]uint64{x, x, x, x, x}, 1)
	torus, _ := finance.NewTorus(5, wide.Uint128From64(3e10), wide.Uint128{}, wide.Uint128{})
	fmt.Println(torus.Check(state))
	fmt.Println(torus.CheckPrecise(state))
	// Output:
	// pool invariant does not hold: the residual exceeds the tolerance
	// <nil>
}

func ExamplePosition_PnL() {
	long := finance.Position{Base: 1_000_000_000, QuoteEntry: -130_000_000}
	fmt.Println(long.PnL(140_000_000, kernel.Floor))
	// Output: 10000000 <nil>
}

func ExampleCompoundFactor() {
	x := fixed.MustParse[wide.Uint256]("1")
	fmt.Println(finance.CompoundFactor(x, 1))
	fmt.Println(x.Exp(fixed.RAY, kernel.HalfUp))
	// Output:
	// 2.716666666666666666666666667 <nil>
	// 2.718281828459045235360287471 <nil>
}
