package bench

import (
	"math"
	"math/big"
	"testing"

	"github.com/quagmt/udecimal"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	shopspring "github.com/shopspring/decimal"
)

// The decimals with the scale in their type, and the sums and comparisons of all types.
// BenchmarkDecimal runs these. Each loop is written out for its type, as in a user's code.

const (
	ourInt64   = ours + "-typed64"
	ourInt128  = ours + "-typed128"
	ourUint256 = ours + "-typed256"
)

func int64Codec[S fixed.Places]() codec[fixed.Int64[S]] {
	return textCodec(len(*new(S)), func(text string) (fixed.Int64[S], error) { return fixed.ParseInt64[S](text, kernel.Exact) })
}

func int128Codec[S fixed.Places]() codec[fixed.Int128[S]] {
	return textCodec(len(*new(S)), func(text string) (fixed.Int128[S], error) { return fixed.ParseInt128[S](text, kernel.Exact) })
}

func uint256Codec[S fixed.Places]() codec[fixed.Uint256[S]] {
	return textCodec(len(*new(S)), func(text string) (fixed.Uint256[S], error) { return fixed.ParseUint256[S](text, kernel.Exact) })
}

type (
	wad128 = fixed.Int128[fixed.E18]
	wad256 = fixed.Uint256[fixed.E18]
)

// typedMul and typedDiv hold the entrants for each scale.
var typedMul = map[int][]entrant{
	6: {
		int64Codec[fixed.E6]().enter(ourInt64, func(out []cash64, in []args[cash64]) {
			for i := range in {
				out[i], _ = in[i].a.Mul(in[i].b, even)
			}
		}),
		int128Codec[fixed.E6]().enter(ourInt128, func(out []cash128, in []args[cash128]) {
			for i := range in {
				out[i], _ = in[i].a.Mul(in[i].b, even)
			}
		}),
	},
	18: {
		int128Codec[fixed.E18]().enter(ourInt128, func(out []wad128, in []args[wad128]) {
			for i := range in {
				out[i], _ = in[i].a.Mul(in[i].b, even)
			}
		}),
		uint256Codec[fixed.E18]().enter(ourUint256, func(out []wad256, in []args[wad256]) {
			for i := range in {
				out[i], _ = in[i].a.Mul(in[i].b, even)
			}
		}),
	},
}

var typedDiv = map[int][]entrant{
	6: {
		int64Codec[fixed.E6]().enter(ourInt64, func(out []cash64, in []args[cash64]) {
			for i := range in {
				out[i], _ = in[i].a.Div(in[i].b, even)
			}
		}),
		int128Codec[fixed.E6]().enter(ourInt128, func(out []cash128, in []args[cash128]) {
			for i := range in {
				out[i], _ = in[i].a.Div(in[i].b, even)
			}
		}),
	},
	18: {
		int128Codec[fixed.E18]().enter(ourInt128, func(out []wad128, in []args[wad128]) {
			for i := range in {
				out[i], _ = in[i].a.Div(in[i].b, even)
			}
		}),
		uint256Codec[fixed.E18]().enter(ourUint256, func(out []wad256, in []args[wad256]) {
			for i := range in {
				out[i], _ = in[i].a.Div(in[i].b, even)
			}
		}),
	},
}

type (
	decimal128 = fixed.Decimal[i128]
	decimal256 = fixed.Decimal[u256]
)

// alike draws two operands from one range, so that either may be the greater.
func alike(want func(a, b *big.Int) *big.Int) func(oracle.Source) problem {
	return func(src oracle.Source) problem {
		x, y := between(src, 10_000, 100_000, 6), between(src, 10_000, 100_000, 6)
		return problem{a: x.Units, b: y.Units, want: want(x.Units, y.Units)}
	}
}

var (
	bareCodec     = codec[int64]{(*big.Int).Int64, big.NewInt}
	udecimal6     = textCodec(6, udecimal.Parse)
	shopspring6   = textCodec(6, shopspring.NewFromString)
	decimal64At6  = textCodec(6, fixed.ParseExact[int64])
	decimal128At6 = textCodec(6, fixed.ParseExact[i128])
)

