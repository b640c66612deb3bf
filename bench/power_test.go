package bench

import (
	"math/big"
	"testing"

	govalues "github.com/govalues/decimal"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
)

type powerDecimal = fixed.Decimal[i128]

// ourPower and theirPower enter a function of one or two decimals. Both pay for a call through
// a function value, which is small beside the work.

func ourPower(scale int, f func(x, y powerDecimal) (powerDecimal, error)) entrant {
	return textCodec(scale, fixed.ParseExact[i128]).enter(ours+"-i128", func(out []powerDecimal, in []args[powerDecimal]) {
		for i := range in {
			out[i], _ = f(in[i].a, in[i].b)
		}
	})
}

func theirPower(f func(x, y govalues.Decimal) (govalues.Decimal, error)) entrant {
	return textCodec(18, govalues.Parse).enter("govalues", func(out []govalues.Decimal, in []args[govalues.Decimal]) {
		for i := range in {
			out[i], _ = f(in[i].a, in[i].b)
		}
	})
}

// Results lie between 1 and 10, so that both libraries give 19 digits at scale 18.
func BenchmarkPower(b *testing.B) {
	// A rate of up to 25% over up to ten years.
	yield := func(scale int) func(oracle.Source) problem {
		return func(src oracle.Source) problem {
			x, y := between(src, 1, 1.25, scale), between(src, 0.1, 10, scale)
			return problem{a: x.Units, b: y.Units, want: oracle.I128.Power(x, y.Rat(), scale, even).Value, loose: true}
		}
	}
	pow := func(scale int) entrant {
		return ourPower(scale, func(x, y powerDecimal) (powerDecimal, error) { return x.PowDecimal(y, fixed.Scale(scale), even) })
	}
	contest(b, "op=PowDecimal/scale=18", yield(18), theirPower(govalues.Decimal.Pow), pow(18))
	// So many digits are beyond the first estimate, and beyond govalues.
	contest(b, "op=PowDecimal/scale=36", yield(36), pow(36))

	// The square of a 9-digit number to the power ½: every result is exact.
	contest(b, "op=PowDecimalExact/scale=18",
		func(src oracle.Source) problem {
			root := between(src, 1, 3, 9).Units
			half := oracle.Nearest(big.NewRat(1, 2), 18).Units
			return problem{a: oracle.Mul(root, root), b: half, want: oracle.Mul(root, oracle.Pow10(9)), loose: true}
		},
		theirPower(govalues.Decimal.Pow), pow(18))

	of := func(low, high float64, want func(oracle.Decimal) oracle.Result) func(oracle.Source) problem {
		return func(src oracle.Source) problem {
			x := between(src, low, high, 18)
			return problem{a: x.Units, want: want(x).Value, loose: true}
		}
	}
	// govalues has no root but the square one, so it is given 0.2 as a power.
	fifth := govalues.MustParse("0.2")
	contest(b, "op=Root5/scale=18",
		of(1, 10, func(x oracle.Decimal) oracle.Result { return oracle.I128.Root(x, 5, 18, even) }),
		theirPower(func(x, _ govalues.Decimal) (govalues.Decimal, error) { return x.Pow(fifth) }),
		ourPower(18, func(x, _ powerDecimal) (powerDecimal, error) { return x.Root(5, fixed.WAD, even) }))
	contest(b, "op=Log2/scale=18",
		of(2, 10, func(x oracle.Decimal) oracle.Result { return oracle.I128.Log(x, 2, 18, even) }),
		theirPower(func(x, _ govalues.Decimal) (govalues.Decimal, error) { return x.Log2() }),
		ourPower(18, func(x, _ powerDecimal) (powerDecimal, error) { return x.Log2(fixed.WAD, even) }))
	// These results are between 0.1 and 1, where govalues gives a 19th decimal to be rounded off.
	contest(b, "op=Log10/scale=18",
		of(2, 10, func(x oracle.Decimal) oracle.Result { return oracle.I128.Log(x, 10, 18, even) }),
		theirPower(func(x, _ govalues.Decimal) (govalues.Decimal, error) { return x.Log10() }),
		ourPower(18, func(x, _ powerDecimal) (powerDecimal, error) { return x.Log10(fixed.WAD, even) }))
}
