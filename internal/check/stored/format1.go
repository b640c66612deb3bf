package stored

import (
	"encoding"
	"fmt"
	"math"
	"slices"

	"github.com/widemath/widemath/finance"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Words for the values below. No two bytes of a, b, c and d are alike, so any change of
// order shows.
const (
	a, b, c, d = 0x0102030405060708, 0x1112131415161718, 0x2122232425262728, 0x3132333435363738
	ones       = math.MaxUint64
)

func init() { formats = append(formats, format1) }

// format1 has the modes, the integers, Decimal, NullDecimal and the first finance state.
func format1() []Record {
	u64 := []uint64{0, 1, 1500, a, ones}
	i64 := []int64{0, -1, 1500, -a, math.MinInt64, math.MaxInt64}
	u128 := []wide.Uint128{{}, {Lo: 1}, {Lo: 1500}, {Lo: a, Hi: b}, {Lo: ones, Hi: ones}}
	i128 := []wide.Int128{
		{}, {Lo: ones, Hi: -1}, {Lo: 1500}, {Lo: a, Hi: -b},
		{Hi: math.MinInt64}, {Lo: ones, Hi: math.MaxInt64},
	}
	u256 := []wide.Uint256{
		{}, {W0: 1}, {W0: 1500}, {W0: a, W1: b, W2: c, W3: d},
		{W0: ones, W1: ones, W2: ones, W3: ones},
	}
	i256 := []wide.Int256{
		{}, {W0: ones, W1: ones, W2: ones, W3: -1}, {W0: 1500}, {W0: a, W1: b, W2: c, W3: -d},
		{W3: math.MinInt64}, {W0: ones, W1: ones, W2: ones, W3: math.MaxInt64},
	}
	return slices.Concat(
		modes(),
		numbers("Uint128", u128), numbers("Int128", i128),
		numbers("Uint256", u256), numbers("Int256", i256),
		decimals("uint64", u64), decimals("int64", i64),
		decimals("Uint128", u128), decimals("Int128", i128),
		decimals("Uint256", u256), decimals("Int256", i256),
		financeState(),
	)
}

// modes includes SQL, where a mode is stored as its number.
func modes() []Record {
	var all []Record
	add := func(name string, r kernel.Rounding) {
		all = append(all, records(name, r, asText[kernel.Rounding](), asJSON[kernel.Rounding](), asSQL[kernel.Rounding]())...)
	}
	add("Exact", kernel.Exact)
	add("Trunc", kernel.Trunc)
	add("Floor", kernel.Floor)
	add("Ceil", kernel.Ceil)
	add("Away", kernel.Away)
	add("HalfUp", kernel.HalfUp)
	add("HalfDown", kernel.HalfDown)
	add("HalfEven", kernel.HalfEven)
	return all
}

// A number is a type with all four encodings.
type number interface {
	encoding.TextMarshaler
	encoding.BinaryMarshaler
}

func numbers[T number](name string, values []T) []Record {
	var all []Record
	for i, x := range values {
		all = append(all, records(fmt.Sprint(name, " ", i), x, asText[T](), asJSON[T](), asSQL[T](), asBinary[T]())...)
	}
	return all
}

// decimals spells out its constraint, so that it stops compiling if fixed.Integer loses
// a type. apidiff does not look at a constraint's types.
func decimals[T int64 | uint64 | wide.Int128 | wide.Uint128 | wide.Int256 | wide.Uint256](name string, units []T) []Record {
	var values []fixed.Decimal[T]
	for _, u := range units {
		for _, scale := range []fixed.Scale{0, 2, fixed.MaxScale} {
			values = append(values, must(fixed.New(u, scale)))
		}
	}
	type nullable = fixed.NullDecimal[T]
	last := nullable{Decimal: values[len(values)-1], Valid: true}
	return slices.Concat(
		numbers("Decimal["+name+"]", values),
		records("NullDecimal["+name+"] null", nullable{}, asJSON[nullable](), asSQL[nullable]()),
		records("NullDecimal["+name+"] valid", last, asJSON[nullable](), asSQL[nullable]()),
	)
}

// financeState builds its values by the types' own calls where there are any, so that
// the meaning of each stored field is held as well as its spelling.
func financeState() []Record {
	var index finance.Index
	var first, second finance.Holding
	succeed(index.Issue(&first, 7))
	succeed(index.Fund(ones))
	succeed(index.Transfer(&first, &second, 3))
	succeed(index.Fund(ones))
	must(index.Claim(&second))

	var funding finance.Funding
	succeed(funding.Accrue(wide.Int128{Lo: a, Hi: b}))

	small := finance.Vault[uint64]{Assets: ones - 1000, Shares: a}
	must(small.Deposit(1000))

	rate := fixed.MustParse[wide.Uint256]
	curve := finance.RateCurve{
		{Utilization: rate("0"), Rate: rate("0.010")},
		{Utilization: rate("0.8"), Rate: rate("0.040000000000000000000000001")},
	}
	return slices.Concat(
		state("Index", index),
		state("Holding settled", first),
		state("Holding claimed", second),
		state("Funding", funding),
		state("Position", finance.Position{Base: math.MinInt64, QuoteEntry: a}),
		state("Vault[uint64]", small),
		state("Vault[Uint128]", finance.Vault[wide.Uint128]{Assets: wide.Uint128{Hi: a}, Shares: wide.Uint128{Lo: b}}),
		state("Vault[Uint256]", finance.Vault[wide.Uint256]{Assets: wide.Uint256{W3: a}, Shares: wide.Uint256{W2: b}}),
		state("RateCurve", curve),
		state("Moments", must(finance.NewMoments([]uint64{a, b, ones}, 1000))),
		state("Torus", must(finance.NewTorus(5, wide.Uint128{Hi: a}, wide.Uint128{Lo: b}, wide.Uint128{Lo: c}))),
	)
}

func state[T any](name string, x T) []Record { return records(name, x, asJSON[T]()) }

func succeed(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](x T, err error) T {
	succeed(err)
	return x
}
