package stored

import (
	"database/sql"
	"math"
	"slices"

	"github.com/widemath/widemath/finance"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

func init() { formats = append(formats, format2) }

// format2 adds the typed decimals, and the state of rewards, vaults and debts.
func format2() []Record {
	i64 := []int64{0, -1, 1500, -a, math.MinInt64, math.MaxInt64}
	i128 := []wide.Int128{
		{}, {Lo: ones, Hi: -1}, {Lo: 1500}, {Lo: a, Hi: -b},
		{Hi: math.MinInt64}, {Lo: ones, Hi: math.MaxInt64},
	}
	u256 := []wide.Uint256{
		{}, {W0: 1}, {W0: 1500}, {W0: a, W1: b, W2: c, W3: d},
		{W0: ones, W1: ones, W2: ones, W3: ones},
	}
	type cents = fixed.Int64[fixed.E2]
	least := fixed.Int64FromUnits[fixed.E2](math.MinInt64)
	return slices.Concat(
		numbers("Int64[E0]", fixed.Int64Slice[fixed.E0](i64)),
		numbers("Int64[E2]", fixed.Int64Slice[fixed.E2](i64)),
		numbers("Int128[E18]", fixed.Int128Slice[fixed.E18](i128)),
		numbers("Int128[E38]", fixed.Int128Slice[fixed.E38](i128)),
		numbers("Uint256[E18]", fixed.Uint256Slice[fixed.E18](u256)),
		state("JSONNumber[Int64[E2]]", fixed.JSONNumber[cents]{V: least}),
		state("JSONNumber[Decimal[int64]]", fixed.JSONNumber[fixed.Decimal[int64]]{V: least.Decimal()}),
		records("sql.Null[Int64[E2]] null", sql.Null[cents]{}, asSQL[sql.Null[cents]]()),
		records("sql.Null[Int64[E2]] valid", sql.Null[cents]{V: least, Valid: true}, asSQL[sql.Null[cents]]()),
		shares("uint64", uint64(a>>24)),
		shares("Uint128", wide.Uint128{Lo: a, Hi: b >> 24}),
		shares("Uint256", wide.Uint256{W0: a, W1: b, W2: c, W3: d >> 24}),
	)
}

// shares builds its values by the types' own calls, as financeState does. It spells out its
// constraint for the same reason as decimals.
func shares[T uint64 | wide.Uint128 | wide.Uint256](name string, large T) []Record {
	small := func(n uint64) T { return must(wide.Convert[T](n)) }

	// Sevenths fill every group of decimals.
	var rewards finance.Rewards[T]
	var first, second finance.Stake[T]
	succeed(rewards.Issue(&first, small(7)))
	succeed(rewards.Fund(small(1000)))
	succeed(rewards.Transfer(&first, &second, small(3)))
	succeed(rewards.Fund(large))
	must(rewards.Claim(&second))

	var vault finance.VirtualVault[T]
	must(vault.Deposit(large))
	must(vault.Redeem(large))

	debt := finance.Debt[T]{VirtualShares: 1000}
	must(debt.Borrow(large))
	must(debt.RepayShares(small(1500)))

	of := "[" + name + "]"
	return slices.Concat(
		state("Rewards"+of, rewards),
		state("Stake"+of+" settled", first),
		state("Stake"+of+" claimed", second),
		state("VirtualVault"+of, vault),
		state("Debt"+of, debt),
	)
}
