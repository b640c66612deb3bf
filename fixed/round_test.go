package fixed

import (
	"math"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// checkRound is part of checkArithmetic, so it is fuzzed too.
func checkRound[T Integer](t testing.TB, a oracle.Decimal, digits int, r kernel.Rounding) {
	typ, x, count := typeOf[T](), from[T](a), oracle.Int(int64(digits))
	want := typ.Multiple(a.Units, oracle.Pow10(max(a.Scale-digits, 0)), r)
	expect[T](t, want, a.Scale, "Round", a, count, r)(x.Round(Scale(digits), r))
	expect[T](t, typ.Significant(a.Units, digits, r), a.Scale, "RoundSignificant", a, count, r)(x.RoundSignificant(digits, r))
}

func TestRoundSignificant(t *testing.T) {
	eachType(t, testSignificant[uint64], testSignificant[int64], testSignificant[wide.Uint128], testSignificant[wide.Int128], testSignificant[wide.Uint256], testSignificant[wide.Int256])
}

// The count of digits is guessed from that of bits, so this takes both ends of every count of each.
func testSignificant[T Integer](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(13)
	var edges []*big.Int
	for n := range typ.Bits + 1 {
		edges = append(edges, oracle.Pow2(n), oracle.Sub(oracle.Pow2(n), oracle.Int(1)), oracle.Neg(oracle.Pow2(n)))
	}
	for n := range 78 {
		power := oracle.Pow10(n)
		edges = append(edges, oracle.Sub(power, oracle.Int(1)), power, oracle.Add(power, oracle.Int(1)), oracle.Mul(power, oracle.Int(25)))
	}
	for _, units := range edges {
		if !typ.Holds(units) {
			continue
		}
		a, written := oracle.Decimal{Units: units, Scale: src.Scale()}, len(units.String())
		for _, digits := range []int{math.MinInt, 0, 1, written - 1, written, math.MaxInt} {
			r := kernel.Rounding(src.N(9))
			want := typ.Significant(units, digits, r)
			expect[T](t, want, a.Scale, "RoundSignificant", a, oracle.Int(int64(digits)), r)(from[T](a).RoundSignificant(digits, r))
		}
	}
}
