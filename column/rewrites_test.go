package column_test

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

func literal(x *big.Int) *tree { return &tree{op: "number", text: x.String()} }
func root(x *tree) *tree       { return &tree{op: "sqrt", x: x} }

func whole(x *tree, r kernel.Rounding) *tree { return &tree{op: "round", x: x, mode: r} }

// raised returns the product of n copies of x.
func raised(x *tree, n int) *tree {
	z := x
	for range n - 1 {
		z = join(z, "*", x)
	}
	return z
}

func sampleOfInts(units ...int64) sample {
	values := make([]*big.Int, len(units))
	for i, x := range units {
		values[i] = oracle.Int(x)
	}
	return sampleOf(values, 0)
}

// Drawn formulas seldom have two parts that are nearly alike, which the planner must tell apart.
func TestRewritesOfLikeParts(t *testing.T) {
	ratio, exact := join(a, "/", b), whole(join(a, "/", c), kernel.Exact)
	formulas := []*tree{
		join(whole(ratio, kernel.Floor), "-", whole(ratio, kernel.Ceil)),
		join(whole(ratio, kernel.Floor), "-", whole(join(a, "/", c), kernel.Floor)),
		join(whole(root(ratio), kernel.Floor), "-", whole(root(join(a, "/", c)), kernel.Floor)),
		join(whole(root(join(a, "/", literal(oracle.Int(3)))), kernel.Floor), "-", whole(root(join(a, "/", literal(oracle.Int(7)))), kernel.Floor)),
		join(whole(root(a), kernel.Floor), "-", whole(root(b), kernel.Floor)),
		join(join(a, "<", b), "-", join(a, ">", b)),

		// A zero over a divisor can still fail, so it is not the constant 0.
		{op: "if", x: a, y: join(literal(oracle.Int(0)), "/", d), z: ratio},

		// A divisor with an inexact round in it is not zero, though d is.
		join(b, "/", join(d, "*", root(exact))),
		join(b, "/", join(d, "*", join(exact, "+", b))),
		join(b, "/", join(d, "*", whole(root(a), kernel.Exact))),
	}
	for n := 1; n <= 3; n++ {
		for k := 1; k <= 3; k++ {
			formulas = append(formulas, join(raised(a, n), "+", raised(a, k)), join(join(b, "/", raised(a, n)), "-", join(c, "/", raised(a, k))))
		}
	}
	// A remainder depends on all of a power of ten that is only counted.
	for n := 5; n < 45; n += 5 {
		formulas = append(formulas, join(raised(literal(oracle.Pow10(96)), n), "mod", a))
	}
	samples := []sample{sampleOfInts(1009, 49, 23), sampleOfInts(3, 2, 50), sampleOfInts(70, 7, 2), sampleOfInts(0, 0, 1)}
	src := oracle.NewSource(1)
	for _, formula := range formulas {
		if err := newTrial(formula, samples, 6, kernel.HalfEven).check(src); err != nil {
			t.Error(err)
		}
	}
}