// Every loop that can see an overflow stops at one.
func benchAdd(b *testing.B) {
	contest(b, "op=Add/scale=6", alike(oracle.Add),
		bareCodec.enter("int64", func(out []int64, in []args[int64]) {
			for i := range in {
				x, y := in[i].a, in[i].b
				sum := x + y
				if (sum^x)&(sum^y) < 0 {
					return
				}
				out[i] = sum
			}
		}),
		udecimal6.enter("udecimal", func(out []udecimal.Decimal, in []args[udecimal.Decimal]) {
			for i := range in {
				out[i] = in[i].a.Add(in[i].b)
			}
		}),
		shopspring6.enter("shopspring", func(out []shopspring.Decimal, in []args[shopspring.Decimal]) {
			for i := range in {
				out[i] = in[i].a.Add(in[i].b)
			}
		}),
		int64Codec[fixed.E6]().enter(ourInt64, func(out []cash64, in []args[cash64]) {
			for i := range in {
				sum, err := in[i].a.Add(in[i].b)
				if err != nil {
					return
				}
				out[i] = sum
			}
		}),
		int128Codec[fixed.E6]().enter(ourInt128, func(out []cash128, in []args[cash128]) {
			for i := range in {
				sum, err := in[i].a.Add(in[i].b)
				if err != nil {
					return
				}
				out[i] = sum
			}
		}),
		decimal64At6.enter(ours, func(out []decimal64, in []args[decimal64]) {
			for i := range in {
				sum, err := in[i].a.Add(in[i].b)
				if err != nil {
					return
				}
				out[i] = sum
			}
		}),
		decimal128At6.enter(ours+"-i128", func(out []decimal128, in []args[decimal128]) {
			for i := range in {
				sum, err := in[i].a.Add(in[i].b)
				if err != nil {
					return
				}
				out[i] = sum
			}
		}),
		textCodec(6, fixed.ParseExact[u256]).enter(ours+"-u256", func(out []decimal256, in []args[decimal256]) {
			for i := range in {
				sum, err := in[i].a.Add(in[i].b)
				if err != nil {
					return
				}
				out[i] = sum
			}
		}))
}

func benchCompare(b *testing.B) {
	truth := func(is bool) *big.Int { return oracle.Int(map[bool]int64{true: 1}[is]) }
	contest(b, "op=Less/scale=6", alike(func(x, y *big.Int) *big.Int { return truth(x.Cmp(y) < 0) }),
		enter("int64", bareCodec.from, truth, func(out []bool, in []args[int64]) {
			for i := range in {
				out[i] = in[i].a < in[i].b
			}
		}),
		enter("udecimal", udecimal6.from, truth, func(out []bool, in []args[udecimal.Decimal]) {
			for i := range in {
				out[i] = in[i].a.LessThan(in[i].b)
			}
		}),
		enter(ourInt64, int64Codec[fixed.E6]().from, truth, func(out []bool, in []args[cash64]) {
			for i := range in {
				out[i] = in[i].a.Less(in[i].b)
			}
		}),
		enter(ourInt128, int128Codec[fixed.E6]().from, truth, func(out []bool, in []args[cash128]) {
			for i := range in {
				out[i] = in[i].a.Less(in[i].b)
			}
		}))

	order := func(sign int) *big.Int { return oracle.Int(int64(sign)) }
	contest(b, "op=Cmp/scale=6", alike(func(x, y *big.Int) *big.Int { return order(x.Cmp(y)) }),
		enter("udecimal", udecimal6.from, order, func(out []int, in []args[udecimal.Decimal]) {
			for i := range in {
				out[i] = in[i].a.Cmp(in[i].b)
			}
		}),
		enter("shopspring", shopspring6.from, order, func(out []int, in []args[shopspring.Decimal]) {
			for i := range in {
				out[i] = in[i].a.Cmp(in[i].b)
			}
		}),
		enter(ours, decimal64At6.from, order, func(out []int, in []args[decimal64]) {
			for i := range in {
				out[i] = in[i].a.Cmp(in[i].b)
			}
		}),
		enter(ours+"-i128", decimal128At6.from, order, func(out []int, in []args[decimal128]) {
			for i := range in {
				out[i] = in[i].a.Cmp(in[i].b)
			}
		}))
}

func benchFloat(b *testing.B) {
	floatBits := func(f float64) *big.Int { return oracle.Word(math.Float64bits(f)) }
	nearest := func(x, _ *big.Int) *big.Int {
		f, _ := oracle.Decimal{Units: x, Scale: 6}.Rat().Float64()
		return floatBits(f)
	}
	contest(b, "op=Float64/scale=6", alike(nearest),
		enter("udecimal", udecimal6.from, floatBits, func(out []float64, in []args[udecimal.Decimal]) {
			for i := range in {
				out[i] = in[i].a.InexactFloat64()
			}
		}),
		enter(ours, decimal64At6.from, floatBits, func(out []float64, in []args[decimal64]) {
			for i := range in {
				out[i] = in[i].a.Float64()
			}
		}))
}
